//! What a Gauss sum is given, and what it gives back.

use serde::{Deserialize, Serialize};

/// Masses on the source rows, and the columns to average under them.
pub struct Measure<'a> {
    /// At least 0 for each row, with a positive and finite total.
    pub mass: &'a [f64],
    /// Finite, even where the mass is 0.
    pub values: &'a [&'a [f64]],
}

/// One measure's sums at each target.
pub struct Smoothed {
    /// Σ_i mass_i K_h(x − t_i). It may underflow to 0, and is always finite.
    pub density: Vec<f64>,
    /// For each value column, Σ mass K value / Σ mass K, however far the target.
    pub means: Vec<Vec<f64>>,
}

/// The smoothed values of each measure, and whether a shortcut made them.
pub struct Sums {
    pub measures: Vec<Smoothed>,
    /// Whether the accuracy is less than that of [`Accuracy::Exact`].
    pub approximate: bool,
}

/// The local linear fits' values at the targets.
pub struct Planes {
    pub intercepts: Vec<f64>,
    /// Whether the accuracy is less than that of [`Accuracy::Exact`].
    pub approximate: bool,
}

/// What a sum promises.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Accuracy {
    /// Densities within a relative 1e-5, and means within 1e-5 of the value column's standard deviation.
    Exact,
    /// The same within 0.001.
    Fastest,
    /// Densities within 0.001 of their peak. It is `Fastest` when a measure has values.
    FastestDensity,
}
