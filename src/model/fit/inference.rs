//! Intervals and tests for the tilt's coefficients.

use serde::Serialize;

use super::fitter::{Fitter, Purpose};
use super::profile::{ProfileLikelihood, is_affordable};
use super::tilt::{Estimate, Tilt};
use crate::model::study::Study;
use crate::model::terms::term::Term;
use crate::numeric::probability::{chi_squared_tail, f_tail, normal_quantile, t_quantile};

/// An estimate with its 95% interval, and the p-value for its being zero.
#[derive(Clone, Copy, Debug)]
pub struct Inferred {
    pub estimate: Estimate,
    pub interval: [f64; 2],
    pub p_value: f64,
    /// The test that gives the p-value, and whose inverse is the interval. `Wald` under Firth's penalty means
    /// that the profile was not computed: see [`betas`].
    pub kind: TestKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum TestKind {
    /// Of the penalised likelihood, under Firth's penalty.
    LikelihoodRatio,
    Wald,
    /// A survey's test of several βs: Wald's statistic divided by their number. The degrees of freedom of its
    /// denominator are [`Tilt::degrees_of_freedom`].
    F,
}

/// A test that several βs are all zero.
#[derive(Clone, Copy, Debug)]
pub struct Test {
    pub kind: TestKind,
    pub statistic: f64,
    pub degrees: usize,
    pub p_value: f64,
}

impl Test {
    fn chi_squared(kind: TestKind, statistic: f64, degrees: usize) -> Self {
        let statistic = statistic.max(0.0);
        Self { kind, statistic, degrees, p_value: chi_squared_tail(statistic, degrees) }
    }
}

/// Wald's interval and p-value for any estimate from this tilt. A survey's use Student's t.
pub fn wald(tilt: &Tilt, estimate: Estimate) -> Inferred {
    let Estimate { value, standard_error } = estimate;
    let statistic = (value / standard_error).powi(2);
    let (reach, p_value) = match tilt.degrees_of_freedom {
        Some(degrees) => (t_quantile(degrees), f_tail(statistic, 1, degrees)),
        None => (normal_quantile(0.975), chi_squared_tail(statistic, 1)),
    };
    Inferred {
        estimate,
        interval: [value - reach * standard_error, value + reach * standard_error],
        p_value,
        kind: TestKind::Wald,
    }
}

/// The interval and p-value of each β, indexed as `tilt.betas` is.
///
/// They are Wald's, except under Firth's penalty, where they come from the profile penalised likelihood. A study
/// so large that this would take more than about two seconds gets Wald's there too, and [`Inferred::kind`] says so.
pub fn betas(study: &Study, tilt: &Tilt) -> Vec<Vec<Inferred>> {
    let is_profiled = tilt.specification.firth && is_affordable(study, tilt);
    let profile = if is_profiled { ProfileLikelihood::new(study, tilt) } else { None };
    let infer = |group: usize, column: usize| {
        let estimate = tilt.betas[group][column];
        let profiled = profile.as_ref().and_then(|profile| by_profile(profile, [group, column], estimate));
        profiled.unwrap_or_else(|| wald(tilt, estimate))
    };
    study.cases().map(|group| (0..tilt.layout.width()).map(|column| infer(group, column)).collect()).collect()
}

fn by_profile(profile: &ProfileLikelihood, beta: [usize; 2], estimate: Estimate) -> Option<Inferred> {
    let root = normal_quantile(0.975);
    Some(Inferred {
        estimate,
        interval: [profile.limit(beta, -root)?, profile.limit(beta, root)?],
        p_value: chi_squared_tail(profile.likelihood_ratio(&[beta])?, 1),
        kind: TestKind::LikelihoodRatio,
    })
}

/// The likelihood-ratio test that every β is zero: that the groups have one distribution. None in a survey.
pub fn equality_by_likelihood(tilt: &Tilt) -> Option<Test> {
    let likelihood = tilt.log_likelihood.or(tilt.penalised_likelihood)?;
    Some(Test::chi_squared(
        TestKind::LikelihoodRatio,
        2.0 * (likelihood.fitted - likelihood.null),
        tilt.slope_count(),
    ))
}

pub fn equality_by_wald(tilt: &Tilt) -> Option<Test> {
    wald_test(tilt, &tilt.layout.columns_where(|_| true))
}

/// Wald's test that the βs of these `columns` are zero in every group.
fn wald_test(tilt: &Tilt, columns: &[usize]) -> Option<Test> {
    let (statistic, degrees) = (tilt.wald_statistic(columns)?, columns.len() * tilt.betas.len());
    let Some(below) = tilt.degrees_of_freedom else {
        return Some(Test::chi_squared(TestKind::Wald, statistic, degrees));
    };
    let statistic = statistic / degrees as f64;
    Some(Test { kind: TestKind::F, statistic, degrees, p_value: f_tail(statistic, degrees, below) })
}

/// Tests that the `tested` terms add nothing to the rest, in any group. None if that cannot be told.
///
/// It is a likelihood ratio, except in a survey, where it is F. Under Firth's penalty the smaller model keeps the
/// penalty of the whole one, as in logistf.
pub fn joint_test(study: &Study, tilt: &Tilt, tested: &dyn Fn(Term) -> bool) -> Option<Test> {
    let columns = tilt.layout.columns_where(tested);
    if columns.is_empty() {
        return None;
    }
    if tilt.degrees_of_freedom.is_some() {
        return wald_test(tilt, &columns);
    }
    let mut betas = Vec::new();
    for group in study.cases() {
        betas.extend(columns.iter().map(|&column| [group, column]));
    }
    let statistic = if tilt.specification.firth {
        ProfileLikelihood::new(study, tilt)?.likelihood_ratio(&betas)?
    } else {
        2.0 * (tilt.log_likelihood?.fitted - likelihood_without(study, tilt, tested)?)
    };
    Some(Test::chi_squared(TestKind::LikelihoodRatio, statistic, betas.len()))
}

/// The largest log-likelihood of the tilt's terms less the `dropped` ones.
fn likelihood_without(study: &Study, tilt: &Tilt, dropped: &dyn Fn(Term) -> bool) -> Option<f64> {
    let rest = tilt.specification.terms.iter().copied().filter(|&term| !dropped(term)).collect();
    let (fitter, weights) =
        (Fitter::new(study, &tilt.specification.with_terms(rest)).ok()?, study.group_weights());
    // From this start a large study needs two or three steps, where it would need six from zero.
    let size = (fitter.design.layout.width() + 1) * study.cases().len();
    let start = tilt.theta_without(&tilt.layout.columns_where(dropped)).filter(|start| start.len() == size);
    for purpose in start.as_deref().map(Purpose::Likelihood).into_iter().chain([Purpose::Coefficients]) {
        if let Ok(solution) = fitter.fit(study, &weights, purpose) {
            return Some(solution.log_likelihood);
        }
    }
    None
}
