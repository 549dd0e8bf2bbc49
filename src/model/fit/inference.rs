//! Intervals and tests for the tilt's coefficients.

use serde::Serialize;

use super::fitter::{Fitter, Purpose};
use super::profile::{ProfileLikelihood, is_affordable};
use super::tilt::{Estimate, SUBJECTS_A_BETA, Tilt};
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
    /// The profile's statistic.
    pub likelihood_ratio: Option<f64>,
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
    /// A survey's weighted likelihood ratio, over the mean design effect of the βs that it tests.
    RaoScott,
    /// The exact test of a 2×2 table.
    Fisher,
    /// Of several such tables, given their margins.
    Score,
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
        likelihood_ratio: None,
    }
}

/// The interval and p-value of each β, indexed as `tilt.betas` is.
///
/// They are Wald's, except under Firth's penalty, where they come from the profile penalised likelihood. Where that
/// would take more than about two seconds, only the βs that need it are profiled. [`Inferred::kind`] says which.
pub fn betas(study: &Study, tilt: &Tilt) -> Vec<Vec<Inferred>> {
    betas_profiling(study, tilt, |_| true)
}

/// The same, where only the βs of the `wanted` terms are worth a profile.
pub fn betas_profiling(study: &Study, tilt: &Tilt, wanted: impl Fn(Term) -> bool) -> Vec<Vec<Inferred>> {
    let profile = tilt.specification.firth.then(|| ProfileLikelihood::new(study, tilt)).flatten();
    let infer = |group: usize, column: usize| {
        let (estimate, beta) = (tilt.betas[group][column], [group, column]);
        let profile = profile
            .as_ref()
            .filter(|_| wanted(tilt.layout.column(column).term()))
            .filter(|profile| is_affordable(study, tilt) || profile.is_far_from_quadratic(beta));
        let profiled = profile.and_then(|profile| by_profile(profile, beta, estimate));
        profiled.unwrap_or_else(|| wald(tilt, estimate))
    };
    study.cases().map(|group| (0..tilt.layout.width()).map(|column| infer(group, column)).collect()).collect()
}

fn by_profile(profile: &ProfileLikelihood, beta: [usize; 2], estimate: Estimate) -> Option<Inferred> {
    let (root, likelihood_ratio) = (normal_quantile(0.975), profile.likelihood_ratio_of(beta)?.max(0.0));
    Some(Inferred {
        estimate,
        interval: [profile.limit(beta, -root)?, profile.limit(beta, root)?],
        p_value: chi_squared_tail(likelihood_ratio, 1),
        kind: TestKind::LikelihoodRatio,
        likelihood_ratio: Some(likelihood_ratio),
    })
}

/// The likelihood-ratio test that every β is zero: that the groups have one distribution. None in a survey,
/// unless its tests are Rao and Scott's.
pub fn equality_by_likelihood(tilt: &Tilt) -> Option<Test> {
    if takes_rao_scott(tilt) {
        return rao_scott_test(tilt, &tilt.layout.columns_where(|_| true), tilt.maximum.null);
    }
    let likelihood = tilt.degrees_of_freedom.is_none().then_some(tilt.maximum)?;
    Some(Test::chi_squared(
        TestKind::LikelihoodRatio,
        2.0 * (likelihood.fitted - likelihood.null),
        tilt.slope_count(),
    ))
}

pub fn equality_by_wald(study: &Study, tilt: &Tilt) -> Option<Test> {
    wald_test(study, tilt, &tilt.layout.columns_where(|_| true)).filter(|_| !takes_rao_scott(tilt))
}

/// Wald's test that the βs of these `columns` are zero in every group. None where a survey has too few
/// subjects in a group to test so many.
fn wald_test(study: &Study, tilt: &Tilt, columns: &[usize]) -> Option<Test> {
    let (statistic, degrees) = (tilt.wald_statistic(columns)?, columns.len() * tilt.betas.len());
    let Some(below) = tilt.degrees_of_freedom else {
        return Some(Test::chi_squared(TestKind::Wald, statistic, degrees));
    };
    let statistic = statistic / degrees as f64;
    let test = Test { kind: TestKind::F, statistic, degrees, p_value: f_tail(statistic, degrees, below) };
    // With few clusters, the design's degrees of freedom already allow for a group that small.
    let (fewest, tested) = (study.fewest_subjects(), columns.len() as f64);
    (fewest >= SUBJECTS_A_BETA * tested || (fewest >= SUBJECTS_A_BETA && fewest - tested >= below as f64))
        .then_some(test)
}

