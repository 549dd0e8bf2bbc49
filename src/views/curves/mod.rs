//! The Curves tab: regression curves, their errors and residuals, the bandwidths, and predictions.

pub mod bandwidths;
pub mod errors;
pub mod predictions;
pub mod regression;
pub mod residuals;
pub mod surface;
