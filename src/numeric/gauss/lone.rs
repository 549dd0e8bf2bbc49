//! A single target among its sources: one plain pass, which costs less than preparing any other path.

use super::cloud::Cloud;
use super::measure::{Measure, Smoothed};
use crate::numeric::summary::dot;
use std::f64::consts::TAU;

/// In squared bandwidths. Farther out, distances round off the differences that decide the weights.
const NEAR: f64 = 100.0;
/// Kernel weights below e^−this of the nearest source's are dropped.
const CUT: f64 = 46.0;
/// What is dropped is then under 1e-10 of any sum that is at least this share of the whole mass.
const LEAST_SHARE: f64 = 1e-10;

/// None when the target is too far from a measure's mass for plain sums.
pub fn smooth(
    sources: &Cloud,
    measures: &[Measure],
    target: &[f64],
    bandwidths: &[f64],
) -> Option<Vec<Smoothed>> {
    let scales: Vec<f64> = bandwidths.iter().map(|width| width.recip()).collect();
    let squared = |row: usize| {
        sources
            .point(row as u32)
            .iter()
            .zip(target)
            .zip(&scales)
            .map(|((t, x), s)| ((t - x) * s).powi(2))
            .sum()
    };
    let mut weights: Vec<f64> = (0..sources.len()).map(squared).collect();
    let (nearest, least) = weights
        .iter()
        .copied()
        .enumerate()
        .fold((0, NEAR), |best, next| if next.1 < best.1 { next } else { best });
    for weight in &mut weights {
        let log = 0.5 * (least - *weight);
        *weight = if log > -CUT { log.exp() } else { 0.0 };
    }
    let peak = (-0.5 * least - bandwidths.iter().map(|width| width.ln() + 0.5 * TAU.ln()).sum::<f64>()).exp();
    let smoothed = |measure: &Measure| {
        let total = dot(&weights, measure.mass);
        let mean = |values: &&[f64]| {
            let terms = weights
                .iter()
                .zip(measure.mass)
                .zip(*values)
                .map(|((weight, mass), value)| weight * mass * (value - values[nearest]));
            vec![values[nearest] + terms.sum::<f64>() / total]
        };
        let smoothed =
            Smoothed { density: vec![total * peak], means: measure.values.iter().map(mean).collect() };
        let sound = total.is_normal() && total >= LEAST_SHARE * measure.mass.iter().sum::<f64>();
        (sound && smoothed.means.iter().chain([&smoothed.density]).all(|sum| sum[0].is_finite()))
            .then_some(smoothed)
    };
    (least < NEAR).then(|| measures.iter().map(smoothed).collect()).flatten()
}
