//! A paragraph for a paper's methods section.

mod bootstrap;
mod differences;
mod distributions;
mod exposure;
mod odds_ratios;
mod paragraph;
mod sample;
mod smoothing;
mod sources;
#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests;
mod tilt;

pub use paragraph::methods;
pub use sources::references;
