//! The overall gap between each case group and the reference, and the balance behind it. No bandwidth enters.

use std::rc::Rc;

use serde::{Deserialize, Serialize};

use super::probabilities::draw_of_rows;
use crate::analysis::Analysis;
use crate::analysis::fitted::{Deferred, Fitted};
use crate::analysis::jobs::{Combiner, Job, JobKind, JobResult, UnitRunner};
use crate::model::estimate::balance::{self, Difference, Overlap};
use crate::model::estimate::gap::{Both, GapError, Gaps};
use crate::model::estimate::model::Model;
use crate::model::resample::draws::DrawFits;
use crate::model::resample::gap_bands::{GapInterval, overall_intervals};
use crate::model::resample::gaps::{GapSampler, OverallDraw};

/// Both estimators' balanced masses, or why there are none.
pub fn balanced(fitted: &Fitted) -> Rc<Result<Gaps, GapError>> {
    fitted.cached((), (), balance)
}

pub fn deferred_balance(fitted: &Rc<Fitted>) -> Deferred<Result<Gaps, GapError>> {
    fitted.deferred((), (), balance)
}

fn balance(fitted: &Fitted, (): (), (): &()) -> Result<Gaps, GapError> {
    Gaps::new(&fitted.model)
}

/// For each case group. None without a response, or when the groups cannot be balanced.
pub fn overall(analysis: &Analysis) -> Option<Both<Vec<f64>>> {
    Result::as_ref(&balanced(&analysis.fitted)).ok().map(Gaps::overall)
}

pub fn adjusted_for(analysis: &Analysis) -> Vec<usize> {
    analysis.study().covariate_numbers().chain(analysis.study().adjustment_numbers()).collect()
}

/// Each covariate's and adjustment variable's standardised difference, before and after balancing.
pub fn differences(analysis: &Analysis) -> Rc<Vec<Difference>> {
    analysis.fitted.once((), |fitted, ()| match &*balanced(fitted) {
        Ok(gaps) => balance::differences(fitted.study(), gaps),
        Err(_) => Vec::new(),
    })
}

/// What balancing leaves of each group. Empty when there is no gap.
pub fn overlap(analysis: &Analysis) -> Rc<Vec<Overlap>> {
    analysis.fitted.once((), |fitted, ()| match &*balanced(fitted) {
        Ok(gaps) => balance::overlap(fitted.study(), gaps),
        Err(_) => Vec::new(),
    })
}

/// For each case group. An estimator has None while too few of its draws have a fit.
pub type OverallIntervals = Both<Option<Vec<GapInterval>>>;

/// The bootstrap of the overall gaps. A unit is a draw.
#[derive(Clone, Serialize, Deserialize)]
pub struct OverallGapsJob {
    draws: usize,
    seed: u64,
}

impl OverallGapsJob {
    pub fn new(analysis: &Analysis) -> Self {
        Self { draws: analysis.settings.draws, seed: analysis.settings.seed }
    }
}

impl Job for OverallGapsJob {
    type Unit = (OverallDraw, DrawFits);
    type Output = OverallIntervals;

    fn kind(&self) -> JobKind {
        JobKind::OverallGaps
    }

    fn units(&self) -> usize {
        self.draws
    }

    fn runner(self, model: Option<Model>) -> Option<UnitRunner<Self::Unit>> {
        let model = model?;
        let sampler = GapSampler::new(&model, &Gaps::new(&model).ok()?);
        Some(Box::new(move |draw, _| {
            let mut fits = DrawFits::default();
            let drawn = sampler.overall(&model, &mut draw_of_rows(self.seed, draw), &mut fits);
            drawn.0.direct.is_some().then_some((drawn, fits))
        }))
    }

    fn combiner(self, fitted: &Fitted) -> Combiner<Self> {
        let (study, gaps) = (fitted.model.study.clone(), balanced(fitted));
        Box::new(move |units| {
            let draws: Vec<OverallDraw> = units.iter().flatten().map(|(draw, _)| draw.clone()).collect();
            Result::as_ref(&gaps).map(|gaps| overall_intervals(&study, gaps, &draws)).unwrap_or_default()
        })
    }
}

/// Each draw's fits, as far as this job has found them. The bands and the probabilities use the same draws.
pub fn known_fits(analysis: &Analysis) -> Vec<DrawFits> {
    let units = analysis.jobs.units(&OverallGapsJob::new(analysis), &analysis.fitted);
    units.iter().map(|unit| unit.as_ref().map(|(_, fits)| fits.clone()).unwrap_or_default()).collect()
}

/// The bootstrap's intervals for the overall gaps, as far as its job has got.
pub fn intervals(analysis: &Analysis) -> JobResult<OverallIntervals> {
    analysis.job_result(&OverallGapsJob::new(analysis))
}

/// One case group's 95% intervals, once the bootstrap is complete and current.
pub fn final_intervals(analysis: &Analysis, group: usize) -> Both<Option<[f64; 2]>> {
    match intervals(analysis).final_output() {
        Some(found) => found.as_ref().map(|groups| Some(groups.as_ref()?[group].interval)),
        None => Both::default(),
    }
}
