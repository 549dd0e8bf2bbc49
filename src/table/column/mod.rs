//! Gives a column's cells their meaning: numbers, labels or missing.

mod build;
mod confirm;
mod content;
mod decimal;
mod evidence;
mod first_guess;
mod labels;
mod levels;
mod missing;
mod outlying;
mod raw;
mod read;
mod spellings;
mod stored;
mod strays;
mod suspects;
mod typed;
mod units;
mod value_labels;

pub use labels::whole_number;
pub use levels::{Levels, label_key};
pub use read::read_all;
pub use stored::StoredColumn;
pub use typed::{CellKey, Column, Content};
pub use units::{is_hundredfold, usual_size};
