//! The balanced differences, their draws and the test of curvature.

mod curvature;
mod draws;
mod estimates;
mod reference;
mod studies;
