//! Does the model fit: Ĝ against G̃, the measures, and the bootstrap test.

pub mod agreement;
pub mod distributions;
pub mod model_test;
