//! Rows of means, standard deviations and totals among the subjects. They are known by their values, since
//! their labels may be in any language or absent.

mod marks;
mod search;
mod statistics;
mod sums;

pub use search::{Evidence, Summaries, find};
pub use sums::ends_with_sums;
