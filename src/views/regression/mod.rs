//! The conditional-expectation curves, their errors and their residuals.

pub mod curves;
pub mod errors;
pub mod residuals;
pub mod surface;
