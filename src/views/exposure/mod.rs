//! The exposure's table, its strata and its alternatives. They are on the overview, or beside a response's curves on
//! the Model tab.

pub mod alternatives;
pub mod controls;
mod lost_rows;
pub mod several;
pub mod strata;
pub mod table;
