//! The ROC curve of the whole model, from scores that a fit gives to subjects that it has not seen.
//!
//! Each fold has a curve of its own, and they are averaged. Ranking all folds together would compare the scores of
//! different fits, which breaks ties the wrong way.

use std::sync::Arc;

use super::folds::{FOLDS, deal, without};
use crate::model::estimate::marginal::{Ranking, area_under};
use crate::model::fit::fitter::Specification;
use crate::model::fit::tilt::Tilt;
use crate::model::study::{Study, Weights};
use crate::numeric::summary::grid;

const CURVE_POINTS: usize = 201;
/// More rows of a group than this move the area by less than its last digit, and only take time.
pub const MOST_ROWS: usize = 50_000;

pub struct HeldOutRoc {
    /// (1 − specificity, sensitivity), from (0, 0) to (1, 1).
    pub curve: Vec<[f64; 2]>,
    pub area: f64,
    /// How many folds had a fit and both groups.
    pub folds: usize,
}

/// One fold's curve for one case group, with its number of pairs of a case and a control.
pub struct FoldRoc {
    pairs: f64,
    curve: Vec<[f64; 2]>,
}

/// A study's subjects, dealt into folds.
pub struct RocFolds {
    study: Arc<Study>,
    dealt: Vec<usize>,
}

impl RocFolds {
    pub fn new(study: &Arc<Study>, seed: u64) -> Self {
        let is_large = study.groups().any(|group| study.size(group) > MOST_ROWS);
        let study = if is_large { Arc::new(study.thinned(MOST_ROWS)) } else { study.clone() };
        Self { dealt: deal(&study, seed), study }
    }

    /// For each case group against the reference. None if the `fold` has no fit, or lacks either group.
    pub fn curves(&self, specification: &Specification, fold: usize) -> Vec<Option<FoldRoc>> {
        let (study, held) = (&self.study, held_weights(&self.study, &self.dealt, fold));
        // A fold that empties a cell is one where the model does badly, so leaving it out would flatter.
        let (rest, penalised) =
            (without(study, &held), Specification { firth: true, ..specification.clone() });
        let tilt = Tilt::new(&rest, specification).or_else(|_| Tilt::new(&rest, &penalised)).ok();
        let of_group = |group: usize| {
            let (tilt, sides) = (tilt.as_ref()?, [group, study.reference()].map(|own| study.rows(own)));
            let rows = Vec::from_iter(sides.iter().cloned().flatten().filter(|&row| held[row] > 0.0));
            let scores = Vec::from_iter(rows.iter().map(|&row| tilt.log_ratio(group, &study.point(row))));
            let [cases, controls] = sides.map(|own| {
                Vec::from_iter(rows.iter().map(|row| if own.contains(row) { held[*row] } else { 0.0 }))
            });
            let pairs = cases.iter().sum::<f64>() * controls.iter().sum::<f64>();
            (pairs > 0.0).then(|| FoldRoc { pairs, curve: Ranking::new(&scores).roc(&cases, &controls) })
        };
        study.cases().map(of_group).collect()
    }
}

/// Each row's weight in a fold. The subjects of a row with a count are dealt out one by one.
fn held_weights(study: &Study, dealt: &[usize], fold: usize) -> Vec<f64> {
    let Weights::Counts(counts) = &study.weights else {
        return (0..study.len())
            .map(|row| if dealt[row] == fold { study.weights.of(row) } else { 0.0 })
            .collect();
    };
    let (among_first, mut passed) = (|subjects: f64| ((subjects + fold as f64) / FOLDS as f64).floor(), 0.0);
    let held = |count: &f64| {
        passed += count;
        among_first(passed) - among_first(passed - count)
    };
    counts.iter().map(held).collect()
}

/// Each fold's curve weighs as much as it has pairs. None if there are none.
pub fn averaged(curves: &[&FoldRoc]) -> Option<HeldOutRoc> {
    let total: f64 = curves.iter().map(|fold| fold.pairs).sum();
    let average = |of: &dyn Fn(&[[f64; 2]]) -> f64| {
        curves.iter().map(|fold| fold.pairs * of(&fold.curve)).sum::<f64>() / total
    };
    let points =
        grid([0.0, 1.0], CURVE_POINTS).into_iter().map(|x| [x, average(&|curve| height_at(curve, x))]);
    (!curves.is_empty()).then(|| HeldOutRoc {
        curve: [[0.0; 2]].into_iter().chain(points).collect(),
        area: average(&area_under),
        folds: curves.len(),
    })
}

/// The greatest, on a curve that runs from (1, 1) down to (0, 0).
fn height_at(curve: &[[f64; 2]], x: f64) -> f64 {
    let next = curve.partition_point(|point| point[0] > x).min(curve.len() - 1);
    let ([right, top], [left, bottom]) = (curve[next.saturating_sub(1)], curve[next]);
    if right > left { bottom + (top - bottom) * (x - left) / (right - left) } else { top }
}
