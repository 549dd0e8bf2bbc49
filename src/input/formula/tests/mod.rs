//! Formulas on small tables, against values worked out by hand.

mod conditions;
mod dates;
mod errors;
mod intervals;
mod names;
mod properties;
mod results;
pub mod table;
