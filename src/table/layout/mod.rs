//! Finds the table in a grid: its names, its data rows, and what lies above and below.

mod described;
mod find;
mod footer;
mod header;
mod heading;
mod names;
mod profile;
mod subheading;
mod units;

pub use described::as_described;
pub use find::{TableLayout, find};
pub use footer::point_out_totals;
pub use names::NamedColumn;
