//! Stata's dta, from Stata 6 on.

mod header;
mod read;

pub use read::read;
