//! The simulations themselves, and what they show of the gaps.

mod basis_calibration;
mod design_calibration;
mod difference_calibration;
mod distribution_calibration;
mod generators;
mod truths;
