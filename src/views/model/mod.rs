//! The tilt: its odds ratios, coefficients, tests, ratio and choice of basis.

pub mod bases;
pub mod odds_curves;
pub mod odds_ratios;
pub mod ratio;
mod splines;
pub mod tilt;
