//! Weighted rows, heaped under their density. It needs no engine, so the opening screen can draw one.

use std::f64::consts::TAU;

use crate::numeric::probability::normal_quantile;
use crate::numeric::summary::grid;

/// Multiples of it, less their whole parts, spread as evenly as any sequence can.
const GOLDEN_RATIO: f64 = 1.618_033_988_749_895;

/// Dots whose areas follow `weights` fill the space under `density` evenly.
pub struct Heap {
    /// Each row's value, and a height under the density there.
    pub rows: Vec<[f64; 2]>,
    /// Their mean is one.
    pub weights: Vec<f64>,
    pub density: Vec<[f64; 2]>,
}

/// A number between 0 and 1, far from those of neighbouring ranks.
pub fn scatter(rank: usize) -> f64 {
    (0.5 + rank as f64 * GOLDEN_RATIO).fract()
}

/// exp(β x) for each value, scaled to a mean of one.
pub fn tilt_weights(values: &[f64], beta: f64) -> Vec<f64> {
    with_mean_one(values.iter().map(|value| (beta * value).exp()).collect())
}

pub fn with_mean_one(weights: Vec<f64>) -> Vec<f64> {
    let mean = weights.iter().sum::<f64>() / weights.len() as f64;
    weights.into_iter().map(|weight| weight / mean).collect()
}

/// A perfectly regular sample of the standard normal, tilted. That gives the normal whose mean is β.
pub fn tilted_normal(rows: usize, beta: f64, range: [f64; 2]) -> Heap {
    let values: Vec<f64> = (0..rows).map(|rank| normal_quantile((rank as f64 + 0.5) / rows as f64)).collect();
    let density = |x: f64| (-0.5 * (x - beta).powi(2)).exp() / TAU.sqrt();
    Heap {
        rows: values.iter().enumerate().map(|(rank, &x)| [x, scatter(rank) * density(x)]).collect(),
        weights: tilt_weights(&values, beta),
        density: grid(range, 81).into_iter().map(|x| [x, density(x)]).collect(),
    }
}
