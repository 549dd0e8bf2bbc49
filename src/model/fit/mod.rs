//! Fitting the tilt. The data, a bootstrap draw, a fold and a rival basis all go through [`fitter::Fitter::fit`].

pub mod attributable;
pub mod cells;
mod conditional;
pub mod curvature;
mod firth;
pub mod fitter;
pub mod inference;
pub mod influence;
pub mod ladder;
mod limit;
mod matched;
mod multinomial;
mod newton;
mod one_set;
mod profile;
mod requirements;
mod restricted;
mod sandwich;
mod separation;
mod solution;
pub mod tilt;
mod unmatched;
