//! The overall difference between each case group and the reference, and the balance behind it. No bandwidth enters.

use std::rc::Rc;

use serde::{Deserialize, Serialize};

use super::probabilities::draw_of_rows;
use crate::analysis::Analysis;
use crate::analysis::fitted::{Deferred, Fitted};
use crate::analysis::jobs::{Combiner, Job, JobKind, JobResult, KnownFits, UnitRunner};
use crate::model::estimate::balance::{self, StandardisedDifference};
use crate::model::estimate::difference::{Both, NoDifference};
use crate::model::estimate::model::Model;
use crate::model::estimate::pair::Pair;
use crate::model::fit::fitter::Specification;
use crate::model::resample::difference_bands::{DifferenceInterval, overall_intervals};
use crate::model::resample::difference_draws::{DifferenceSampler, OverallDraw, QuantileGapDraw};
use crate::model::resample::draws::DrawFits;
use crate::model::resample::quantile_bands::{QuantileBands, QuantileGaps};

/// For each case group, its pair with the reference, or why they cannot be balanced.
pub type Pairs = Vec<Result<Rc<Pair>, NoDifference>>;

pub fn pairs(fitted: &Fitted) -> Rc<Pairs> {
    fitted.cached((), (), balance)
}

pub fn deferred_pairs(fitted: &Rc<Fitted>) -> Deferred<Pairs> {
    fitted.deferred((), (), balance)
}

fn balance(fitted: &Fitted, (): (), (): &()) -> Pairs {
    fitted
        .study()
        .cases()
        .map(|group| Pair::new(&fitted.model, &fitted.choices, group).map(Rc::new))
        .collect()
}

/// A case group's pair, if it has a difference to quote.
pub fn quoted(fitted: &Fitted, group: usize) -> Option<Rc<Pair>> {
    pairs(fitted)[group].clone().ok().filter(|pair| pair.overlaps())
}

/// Every case group that has one, with its pair.
pub fn all_quoted(fitted: &Fitted) -> Vec<(usize, Rc<Pair>)> {
    fitted.study().cases().filter_map(|group| Some((group, quoted(fitted, group)?))).collect()
}

pub fn is_any_quoted(analysis: &Analysis) -> bool {
    !all_quoted(&analysis.fitted).is_empty()
}

pub fn overall(analysis: &Analysis, group: usize) -> Option<Both<f64>> {
    Some(quoted(&analysis.fitted, group)?.differences.overall())
}

pub fn quantile_gaps(fitted: &Fitted, group: usize) -> Rc<Option<QuantileGaps>> {
    fitted.once(group, |fitted, group| quoted(fitted, group).map(|pair| QuantileGaps::of(&pair)))
}

/// A case group's mean response less the reference's, with no adjustment.
pub fn crude(analysis: &Analysis, group: usize) -> f64 {
    *analysis.fitted.once(group, |fitted, group| {
        let study = fitted.study();
        let mean = |group: usize| {
            let (weights, responses) = (study.row_weights(group), study.response_at(study.rows(group)));
            weights.sum(responses.iter().copied()) / weights.total
        };
        mean(group) - mean(study.reference())
    })
}

pub fn adjusted_for(analysis: &Analysis) -> Vec<usize> {
    analysis.study().covariate_numbers().chain(analysis.study().adjustment_numbers()).collect()
}

/// Each covariate's and adjustment variable's standardised difference, before and after balancing, with its case
/// group. They are in the order of the variables, and have the whole study's levels.
pub fn standardised_differences(analysis: &Analysis) -> Rc<Vec<(usize, StandardisedDifference)>> {
    analysis.fitted.once((), |fitted, ()| {
        let mut found = Vec::new();
        for (group, pair) in pairs(fitted).iter().enumerate() {
            let Ok(pair) = pair else { continue };
            for mut difference in balance::standardised_differences(&pair.model.study, &pair.differences) {
                let factor = &mut difference.factor;
                let categories =
                    pair.model.study.category(factor.variable).zip(fitted.study().category(factor.variable));
                factor.level = categories.zip(factor.level).and_then(|((own, whole), level)| {
                    Some(whole.levels.iter().position(|name| *name == own.levels[usize::from(level)])? as u16)
                });
                found.push((group, difference));
            }
        }
        found.sort_by_key(|(_, difference)| (difference.factor.variable, difference.factor.level));
        found
    })
}

/// How a job names the pairs that it draws: each case group's specification, where it has a difference to quote.
#[derive(Clone, Serialize, Deserialize)]
pub struct DrawnPairs(Vec<Option<Specification>>);

