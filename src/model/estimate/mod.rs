//! What follows from the masses: distribution functions, densities, bandwidths and regressions.

pub mod balance;
pub mod balancing;
pub mod bandwidth;
pub mod conditional;
pub mod density;
pub mod describe;
pub mod difference;
pub mod distribution;
pub mod errors;
pub mod marginal;
pub mod marker;
pub mod model;
pub mod pair;
pub mod population;
pub mod quantile_gap;
pub mod regression;
pub mod two_by_two;
