//! What other Rust programs can call: the paper's kind of study, from plain arrays. The crate's front page has an
//! example.

mod error;
mod fit;
mod study;
#[cfg(test)]
mod tests;

pub use error::Error;
pub use fit::{Coefficient, DistributionFunctions, Fit};
pub use study::{Basis, Study};
