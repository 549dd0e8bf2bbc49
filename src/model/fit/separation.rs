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

/// Every two of so many groups.
pub fn pairs(groups: usize) -> impl Iterator<Item = [usize; 2]> {
    (0..groups).flat_map(|second| (0..second).map(move |first| [first, second]))
}

/// Rows that are not matched.
pub struct GroupedRows<'a> {
    pub columns: &'a Columns<'a>,
    pub weights: &'a GroupWeights,
    /// In a limit, for each row, a bit for each group that has no probability there. Otherwise empty.
    pub barred: &'a [u32],
}

impl GroupedRows<'_> {
    /// Whether `holds` is true of every row of a pair of groups at which both are possible. It is given the row, the
    /// other group, and by how much `direction` favours the row's own. It stops at the first that fails.
    pub fn all_margins(
        &self,
        direction: &[f64],
        [first, second]: [usize; 2],
        holds: &mut impl FnMut(usize, usize, f64) -> bool,
    ) -> bool {
        let (width, length) = (self.columns.width(), dot(direction, direction).sqrt().max(f64::MIN_POSITIVE));
        let (sides, mut normal) = ([(first, second, 1.0), (second, first, -1.0)], vec![0.0; width]);
        for (own, _, sign) in sides {
            add_scaled(&mut normal, sign / length, direction.get(own * width..).unwrap_or(&[]));
        }
        let (mut along, mut squares) = (Strip::ZERO, Strip::ZERO);
        self.columns.all_blocks(&mut |rows, terms| {
            along.combine(0.0, &normal, terms);
            squares.sum_squares(terms);
            sides.into_iter().all(|(own, other, sign)| {
                let is_barred =
                    |row: usize| self.barred.get(row).is_some_and(|barred| barred & 1 << other != 0);
                let margin = |i: usize| sign * along.values()[i] / squares.values()[i].sqrt();
                rows.clone()
                    .filter(|&row| self.weights.by_group[own][row] > 0.0 && !is_barred(row))
                    .all(|row| holds(row, other, margin(row - rows.start)))
            })
        })
    }

    /// The pairs of groups that `direction` divides, and whether it leaves none of their rows on the plane.
    /// There are none if it puts any row on the wrong side.
    pub fn divided_pairs(&self, direction: &[f64]) -> (Vec<[usize; 2]>, bool) {
        let (mut divided, mut wholly) = (Vec::new(), true);
        for pair in pairs(self.weights.totals.len()) {
            let [mut least, mut most] = [f64::INFINITY, f64::NEG_INFINITY];
            let is_divided = self.all_margins(direction, pair, &mut |_, _, margin| {
                [least, most] = [least.min(margin), most.max(margin)];
                margin >= -ON_PLANE
            });
            if !is_divided {
                return (Vec::new(), false);
            }
            if most > OFF_PLANE {
                divided.push(pair);
                wholly &= least > OFF_PLANE;
            }
        }
        (divided, wholly)
    }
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
