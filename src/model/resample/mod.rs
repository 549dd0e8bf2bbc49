//! Repeating the fit: bootstrap draws, their bands, the test of the model, and folds.

pub mod bands;
pub mod difference_bands;
pub mod difference_draws;
pub mod draws;
pub mod few_rows;
pub mod folds;
pub mod guarded;
pub mod held_out_roc;
pub mod marginal_draws;
pub mod marginal_intervals;
pub mod model_test;
pub mod quantile_bands;
