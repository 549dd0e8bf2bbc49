//! Groups that a plane divides, for which the likelihood has no maximum.
//!
//! On such data Newton's steps turn toward the plane's normal. Checking that direction against every row is
//! a proof, so a strong but finite effect is never refused.

use super::newton::{Evaluation, Stopped};
use crate::model::study::GroupWeights;
use crate::model::terms::blocks::Columns;
use crate::model::terms::term::Term;
use crate::numeric::strip::Strip;
use crate::numeric::summary::{add_scaled, dot};

/// A row this close to the plane, relative to its own length, lies on it.
pub const ON_PLANE: f64 = 1e-9;
/// How far from the separating plane a row must lie to count as off it.
pub const OFF_PLANE: f64 = 1e-7;

/// The least and the most by which `direction` favours a row's own group over the other of the `pair`.
/// None as soon as a row is on the wrong side.
fn margins(
    columns: &Columns,
    weights: &GroupWeights,
    direction: &[f64],
    pair: [usize; 2],
) -> Option<[f64; 2]> {
    let (width, length) = (columns.width(), dot(direction, direction).sqrt().max(f64::MIN_POSITIVE));
    let mut normal = vec![0.0; width];
    for (group, sign) in pair.into_iter().zip([1.0, -1.0]) {
        add_scaled(&mut normal, sign / length, direction.get(group * width..).unwrap_or(&[]));
    }
    let [mut least, mut most] = [f64::INFINITY, f64::NEG_INFINITY];
    let (mut along, mut squares) = (Strip::ZERO, Strip::ZERO);
    let is_divided = columns.all_blocks(&mut |rows, terms| {
        along.combine(0.0, &normal, terms);
        squares.sum_squares(terms);
        pair.into_iter().zip([1.0, -1.0]).all(|(own, sign)| {
            let weights = weights.by_group[own][rows.clone()].iter().enumerate();
            weights.filter(|(_, weight)| **weight > 0.0).all(|(i, _)| {
                let margin = sign * along.values()[i] / squares.values()[i].sqrt();
                [least, most] = [least.min(margin), most.max(margin)];
                margin >= -ON_PLANE
            })
        })
    });
    is_divided.then_some([least, most])
}

/// The pairs of groups that `direction` divides, and whether it leaves none of their rows on the plane.
/// There are none if it puts any row on the wrong side.
pub fn divided_pairs(
    columns: &Columns,
    weights: &GroupWeights,
    direction: &[f64],
) -> (Vec<[usize; 2]>, bool) {
    let (mut divided, mut wholly) = (Vec::new(), true);
    for pair in (0..weights.totals.len()).flat_map(|second| (0..second).map(move |first| [first, second])) {
        let Some([least, most]) = margins(columns, weights, direction, pair) else {
            return (Vec::new(), false);
        };
        if most > OFF_PLANE {
            divided.push(pair);
            wholly &= least > OFF_PLANE;
        }
    }
    (divided, wholly)
}

/// Whether `direction` puts no row on the wrong side, and some row on the right one.
pub fn divides(columns: &Columns, weights: &GroupWeights, direction: &[f64]) -> bool {
    !divided_pairs(columns, weights, direction).0.is_empty()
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
