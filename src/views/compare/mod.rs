//! The groups set against each other.

pub mod attributable;
pub mod balance;
pub mod differences;
pub mod marker;
pub mod overall;
pub mod population;
pub mod quantile_curves;
pub mod quantile_gaps;
pub mod roc;
