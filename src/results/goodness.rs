//! Does the model fit: the paper's measures, and the bootstrap test.

use std::rc::Rc;

use serde::{Deserialize, Serialize};

use super::marginals::marginal;
use crate::analysis::Analysis;
use crate::analysis::fitted::Fitted;
use crate::analysis::jobs::{Combiner, Job, JobKind, JobResult, UnitRunner};
use crate::model::estimate::distribution::Goodness;
use crate::model::estimate::model::Model;
use crate::model::resample::bands::{FEWEST_DRAWS, p_value};
use crate::model::resample::model_test::{MODEL_STREAM, ModelTest};
use crate::numeric::probability::random;
use crate::numeric::summary::{extent, grid, histogram};

/// The level of every test that a sentence reports.
pub const LEVEL: f64 = 0.05;

/// For each group, at the chosen α and k.
pub fn measures(analysis: &Analysis) -> Rc<Vec<Goodness>> {
    analysis.fitted.cached((), (analysis.settings.alpha, analysis.settings.k), |fitted, (), &(alpha, k)| {
        fitted.model.distributions().groups.iter().map(|group| group.goodness(alpha, k)).collect()
    })
}

/// G̃, and the ends of its 1 − α band, from 0 to 1.
pub fn band(analysis: &Analysis, group: usize) -> Vec<[f64; 3]> {
    let reach = analysis.model().distributions().groups[group].band(analysis.settings.alpha);
    // Closer together near the ends, where the band curves most.
    let levels = grid([0.0, std::f64::consts::FRAC_PI_2], 41).into_iter().map(|angle| angle.sin().powi(2));
    levels.map(|level| [level, level - reach(level), level + reach(level)]).collect()
}

/// How far Ĝ − G̃ or its band reaches from zero, in any group.
pub fn widest_departure(analysis: &Analysis) -> f64 {
    let groups = analysis.model().distributions().groups.iter();
    extent(groups.flat_map(|group| [group.largest_gap, group.band(analysis.settings.alpha)(0.5)]))[1]
}

/// The least and the greatest share of a group's rows at which Ĝ is within the band.
pub fn shares_inside(analysis: &Analysis) -> [f64; 2] {
    extent(
        measures(analysis).iter().map(|goodness| goodness.inside as f64 / goodness.evaluated.max(1) as f64),
    )
}

/// The smoothed variable that, taken alone, departs most from the model, with its statistic.
pub fn worst_variable(analysis: &Analysis) -> (usize, f64) {
    let departures =
        analysis.study().smoothed().map(|variable| (variable, marginal(analysis, variable).departure));
    departures.max_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or_default()
}

/// The bootstrap test of the model. A unit is a draw.
#[derive(Clone, Serialize, Deserialize)]
pub struct ModelTestJob {
    draws: usize,
    seed: u64,
}

/// The test, from the draws so far.
pub struct ModelTestResult {
    pub observed: f64,
    /// None until a draw has been fitted.
    pub p_value: Option<f64>,
    /// Whether enough draws were fitted for the test to be able to reject.
    pub is_decisive: bool,
    /// The draws' statistics: each bar's left edge, right edge and count, with room for `observed`.
    pub histogram: Vec<[f64; 3]>,
}

impl ModelTestResult {
    /// Whether there is a p-value, and it is at or under the test's level.
    pub fn rejects(&self) -> bool {
        self.p_value.is_some_and(|p| p <= LEVEL)
    }
}

impl ModelTestJob {
    pub fn new(analysis: &Analysis) -> Self {
        Self { draws: analysis.settings.draws, seed: analysis.settings.seed }
    }
}

impl Job for ModelTestJob {
    type Unit = f64;
    type Output = ModelTestResult;

    fn kind(&self) -> JobKind {
        JobKind::ModelTest
    }

    fn units(&self) -> usize {
        self.draws
    }

    fn runner(self, model: Option<Model>) -> Option<UnitRunner<f64>> {
        let model = model?;
        let test = ModelTest::new(&model);
        Some(Box::new(move |draw, _| test.draw(&model, &mut random(self.seed, &[MODEL_STREAM, draw as u64]))))
    }

    fn combiner(self, fitted: &Fitted) -> Combiner<Self> {
        let observed = fitted.model.distributions().statistic();
        Box::new(move |units| {
            let draws: Vec<f64> = units.iter().flatten().copied().collect();
            let top = 1.08 * extent(draws.iter().copied().chain([observed, 0.01]))[1];
            ModelTestResult {
                observed,
                p_value: (!draws.is_empty()).then(|| p_value(observed, &draws)),
                is_decisive: draws.len() >= FEWEST_DRAWS,
                histogram: histogram(draws.iter().map(|&draw| (draw, 1.0)), &grid([0.0, top], 37)),
            }
        })
    }
}

pub fn model_test(analysis: &Analysis) -> JobResult<ModelTestResult> {
    analysis.job_result(&ModelTestJob::new(analysis))
}
