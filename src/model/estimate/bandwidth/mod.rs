//! Bandwidth selectors. `docs/smoothing.md` has the criteria, and `docs/algorithms.md` the search.

mod amise;
mod cross_validation;
mod domain;
mod problem;
mod rounding;
mod selection;
#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests;

pub use problem::BandwidthProblem;
pub use rounding::rounding_step;
pub use selection::{Criterion, GroupRows, Selection};
