//! k-fold cross-validation of the regressions. Each fold refits the tilt without its rows.

use std::sync::Arc;

use rand::seq::SliceRandom;
use serde::{Deserialize, Serialize};

use crate::model::estimate::bandwidth::Selection;
use crate::model::estimate::errors::Errors;
use crate::model::estimate::model::Model;
use crate::model::estimate::regression::{Estimator, Regression};
use crate::model::study::Study;
use crate::numeric::gauss::Accuracy;
use crate::numeric::probability::random;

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

/// The model of nine tenths of the rows, and the tenth that it has not seen.
pub struct Fold {
    trained: Model,
    held: Study,
}

impl Fold {
    /// Each group is dealt evenly into the folds. None if the rest of the rows have no finite fit.
    pub fn new(model: &Model, seed: u64, fold: usize) -> Option<Self> {
        let (study, mut random) = (&model.study, random(seed, &[STREAM]));
        let mut is_held: Vec<bool> = (0..study.len()).map(|row| row % FOLDS == fold).collect();
        study.groups().for_each(|group| is_held[study.rows(group)].shuffle(&mut random));
        let rest = Arc::new(study.filtered(|row| !is_held[row]));
        let trained = Model::new(rest, &model.tilt.specification).ok()?;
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
