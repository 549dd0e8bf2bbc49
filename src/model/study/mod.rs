//! What was observed: variables with their roles, groups, the weight of each row, and how rows were sampled.

mod rows;
mod sampling;
mod subsets;
mod variable;
mod weights;

pub use rows::{Groups, MAX_SMOOTHED, Study};
pub use sampling::{Sampling, Sets, Survey};
pub use variable::{Category, Measurement, Variable};
pub use weights::{GroupWeights, Weights};
