//! The controls, reweighted, beside the cases. Only the first variable is looked at.

use super::bands::bands;
use super::heap::{Heap, scatter, tilt_weights, with_mean_one};
use super::{CASES, CONTROLS};
use crate::analysis::Analysis;
use crate::numeric::gauss::{Accuracy, Cloud, Measure, smooth};
use crate::numeric::summary::{dot, grid, mean, order};
use crate::results::tilt::coefficients;

const GRID_POINTS: usize = 121;
/// A bin with fewer rows of either group says little about the ratio.
const FEWEST_IN_BIN: f64 = 5.0;

/// How the controls are reweighted.
#[derive(Clone, Copy)]
pub enum Weighting {
    Beta(f64),
    /// By the fitted ratio, whatever its terms.
    Fitted,
}

/// The controls under one tilt, beside the cases that they should come to match.
pub struct Tilting {
    pub controls: Heap,
    pub cases: Vec<[f64; 2]>,
    /// The area under both densities: one when they are the same.
    pub overlap: f64,
    /// Of the cases, and of the reweighted controls.
    pub means: [f64; 2],
}

/// The controls reweighted by a chosen or the fitted tilt, beside the cases.
pub fn tilting(analysis: &Analysis, weighting: Weighting, range: [f64; 2]) -> Tilting {
    let study = analysis.study();
    let [cases, controls] = [CASES, CONTROLS].map(|group| study.values(group, 0));
    let weights = match weighting {
        Weighting::Beta(beta) => tilt_weights(controls, beta),
        Weighting::Fitted => {
            let ratio = |row| analysis.model().tilt.log_ratio(CASES, &study.point(row)).exp();
            with_mean_one(study.rows(CONTROLS).map(ratio).collect())
        }
    };
    let (xs, width) = (grid(range, GRID_POINTS), analysis.bandwidths(CASES)[0]);
    let of_cases = density(cases, &vec![1.0; cases.len()], width, &xs);
    let of_controls = density(controls, &weights, width, &xs);
    let shared: f64 = of_cases.iter().zip(&of_controls).map(|(a, b)| a[1].min(b[1])).sum();

    let mut rows = density(controls, &weights, width, controls);
    for (rank, row) in order(controls).into_iter().enumerate() {
        rows[row as usize][1] *= scatter(rank);
    }
    Tilting {
        cases: of_cases,
        overlap: shared * (xs[1] - xs[0]),
        means: [mean(cases), dot(controls, &weights) / controls.len() as f64],
        controls: Heap { rows, weights, density: of_controls },
    }
}

/// `weights` have a mean of one.
fn density(values: &[f64], weights: &[f64], width: f64, at: &[f64]) -> Vec<[f64; 2]> {
    let measure = Measure { mass: weights, values: &[] };
    let sums = smooth(&Cloud::new(&[values]), &[measure], &Cloud::new(&[at]), &[width], Accuracy::Exact);
    at.iter().zip(&sums.measures[0].density).map(|(&x, sum)| [x, sum / values.len() as f64]).collect()
}

/// The controls' mean once they are tilted by `beta`.
pub fn tilted_mean(analysis: &Analysis, beta: f64) -> f64 {
    let controls = analysis.study().values(CONTROLS, 0);
    dot(controls, &tilt_weights(controls, beta)) / controls.len() as f64
}

/// The first term's β, and its 95% CI.
pub fn fitted_beta(analysis: &Analysis) -> (f64, [f64; 2]) {
    let beta = coefficients(analysis).betas[CASES][0];
    (beta.estimate.value, beta.interval)
}

/// The fitted ratio at `x`, for a tilt that has no other variable.
pub fn fitted_ratio(analysis: &Analysis, x: f64) -> f64 {
    analysis.model().tilt.log_ratio(CASES, &[x, 0.0]).exp()
}

/// At the middle of each well-filled bin, the share of the cases in it over the share of the controls.
pub fn counted_ratios(analysis: &Analysis, edges: &[f64]) -> Vec<[f64; 2]> {
    let all = bands(analysis, &[&[f64::NEG_INFINITY], edges, &[f64::INFINITY]].concat());
    let bins = all[1..all.len() - 1]
        .iter()
        .filter(|bin| bin.counts[CASES].min(bin.counts[CONTROLS]) >= FEWEST_IN_BIN);
    bins.map(|bin| [bin.edges[0].midpoint(bin.edges[1]), bin.ratio()]).collect()
}