/// Tests that the `tested` terms add nothing to the rest, in any group. None if that cannot be told.
///
/// It is a likelihood ratio, except in a survey, where it is F. Under Firth's penalty the smaller model keeps the
/// penalty of the whole one, as in logistf.
pub fn joint_test(study: &Study, tilt: &Tilt, tested: &dyn Fn(Term) -> bool) -> Option<Test> {
    if tilt.specification.drops_aliases && tilt.log_likelihood.is_some() {
        return test_in_limit(study, tilt, tested);
    }
    let columns = tilt.layout.columns_where(tested);
    if columns.is_empty() || tilt.limit.is_some() {
        return None;
    }
    if takes_rao_scott(tilt) {
        return rao_scott_test(tilt, &columns, likelihood_without(study, tilt, tested)?);
    } else if tilt.degrees_of_freedom.is_some() {
        return wald_test(study, tilt, &columns);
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

/// The rows that an infinite β explains add nothing to the likelihood, and that β still counts as a degree of freedom.
fn test_in_limit(study: &Study, tilt: &Tilt, tested: &dyn Fn(Term) -> bool) -> Option<Test> {
    let smaller = Tilt::limit(study, &tilt.specification.without(tested)).ok()?;
    let degrees = tilt.slope_count().checked_sub(smaller.slope_count())?;
    let statistic = 2.0 * (tilt.log_likelihood?.fitted - smaller.log_likelihood?.fitted);
    (degrees > 0).then(|| Test::chi_squared(TestKind::LikelihoodRatio, statistic, degrees))
}

/// Tests a tilt against a `larger` one that has all of its terms. None if that cannot be told.
pub fn nested_test(study: &Study, tilt: &Tilt, larger: &Tilt) -> Option<Test> {
    let is_added = |term| !tilt.specification.has(term);
    let degrees = larger.slope_count().checked_sub(tilt.slope_count()).filter(|&degrees| degrees > 0)?;
    let columns = larger.layout.columns_where(is_added);
    // Both fits are at hand, where `joint_test` would make the smaller one again.
    if larger.log_likelihood.is_some() {
        Some(Test::chi_squared(
            TestKind::LikelihoodRatio,
            2.0 * (larger.maximum.fitted - tilt.maximum.fitted),
            degrees,
        ))
    } else if takes_rao_scott(larger) {
        rao_scott_test(larger, &columns, tilt.maximum.fitted)
    } else {
        joint_test(study, larger, &is_added).or_else(|| wald_test(study, larger, &columns))
    }
}

fn takes_rao_scott(tilt: &Tilt) -> bool {
    tilt.specification.automatic && tilt.degrees_of_freedom.is_some()
}

/// A survey's test of some `columns`, given the weighted likelihood `without` them, by Rao and Scott's first-order
/// correction. Wald's test must estimate a whole covariance from a few clusters, and this needs only its trace.
fn rao_scott_test(tilt: &Tilt, columns: &[usize], without: f64) -> Option<Test> {
    let degrees = columns.len() * tilt.betas.len();
    let statistic = (2.0 * (tilt.maximum.fitted - without)).max(0.0) / tilt.design_effect(columns)?;
    let p_value = f_tail(statistic / degrees as f64, degrees, degrees * tilt.degrees_of_freedom?);
    p_value.is_finite().then_some(Test { kind: TestKind::RaoScott, statistic, degrees, p_value })
}

/// Whether a group clearly differs from the reference at this `level`, by Wald's test. If it does not, α has a
/// limiting variance of zero, and no interval.
pub fn has_tilt(tilt: &Tilt, group: usize, level: f64) -> bool {
    tilt.wald_statistic_of_group(group)
        .is_none_or(|statistic| chi_squared_tail(statistic, tilt.layout.width()) < level)
}

/// The largest log-likelihood of the tilt's terms less the `dropped` ones.
fn likelihood_without(study: &Study, tilt: &Tilt, dropped: &dyn Fn(Term) -> bool) -> Option<f64> {
    let (fitter, weights) =
        (Fitter::new(study, &tilt.specification.without(dropped)).ok()?, study.group_weights());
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
