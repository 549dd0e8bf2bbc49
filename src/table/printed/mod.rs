//! A table of counts as books print it, rewritten with a row for each cell and a column for each of two groups.

mod crosstab;
mod margins;
mod outline;
mod overlap;
mod rewrite;
mod sections;
mod spanners;

pub use rewrite::rewritten;
