//! A paragraph for a paper's methods section.

mod gaps;
mod paragraph;
mod sample;
mod smoothing;
mod tilt;

pub use paragraph::methods;
pub use tilt::term_labels;
