//! A file's bytes to named columns. Knows no statistics.
//!
//! Text and workbooks both become a [`grid::Grid`] of cells. `layout` finds the table in the grid, and
//! `column` gives its cells their meaning. Each step records its guesses and doubts in [`findings::Findings`].

mod any_format;
mod cell;
mod column;
mod commonest;
mod delimiter;
mod description;
mod excerpt;
mod file;
mod findings;
mod format;
mod grid;
mod key;
mod layout;
mod limits;
mod number;
mod options;
mod printed;
mod progress;
mod rejoin;
#[cfg(feature = "worker")]
mod remote;
mod statement;
mod statistical;
mod subjects;
mod summaries;
mod tabulate;
#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests;
mod text;
mod workbook;

#[cfg(feature = "reader")]
pub use any_format::read as read_any_format;
pub use column::{CellKey, Column, Content, Levels, is_hundredfold, label_key, usual_size, whole_number};
pub use excerpt::write_excerpt;
#[cfg(feature = "worker")]
pub use file::needs_large_readers;
pub use file::read;
pub use findings::{Bearing, Choice, Fix, Note, ReadDoubt, ReadError};
pub use format::is_text;
pub use key::{match_key, position_by_name, words};
pub use limits::MAX_BYTES;
pub use number::{parse as parse_written_number, shifted};
pub use options::ReadOptions;
pub use statement::Statement;
pub use tabulate::Table;
