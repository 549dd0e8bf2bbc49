//! Repeating the fit: bootstrap draws, their bands, the test of the model, and folds.

pub mod bands;
pub mod difference_bands;
pub mod difference_draws;
pub mod draws;
pub mod few_rows;
pub mod folds;
pub mod model_test;
