//! The Groups tab: each group described.

pub mod densities;
pub mod probabilities;
pub mod quantiles;
pub mod table_one;