impl DrawnPairs {
    pub fn of(fitted: &Fitted) -> Self {
        let specification = |group| Some(quoted(fitted, group)?.model.tilt.specification.clone());
        Self(fitted.study().cases().map(specification).collect())
    }

    /// In the worker that has the `whole` model.
    pub fn samplers(&self, whole: Model) -> Vec<Option<(Rc<Model>, DifferenceSampler)>> {
        let whole = Rc::new(whole);
        let sampler = |(group, specification): (usize, &Option<Specification>)| {
            let Pair { model, differences, .. } = Pair::refitted(&whole, specification.as_ref()?, group)?;
            Some((model.clone(), DifferenceSampler::new(&model, &differences)))
        };
        self.0.iter().enumerate().map(sampler).collect()
    }
}

/// What the draws so far say of one pair. Each entry is None while too few of them have a fit.
#[derive(Default)]
pub struct PairIntervals {
    pub mean: Both<Option<DifferenceInterval>>,
    pub quantiles: Option<QuantileBands>,
}

/// For each case group.
pub type OverallIntervals = Vec<PairIntervals>;

/// The bootstrap of the differences in the mean and at each quantile. A unit is a draw of every pair.
#[derive(Clone, Serialize, Deserialize)]
pub struct OverallDifferencesJob {
    pairs: DrawnPairs,
    draws: usize,
    seed: u64,
}

impl OverallDifferencesJob {
    pub fn new(analysis: &Analysis) -> Self {
        Self {
            pairs: DrawnPairs::of(&analysis.fitted),
            draws: analysis.settings.draws,
            seed: analysis.settings.seed,
        }
    }
}

impl Job for OverallDifferencesJob {
    type Unit = (Vec<(OverallDraw, QuantileGapDraw)>, Vec<DrawFits>);
    type Output = OverallIntervals;

    fn kind(&self) -> JobKind {
        JobKind::OverallDifferences
    }

    fn units(&self) -> usize {
        self.draws
    }

    fn runner(self, model: Option<Model>) -> Option<UnitRunner<Self::Unit>> {
        let samplers = self.pairs.samplers(model?);
        Some(Box::new(move |draw, _| {
            let mut fits = vec![DrawFits::default(); samplers.len()];
            let drawn = Vec::from_iter(samplers.iter().zip(&mut fits).map(|(pair, fits)| match pair {
                Some((model, sampler)) => sampler.overall(model, &mut draw_of_rows(self.seed, draw), fits),
                None => (OverallDraw(Both::default()), QuantileGapDraw::default()),
            }));
            drawn.iter().any(|(mean, _)| mean.0.direct.is_some()).then_some((drawn, fits))
        }))
    }

    fn combiner(self, fitted: &Fitted) -> Combiner<Self> {
        let pairs = Vec::from_iter(
            fitted.study().cases().map(|group| (quoted(fitted, group), quantile_gaps(fitted, group))),
        );
        Box::new(move |units| {
            let of_pair = |group: usize| {
                let (pair, gaps) = &pairs[group];
                let (pair, drawn) = (pair.as_ref()?, units.iter().flatten().map(|(drawn, _)| &drawn[group]));
                let (means, quantiles): (Vec<_>, Vec<_>) =
                    drawn.map(|(mean, gaps)| (mean.clone(), gaps)).unzip();
                Some(PairIntervals {
                    mean: overall_intervals(&pair.model.study, &pair.differences, &means),
                    quantiles: Option::as_ref(gaps)?.bands(&quantiles),
                })
            };
            (0..pairs.len()).map(of_pair).map(Option::unwrap_or_default).collect()
        })
    }
}

/// Each draw's fits, as far as this job has found them. The bands and the probabilities use the same draws.
pub fn known_fits(analysis: &Analysis) -> KnownFits {
    let units = analysis.jobs.units(&OverallDifferencesJob::new(analysis), &analysis.fitted);
    units.into_iter().map(|unit| unit.map(|(_, fits)| fits).unwrap_or_default()).collect()
}

/// The bootstrap's intervals for the overall differences, as far as its job has got.
pub fn intervals(analysis: &Analysis) -> JobResult<OverallIntervals> {
    analysis.job_result(&OverallDifferencesJob::new(analysis))
}

/// One case group's 95% CIs, once the bootstrap is complete and current.
pub fn final_intervals(analysis: &Analysis, group: usize) -> Both<Option<[f64; 2]>> {
    let found = intervals(analysis).final_output().map(|groups| groups[group].mean);
    found.unwrap_or_default().map(|found| Some(found?.interval))
}
