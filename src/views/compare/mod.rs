//! The groups set against each other.

pub mod balance;
pub mod conditional;
pub mod differences;
pub mod overall;
pub mod roc;
