//! Explanations, lessons and presentation mode.

mod formula;
pub mod help;
pub mod lessons;
pub mod live_tilt;
mod paging;
pub mod presentation;
mod scene;
pub mod stage;
mod switches;
