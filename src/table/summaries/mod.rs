//! Rows of means, standard deviations and totals among the subjects. They are known by their values, since
//! their labels may be in any language or absent.

mod last_row;
mod marks;
mod search;
mod statistics;

pub use last_row::point_out_sums;
pub use search::find;
