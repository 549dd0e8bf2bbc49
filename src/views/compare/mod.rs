//! The groups set against each other.

pub mod balance;
pub mod conditional;
pub mod gaps;
pub mod overall;
pub mod roc;
