//! A file's bytes to named columns. Knows no statistics.
//!
//! Text and workbooks both become a [`grid::Grid`] of cells. `layout` finds the table in the grid, and
//! `column` gives its cells their meaning. Each step records what it guessed in [`findings::Findings`].

mod any_format;
mod cell;
mod column;
mod commonest;
mod delimiter;
mod description;
mod file;
mod findings;
mod format;
mod grid;
mod key;
mod layout;
mod limits;
mod number;
mod options;
mod progress;
#[cfg(feature = "worker")]
mod remote;
mod statistical;
mod summaries;
mod tabulate;
#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests;
mod text;
mod workbook;

#[cfg(feature = "reader")]
pub use any_format::read as read_any_format;
pub use column::{Column, Content, Levels};
#[cfg(feature = "worker")]
pub use file::needs_large_readers;
pub use file::read;
pub use findings::{Choice, Fix, Note, ReadError};
pub use key::{match_key, position_by_name};
pub use limits::MAX_BYTES;
pub use options::ReadOptions;
pub use tabulate::Table;
