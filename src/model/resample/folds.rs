//! k-fold cross-validation of the regressions. Each fold refits the tilt without its rows.

use std::sync::Arc;

use rand::seq::SliceRandom;
use serde::{Deserialize, Serialize};

use crate::model::estimate::bandwidth::Selection;
use crate::model::estimate::errors::Errors;
use crate::model::estimate::model::Model;
use crate::model::estimate::regression::{Estimator, Regression};
use crate::model::study::{Sampling, Study, Survey, Weights};
use crate::numeric::gauss::Accuracy;
use crate::numeric::probability::{Random, random};

/// How many parts the rows are split into for held-out errors.
pub const FOLDS: usize = 10;
const STREAM: u64 = 3;
/// A search holds its folds in memory together, and with this many rows a few give a steady mean.
const ROWS_IN_MEMORY: usize = 2_000_000;

/// How many of the [`FOLDS`] folds a bandwidth search on this many rows uses.
pub fn folds_in_search(rows: usize) -> usize {
    (ROWS_IN_MEMORY / rows).clamp(1, FOLDS)
}

/// Errors added up over held-out rows.
#[derive(Clone, Copy, Default, Serialize, Deserialize)]
pub struct ErrorTotals {
    pub weight: f64,
    pub squared: f64,
    pub absolute: f64,
}

impl ErrorTotals {
    /// Takes in the totals of other rows.
    pub fn add(&mut self, other: Self) {
        self.weight += other.weight;
        self.squared += other.squared;
        self.absolute += other.absolute;
    }

    /// The mean squared and the mean absolute error. None if no row was predicted.
    pub fn means(self) -> Option<[f64; 2]> {
        (self.weight > 0.0).then(|| [self.squared / self.weight, self.absolute / self.weight])
    }
}

/// Each pooled row's fold. Rows that were sampled together stay together, or one would give the others away.
pub fn deal(study: &Study, seed: u64) -> Vec<usize> {
    let mut random = random(seed, &[STREAM]);
    let mut folds: Vec<usize> = (0..study.len()).map(|row| row % FOLDS).collect();
    match &study.sampling {
        Sampling::Matched(sets) => {
            let mut shuffled: Vec<&Vec<usize>> = sets.members().iter().collect();
            shuffled.shuffle(&mut random);
            for (turn, rows) in shuffled.into_iter().enumerate() {
                rows.iter().for_each(|&row| folds[row] = turn % FOLDS);
            }
        }
        Sampling::Survey(survey) => folds = deal_clusters(survey, &mut random),
        // Each group is dealt evenly.
        Sampling::Independent => {
            study.groups().for_each(|group| folds[study.rows(group)].shuffle(&mut random))
        }
    }
    folds
}

/// Deals one stratum after another, so that each is spread over as many folds as it can be.
fn deal_clusters(survey: &Survey, random: &mut Random) -> Vec<usize> {
    let (occupied, mut folds, mut turn) = (survey.occupied(), vec![0; survey.cluster_count()], 0);
    for stratum in survey.strata() {
        let mut clusters: Vec<usize> =
            stratum.clusters.clone().filter(|&cluster| occupied[cluster]).collect();
        clusters.shuffle(random);
        for cluster in clusters {
            folds[cluster] = turn % FOLDS;
            turn += 1;
        }
    }
    survey.clusters().iter().map(|&cluster| folds[cluster]).collect()
}

/// The study to fit, once so much of each row's weight is `held` out.
pub(super) fn without(study: &Study, held: &[f64]) -> Study {
    let left = Vec::from_iter((0..study.len()).map(|row| study.weights.of(row) - held[row]));
    let mut rest = study.filtered(|row| left[row] > 0.0);
    if let Weights::Counts(counts) = &mut rest.weights {
        *counts = left.into_iter().filter(|&count| count > 0.0).collect();
    }
    if matches!(rest.sampling, Sampling::Survey(_)) {
        // Clusters only shape the errors, which a fold does not use and may have too few clusters for.
        rest.sampling = Sampling::Independent;
    }
    rest
}

/// The model of nine tenths of the rows, and the tenth that it has not seen.
pub struct Fold {
    trained: Model,
    held: Study,
}

impl Fold {
    /// None if the rest of the rows have no finite fit.
    pub fn new(model: &Model, seed: u64, fold: usize) -> Option<Self> {
        let study = &model.study;
        let is_held: Vec<bool> = deal(study, seed).into_iter().map(|dealt| dealt == fold).collect();
        let held = Vec::from_iter(
            (0..study.len()).map(|row| if is_held[row] { study.weights.of(row) } else { 0.0 }),
        );
        let rest = without(study, &held);
        let trained = Model::new(Arc::new(rest), &model.tilt.specification).ok()?;
        Some(Self { trained, held: study.filtered(|row| is_held[row]) })
    }

    /// Each estimator's errors at the group's held-out rows.
    pub fn errors(
        &self,
        group: usize,
        bandwidths: &[f64],
        estimators: &[Estimator],
        accuracy: Accuracy,
    ) -> Vec<ErrorTotals> {
        let (rows, weight) = (self.held.rows(group), self.held.total_weight(group));
        let regression = Regression { model: &self.trained, group, bandwidths, accuracy };
        let predictions = regression.predict(estimators, &self.held.covariates_at(rows.clone()));
        let totals = |predicted: Option<Vec<f64>>| match predicted.filter(|values| !values.is_empty()) {
            Some(predicted) => {
                let errors = Errors::of_group(&self.held, group, &predicted);
                ErrorTotals { weight, squared: errors.mse * weight, absolute: errors.mae * weight }
            }
            None => ErrorTotals::default(),
        };
        predictions.columns.into_iter().map(totals).collect()
    }
}

/// The integral estimator's held-out mean squared error, as a function of the bandwidths.
pub struct HeldOutError(Vec<Fold>);

impl HeldOutError {
    /// None if no fold can be fitted.
    pub fn new(model: &Model, seed: u64) -> Option<Self> {
        let fitted = (0..FOLDS).filter_map(|fold| Fold::new(model, seed, fold));
        let folds: Vec<Fold> = fitted.take(folds_in_search(model.study.len())).collect();
        (!folds.is_empty()).then_some(Self(folds))
    }

    /// The integral estimator's mean squared error on this group's held-out rows, over all folds.
    pub fn value(&self, group: usize, bandwidths: &[f64], accuracy: Accuracy) -> f64 {
        let mut totals = ErrorTotals::default();
        for fold in &self.0 {
            totals.add(fold.errors(group, bandwidths, &[Estimator::Integral], accuracy)[0]);
        }
        totals.means().map_or(0.0, |[squared, _]| squared)
    }

    /// The response's own bandwidth does not enter the integral estimator, and stays at AMISE.
    pub fn select(
        &self,
        model: &Model,
        group: usize,
        common: bool,
        accuracy: Accuracy,
        progress: &mut dyn FnMut(f64),
    ) -> Selection {
        let mut criterion = |bandwidths: &[f64]| self.value(group, bandwidths, accuracy);
        let covariates = model.study.covariates.len();
        model.bandwidth_problem(group, accuracy).minimise(&mut criterion, covariates, common, progress)
    }
}
