//! Stata's dta, from Stata 6 on.

mod header;
mod read;
mod svyset;

pub use read::read;
