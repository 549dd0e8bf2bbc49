//! Fitting the tilt. The data, a bootstrap draw, a fold and a rival basis all go through [`fitter::Fitter::fit`].

pub mod cells;
pub mod curvature;
mod firth;
pub mod fitter;
pub mod inference;
mod multinomial;
mod newton;
mod profile;
mod restricted;
mod separation;
pub mod tilt;
