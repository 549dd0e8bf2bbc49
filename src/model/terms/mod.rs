//! b(t): the terms of the tilt, their columns and their names.

pub mod aliases;
pub mod basis;
pub mod blocks;
pub mod column;
pub mod design;
pub mod rank;
mod recipe;
pub mod spline;
mod standardise;
pub mod term;
pub mod within_sets;
