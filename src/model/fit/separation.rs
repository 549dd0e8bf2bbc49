//! Groups that a plane divides, for which the likelihood has no maximum.
//!
//! On such data Newton's steps turn toward the plane's normal. Checking that direction against every row is
//! a proof, so a strong but finite effect is never refused.

use super::newton::{Evaluation, Stopped};
use crate::model::study::GroupWeights;
use crate::model::terms::term::Term;

/// A row this close to the plane, relative to its own length, lies on it.
pub const ON_PLANE: f64 = 1e-9;
pub const OFF_PLANE: f64 = 1e-7;

/// For each row of group `own`, how far `direction` favours that group over `other`.
fn margins<'a>(
    columns: &'a [&'a [f64]],
    weights: &'a GroupWeights,
    direction: &[f64],
    [own, other]: [usize; 2],
) -> impl Iterator<Item = f64> + use<'a> {
    let width = columns.len();
    let length = direction.iter().map(|value| value * value).sum::<f64>().sqrt().max(f64::MIN_POSITIVE);
    let coefficient =
        |group: usize, column: usize| direction.get(group * width + column).copied().unwrap_or(0.0);
    let normal: Vec<f64> =
        (0..width).map(|j| (coefficient(own, j) - coefficient(other, j)) / length).collect();
    let rows = weights.by_group[own].iter().enumerate().filter(|(_, weight)| **weight > 0.0);
    rows.map(move |(row, _)| {
        let values = columns.iter().map(|column| column[row]);
        let along: f64 = values.clone().zip(&normal).map(|(value, normal)| value * normal).sum();
        along / values.map(|value| value * value).sum::<f64>().sqrt()
    })
}

fn pair_margins<'a>(
    columns: &'a [&'a [f64]],
    weights: &'a GroupWeights,
    direction: &[f64],
    [a, b]: [usize; 2],
) -> impl Iterator<Item = f64> + use<'a> {
    margins(columns, weights, direction, [a, b]).chain(margins(columns, weights, direction, [b, a]))
}

fn pairs(weights: &GroupWeights) -> impl Iterator<Item = [usize; 2]> {
    (0..weights.totals.len()).flat_map(|second| (0..second).map(move |first| [first, second]))
}

/// Whether `direction` puts no row on the wrong side, and some row on the right one.
pub fn divides(columns: &[&[f64]], weights: &GroupWeights, direction: &[f64]) -> bool {
    let all = || pairs(weights).flat_map(|pair| pair_margins(columns, weights, direction, pair));
    all().all(|margin| margin >= -ON_PLANE) && all().any(|margin| margin > OFF_PLANE)
}

/// The pairs of groups that such a `direction` divides, and whether it leaves none of their rows on the plane.
pub fn divided_pairs(
    columns: &[&[f64]],
    weights: &GroupWeights,
    direction: &[f64],
) -> (Vec<[usize; 2]>, bool) {
    let off_plane = |pair| pair_margins(columns, weights, direction, pair).map(|margin| margin > OFF_PLANE);
    let divided: Vec<_> = pairs(weights).filter(|&pair| off_plane(pair).any(|is_off| is_off)).collect();
    let wholly = divided.iter().all(|&pair| off_plane(pair).all(|is_off| is_off));
    (divided, wholly)
}

/// Drops each of the `needed` terms without which `fit` is still unbounded. Returns the rest, and their direction.
pub fn fewest_terms(
    mut needed: Vec<Term>,
    mut direction: Vec<f64>,
    fit: impl Fn(&[Term]) -> Result<Evaluation, Stopped>,
) -> (Vec<Term>, Vec<f64>) {
    for term in needed.clone().into_iter().rev() {
        let fewer: Vec<Term> = needed.iter().copied().filter(|&other| other != term).collect();
        if let Err(Stopped::Unbounded(found)) = fit(&fewer) {
            (needed, direction) = (fewer, found);
        }
    }
    (needed, direction)
}
