//! Tables to look numbers up in.

pub mod predictions;
pub mod probabilities;
