//! The tilt: its coefficients, tests, ratio and choice of basis.

pub mod bases;
pub mod ratio;
pub mod tilt;
