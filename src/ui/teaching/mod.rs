//! Explanations, lessons and presentation mode.

mod formula;
pub mod help;
pub mod lessons;
pub mod live_tilt;
pub mod presentation;
mod scene;
pub mod stage;
