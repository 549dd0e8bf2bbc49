//! Repeating the fit: bootstrap draws, their bands, the test of the model, and folds.

pub mod bands;
pub mod draws;
pub mod few_rows;
pub mod folds;
pub mod gap_bands;
pub mod gaps;
pub mod model_test;
