//! The groups set against each other.

pub mod conditional;
pub mod gaps;
pub mod scores;
