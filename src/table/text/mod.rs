//! Delimited text to a table.

mod code_page;
pub mod encoding;
mod read;
mod sniff;
mod split;

pub use read::read;
