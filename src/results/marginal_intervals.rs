//! The bootstrap of each group's quantiles, and of the response as a marker.

use serde::{Deserialize, Serialize};

use super::probabilities::{draw_of_rows, known_tilt};
use crate::analysis::Analysis;
use crate::analysis::fitted::Fitted;
use crate::analysis::jobs::{Combiner, Job, JobKind, JobResult, KnownFits, UnitRunner};
use crate::model::estimate::difference::Both;
use crate::model::estimate::model::Model;
use crate::model::resample::marginal_draws::{MarginalDraw, MarginalSampler, StudiedMarker};
use crate::model::resample::marginal_intervals::{Intervals, MarkerIntervals, quantile_intervals};

pub struct MarginalIntervals {
    /// By smoothed variable, by group and by level.
    pub quantiles: Vec<Vec<[Intervals; 5]>>,
    pub marker: Option<MarkerIntervals>,
}

/// A unit is a draw. No cut-off enters it, so one can be dragged.
#[derive(Clone, Serialize, Deserialize)]
pub struct MarginalsJob {
    draws: usize,
    seed: u64,
    fits: KnownFits,
}

impl MarginalsJob {
    pub fn new(analysis: &Analysis) -> Self {
        Self { draws: analysis.settings.draws, seed: analysis.settings.seed, fits: Vec::new() }
    }
}

impl Job for MarginalsJob {
    type Unit = Both<Option<MarginalDraw>>;
    type Output = MarginalIntervals;

    fn kind(&self) -> JobKind {
        JobKind::Marginals
    }

    fn units(&self) -> usize {
        self.draws
    }

    fn reuse(&mut self, fits: &dyn Fn() -> KnownFits) {
        self.fits = fits();
    }

    fn runner(self, model: Option<Model>) -> Option<UnitRunner<Self::Unit>> {
        let model = model?;
        let sampler = MarginalSampler::new(&model);
        Some(Box::new(move |draw, _| {
            let drawn =
                sampler.draw(&model, &mut draw_of_rows(self.seed, draw), &mut known_tilt(&self.fits, draw));
            drawn.direct.is_some().then_some(drawn)
        }))
    }

    fn combiner(self, fitted: &Fitted) -> Combiner<Self> {
        let model = fitted.model.clone();
        Box::new(move |units| {
            let draws = Vec::from_iter(units.iter().flatten());
            MarginalIntervals {
                quantiles: quantile_intervals(&model, &draws),
                marker: StudiedMarker::of(&model)
                    .map(|studied| MarkerIntervals::new(&model, &studied, &draws)),
            }
        })
    }
}

/// As far as their job has got.
pub fn intervals(analysis: &Analysis) -> JobResult<MarginalIntervals> {
    analysis.job_result(&MarginalsJob::new(analysis))
}
