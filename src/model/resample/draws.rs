//! Bootstrap draws. A draw is only new weights on the same pooled rows, to which the tilt is fitted again.

use rand::RngExt;
use rand_distr::Binomial;
use serde::{Deserialize, Serialize};

use crate::model::estimate::model::Model;
use crate::model::fit::fitter::{Fitter, Purpose, Specification};
use crate::model::study::{GroupWeights, Sampling, Sets, Study, Survey, Weights};
use crate::numeric::probability::Random;

/// Samples again, with replacement, as the study was sampled: each group's individuals, whole matched sets, or a
/// survey's clusters.
pub fn redraw(study: &Study, random: &mut Random) -> GroupWeights {
    if let Some(survey) = study.survey() {
        return reweighted(study, &cluster_factors(&survey, random));
    }
    match (&study.sampling, &study.weights) {
        (Sampling::Matched(sets), _) => reweighted(study, &set_factors(study, sets, random)),
        (_, Weights::Counts(counts)) => draw_counted(study, counts, random),
        _ => draw_rows(study, |group| random.random_range(study.rows(group))),
    }
}

/// The observed weights, with each pooled row's multiplied by its factor.
fn reweighted(study: &Study, factors: &[f64]) -> GroupWeights {
    let mut by_group: Vec<Vec<f64>> = study.groups().map(|group| study.own_weights(group)).collect();
    for weights in &mut by_group {
        weights.iter_mut().zip(factors).for_each(|(weight, factor)| *weight *= factor);
    }
    GroupWeights::new(by_group)
}

/// How often each pooled row's set is drawn.
fn set_factors(study: &Study, sets: &Sets, random: &mut Random) -> Vec<f64> {
    let (members, mut factors) = (sets.members(), vec![0.0; study.len()]);
    for _ in members {
        members[random.random_range(0..members.len())].iter().for_each(|&row| factors[row] += 1.0);
    }
    factors
}

/// Rao and Wu (1988): n_h − 1 of a stratum's n_h clusters are drawn, and each counts n_h / (n_h − 1) times.
/// Drawing all n_h would halve the variance where a stratum has two.
fn cluster_factors(survey: &Survey, random: &mut Random) -> Vec<f64> {
    let mut factors = vec![0.0; survey.cluster_count()];
    for stratum in survey.strata() {
        let count = stratum.clusters.len();
        for _ in 1..count {
            factors[random.random_range(stratum.clusters.clone())] += count as f64 / (count - 1) as f64;
        }
    }
    survey.clusters().iter().map(|&cluster| factors[cluster]).collect()
}

/// Draws each group's individuals without listing them: a row takes a binomial share of those not yet placed.
fn draw_counted(study: &Study, counts: &[f64], random: &mut Random) -> GroupWeights {
    let mut by_group = vec![vec![0.0; study.len()]; study.groups().len()];
    for (group, drawn) in by_group.iter_mut().enumerate() {
        let (mut unplaced, mut in_later_rows) = (study.total_weight(group), study.total_weight(group));
        for row in study.rows(group) {
            let share = Binomial::new(unplaced as u64, (counts[row] / in_later_rows).min(1.0));
            drawn[row] = random.sample(share.expect("counts are above zero")) as f64;
            unplaced -= drawn[row];
            in_later_rows -= counts[row];
        }
    }
    GroupWeights::new(by_group)
}

/// Gives each group as many rows as it has, each the pooled row that `next_row` picks for that group.
pub(super) fn draw_rows(study: &Study, mut next_row: impl FnMut(usize) -> usize) -> GroupWeights {
    let mut by_group = vec![vec![0.0; study.len()]; study.groups().len()];
    for (group, counts) in by_group.iter_mut().enumerate() {
        for _ in study.rows(group) {
            counts[next_row(group)] += 1.0;
        }
    }
    GroupWeights::new(by_group)
}

/// The θ of each fit to one draw, as far as they are known. Whatever repeats the draw need not search again.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct DrawFits {
    pub tilt: Option<Vec<f64>>,
    /// Of π⁰ for each difference.
    pub direct: Option<Vec<f64>>,
    pub pooled: Option<Vec<f64>>,
}

/// Repeats one fit on one draw after another.
pub struct Refitter {
    fitter: Fitter,
    /// θ in the study as it was observed.
    start: Vec<f64>,
}

impl Refitter {
    pub fn new(model: &Model) -> Self {
        Self::of(&model.study, &model.tilt.specification, &model.tilt.theta)
    }

    /// For any fit that the study has, with its `theta`.
    pub fn of(study: &Study, specification: &Specification, theta: &[f64]) -> Self {
        let fitter = Fitter::new(study, specification).expect("the study was fitted on this design");
        Self { fitter, start: theta.to_vec() }
    }

    /// π under a draw's `weights`. It finds the draw's `theta` unless that is known. None if the draw has no fit.
    pub fn probabilities(
        &self,
        study: &Study,
        weights: &GroupWeights,
        theta: &mut Option<Vec<f64>>,
    ) -> Option<Vec<Vec<f64>>> {
        if let Some(theta) = theta {
            return Some(self.fitter.probabilities(study, weights, theta));
        }
        let solution = self.fitter.fit(study, weights, Purpose::Probabilities(&self.start)).ok()?;
        *theta = Some(solution.theta);
        Some(solution.probabilities)
    }

    /// Every group's masses under a draw's `weights`, in the same way.
    pub fn masses(
        &self,
        study: &Study,
        weights: &GroupWeights,
        theta: &mut Option<Vec<f64>>,
    ) -> Option<Vec<Vec<f64>>> {
        Some(weights.masses(self.probabilities(study, weights, theta)?))
    }
}
