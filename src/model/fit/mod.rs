//! Fitting the tilt. The data, a bootstrap draw, a fold and a rival basis all go through [`fitter::Fitter::fit`].

pub mod cells;
pub mod curvature;
pub mod fitter;
pub mod inference;
mod multinomial;
mod newton;
mod separation;
pub mod tilt;
