//! Delimited text to a grid.

mod encoding;
mod read;
mod sniff;
mod split;

pub use read::read;
