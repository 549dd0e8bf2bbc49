//! Repeating the fit: bootstrap draws, their bands, the test of the model, and folds.

pub mod bands;
pub mod draws;
pub mod folds;
pub mod model_test;
