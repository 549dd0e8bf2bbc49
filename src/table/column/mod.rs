//! Gives a column's cells their meaning: numbers, labels or missing.

mod build;
mod content;
mod decimal;
mod evidence;
mod levels;
mod missing;
mod raw;
mod read;
mod suspects;
mod typed;

pub use content::Content;
pub use levels::Levels;
pub use read::read_all;
pub use typed::Column;
