//! Finds the table in a grid: its names, its data rows, and what lies above and below.

mod find;
mod footer;
mod header;
mod names;
mod profile;

pub use find::{Layout, find};
pub use names::NamedColumn;
