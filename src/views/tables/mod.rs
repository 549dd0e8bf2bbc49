//! Tables to look numbers up in.

pub mod predictions;
pub mod probabilities;
pub mod table_one;
