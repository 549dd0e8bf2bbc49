//! Sums, minimisers and splines. Knows no cases or controls.

pub mod contour;
pub mod dominance;
pub mod gauss;
pub mod least_squares;
pub mod minimise;
pub mod pairs;
pub mod probability;
pub mod quantiles;
pub mod simd;
pub mod spline;
pub mod strip;
pub mod summary;
pub mod weighted;
