//! Finds the table in a grid: its names, its data rows, and what lies above and below.

mod described;
mod find;
mod footer;
mod header;
mod heading;
mod names;
mod odd_rows;
mod profile;
mod subheading;
mod units;

pub use described::as_described;
pub use find::{TableLayout, find, require_rows};
pub use footer::is_total;
pub use names::NamedColumn;
pub use odd_rows::TOTALS;
