//! The simulations themselves.

mod generators;
mod truths;
