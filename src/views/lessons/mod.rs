//! Each lesson's words and pictures: a file for each lesson, and a function for each step.

mod borrowing;
mod confounding;
mod controls;
mod flat;
mod opening;
mod pictures;
mod smoothing;
mod stage;
mod table;
#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests;
mod tilt;
mod wrong;

pub use opening::{OPENING_BETA, opening_picture};
pub use stage::lesson_report;
