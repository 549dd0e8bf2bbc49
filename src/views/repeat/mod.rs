//! A simulation, run again and again.

pub mod lab;
pub mod paper;
