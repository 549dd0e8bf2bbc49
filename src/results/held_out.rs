//! Every estimator's error at rows that its fit has not seen. A unit is a fold.

use serde::{Deserialize, Serialize};

use crate::analysis::Analysis;
use crate::analysis::fitted::Fitted;
use crate::analysis::jobs::{Combiner, Job, JobKind, JobResult, UnitRunner};
use crate::model::estimate::model::Model;
use crate::model::estimate::regression::Estimator;
use crate::model::resample::folds::{ErrorTotals, FOLDS, Fold};
use crate::numeric::gauss::Accuracy;

/// For each group, and then each of [`Estimator::ALL`].
#[derive(Serialize, Deserialize)]
pub struct HeldOutErrors(Vec<Vec<ErrorTotals>>);

impl HeldOutErrors {
    /// The mean squared and the mean absolute error, if any row was predicted.
    pub fn means(&self, group: usize, estimator: Estimator) -> Option<[f64; 2]> {
        let place = Estimator::ALL.iter().position(|&listed| listed == estimator)?;
        self.0[group][place].means()
    }
}

/// Each estimator's errors on rows that it was not fitted to.
#[derive(Clone, Serialize, Deserialize)]
pub struct HeldOutJob {
    /// For each group.
    bandwidths: Vec<Vec<f64>>,
    accuracy: Accuracy,
    seed: u64,
}

impl HeldOutJob {
    pub fn new(analysis: &Analysis) -> Self {
        let bandwidths = analysis.groups().map(|group| analysis.bandwidths(group).to_vec()).collect();
        Self { bandwidths, accuracy: analysis.settings.accuracy(), seed: analysis.settings.seed }
    }
}

impl Job for HeldOutJob {
    type Unit = HeldOutErrors;
    type Output = HeldOutErrors;

    fn kind(&self) -> JobKind {
        JobKind::HeldOut
    }

    fn units(&self) -> usize {
        FOLDS
    }

    fn runner(self, model: Option<Model>) -> Option<UnitRunner<HeldOutErrors>> {
        let model = model?;
        Some(Box::new(move |fold, _| {
            let fold = Fold::new(&model, self.seed, fold)?;
            let errors =
                |group: usize| fold.errors(group, &self.bandwidths[group], &Estimator::ALL, self.accuracy);
            Some(HeldOutErrors(model.study.groups().map(errors).collect()))
        }))
    }

    fn combiner(self, _: &Fitted) -> Combiner<Self> {
        Box::new(move |folds| {
            let mut totals = vec![vec![ErrorTotals::default(); Estimator::ALL.len()]; self.bandwidths.len()];
            for HeldOutErrors(fold) in folds.iter().flatten() {
                totals
                    .iter_mut()
                    .flatten()
                    .zip(fold.iter().flatten())
                    .for_each(|(total, errors)| total.add(*errors));
            }
            HeldOutErrors(totals)
        })
    }
}

/// Each estimator's errors on held-out rows, as far as their job has got.
pub fn errors(analysis: &Analysis) -> JobResult<HeldOutErrors> {
    analysis.job_result(&HeldOutJob::new(analysis))
}
