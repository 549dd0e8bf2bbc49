//! Formulas on small tables, against values worked out by hand.

mod errors;
mod intervals;
mod names;
mod properties;
mod results;
mod table;
