//! Which subject, matched set or cluster moves an odds ratio most.

use super::fitter::Fitter;
use super::tilt::Tilt;
use crate::model::study::{Sampling, Study};
use crate::numeric::strip::Strip;

/// Up to this many rows, one row's leverage can upset the first-order ranking, so several units are tried.
const FEW_ROWS: usize = 5_000;
const TRIED_IN_FEW: usize = 8;

/// The fit without one unit of the study.
pub struct Omission {
    /// The unit's pooled rows. Of a row with a count, one subject goes.
    pub rows: Vec<usize>,
    /// None if there is no fit without it.
    pub tilt: Option<Tilt>,
    /// The rows that were fitted.
    pub study: Study,
}

/// Leaves out the unit without which a `group`'s log odds ratio of one of the `points` against the other changes most.
pub fn most_influential(study: &Study, tilt: &Tilt, group: usize, points: [&[f64]; 2]) -> Option<Omission> {
    let units = units(study);
    let mut changes = vec![0.0; units.iter().max()? + 1];
    let of_rows = first_order_changes(study, tilt, group, &[(1.0, points[0]), (-1.0, points[1])])?;
    units.iter().zip(of_rows).for_each(|(&unit, change)| changes[unit] += change);
    let mut ranked = Vec::from_iter(0..changes.len());
    ranked.sort_by(|&a, &b| changes[b].abs().total_cmp(&changes[a].abs()));
    // Identical subjects would use up every try.
    ranked.dedup_by(|a, b| (changes[*a] - changes[*b]).abs() <= 1e-9 * changes[*b].abs());
    ranked.truncate(if study.len() <= FEW_ROWS { TRIED_IN_FEW } else { 1 });

    let omit = |unit: usize| {
        let rows = Vec::from_iter((0..study.len()).filter(|&row| units[row] == unit));
        let study = study.without(&rows);
        Omission { rows, tilt: Tilt::limit(&study, &tilt.specification).ok(), study }
    };
    let value = |tilt: &Tilt| tilt.log_odds_ratio(group, points[0], points[1]);
    let change = |omission: &Omission| match omission.tilt.as_ref().map(value) {
        Some(without) if without.is_determined() => (without.value - value(tilt).value).abs(),
        _ => f64::INFINITY,
    };
    ranked.into_iter().map(omit).max_by(|a, b| change(a).total_cmp(&change(b)))
}

/// A number for each row, which the rows of one unit share.
fn units(study: &Study) -> Vec<usize> {
    match &study.sampling {
        Sampling::Independent => (0..study.len()).collect(),
        Sampling::Matched(sets) => (0..study.len()).map(|row| sets.label(row) as usize).collect(),
        Sampling::Survey(survey) => survey.clusters().to_vec(),
    }
}

/// For each row, c'I⁻¹ times the score of one of its subjects.
pub(super) fn first_order_changes(
    study: &Study,
    tilt: &Tilt,
    group: usize,
    points: &[(f64, &[f64])],
) -> Option<Vec<f64>> {
    let (fitter, pull) = (Fitter::new(study, &tilt.specification).ok()?, tilt.pull(group, points)?);
    let probabilities = match &tilt.limit {
        Some(limit) => limit.probabilities.clone(),
        None => fitter.probabilities(study, &study.group_weights(), &tilt.theta),
    };
    let (mut changes, mut along) = (vec![0.0; study.len()], Strip::ZERO);
    fitter.design.columns(study).each_block(&mut |rows, terms| {
        for (group, pull) in pull.as_slice().chunks(terms.len()).enumerate() {
            along.combine(0.0, pull, terms);
            for (row, along) in rows.clone().zip(along.values()) {
                let residual = f64::from(study.rows(group).contains(&row)) - probabilities[group][row];
                changes[row] += study.weights.of(row) / study.weights.copies(row) * residual * along;
            }
        }
    });
    Some(changes)
}
