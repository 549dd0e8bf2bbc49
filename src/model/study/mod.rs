//! What was observed: variables with their roles, groups, and the weight of each row.

mod rows;
mod variable;
mod weights;

pub use rows::{Groups, Study};
pub use variable::{Category, Measurement, Variable};
pub use weights::{GroupWeights, Weights};
