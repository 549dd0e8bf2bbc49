//! Gives a column's cells their meaning: numbers, labels or missing.

mod build;
mod confirm;
mod content;
mod decimal;
mod evidence;
mod format_1;
mod levels;
mod missing;
mod outlying;
mod raw;
mod read;
mod spellings;
mod suspects;
mod typed;
mod value_labels;

pub use content::Content;
pub use levels::Levels;
pub use read::read_all;
pub use typed::Column;
