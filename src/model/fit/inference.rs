//! Intervals and tests for the tilt's coefficients.

use serde::Serialize;

use super::profile::{Profile, is_affordable};
use super::tilt::{Estimate, Tilt};
use crate::model::study::Study;
use crate::model::terms::term::Term;
use crate::numeric::probability::{chi_squared_tail, normal_quantile};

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

/// Which statistic a test uses.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum TestKind {
    /// Of the penalised likelihood, under Firth's penalty.
    LikelihoodRatio,
    Wald,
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

/// Wald's interval and p-value for any estimate from this tilt.
pub fn wald(_tilt: &Tilt, estimate: Estimate) -> Inferred {
    let Estimate { value, error } = estimate;
    let reach = normal_quantile(0.975) * error;
    Inferred {
        estimate,
        interval: [value - reach, value + reach],
        p_value: chi_squared_tail((value / error).powi(2), 1),
        kind: TestKind::Wald,
    }
}

/// The interval and p-value of each β, indexed as `tilt.betas` is.
///
/// They are Wald's, except under Firth's penalty, where they come from the profile penalised likelihood. A study
/// so large that this would take more than about two seconds gets Wald's there too, and [`Inferred::kind`] says so.
pub fn betas(study: &Study, tilt: &Tilt) -> Vec<Vec<Inferred>> {
    let is_profiled = tilt.specification.firth && is_affordable(study, tilt);
    let profile = if is_profiled { Profile::new(study, tilt) } else { None };
    let infer = |group: usize, column: usize| {
        let estimate = tilt.betas[group][column];
        let profiled = profile.as_ref().and_then(|profile| by_profile(profile, [group, column], estimate));
        profiled.unwrap_or_else(|| wald(tilt, estimate))
    };
    study.cases().map(|group| (0..tilt.layout.width()).map(|column| infer(group, column)).collect()).collect()
}

fn by_profile(profile: &Profile, beta: [usize; 2], estimate: Estimate) -> Option<Inferred> {
    let root = normal_quantile(0.975);
    Some(Inferred {
        estimate,
        interval: [profile.limit(beta, -root)?, profile.limit(beta, root)?],
        p_value: chi_squared_tail(profile.likelihood_ratio(&[beta])?, 1),
        kind: TestKind::LikelihoodRatio,
    })
}

/// The likelihood-ratio test that every β is zero: that the groups have one distribution.
pub fn equality_by_likelihood(tilt: &Tilt) -> Option<Test> {
    let likelihood = tilt.log_likelihood.or(tilt.penalised_likelihood)?;
    Some(Test::chi_squared(
        TestKind::LikelihoodRatio,
        2.0 * (likelihood.fitted - likelihood.null),
        tilt.slope_count(),
    ))
}

/// Wald's test of the same.
pub fn equality_by_wald(tilt: &Tilt) -> Option<Test> {
    let statistic = tilt.wald_statistic(&tilt.layout.columns_where(|_| true))?;
    Some(Test::chi_squared(TestKind::Wald, statistic, tilt.slope_count()))
}

/// Tests that the `tested` terms add nothing to the rest, in any group. None if that cannot be told.
///
/// Under Firth's penalty the smaller model keeps the penalty of the whole one, as in logistf.
pub fn joint_test(study: &Study, tilt: &Tilt, tested: impl Fn(Term) -> bool) -> Option<Test> {
    let columns = tilt.layout.columns_where(&tested);
    if columns.is_empty() {
        return None;
    }
    let mut betas = Vec::new();
    for group in study.cases() {
        betas.extend(columns.iter().map(|&column| [group, column]));
    }
    let statistic = if tilt.specification.firth {
        Profile::new(study, tilt)?.likelihood_ratio(&betas)?
    } else {
        let rest: Vec<Term> = tilt.terms().into_iter().filter(|&term| !tested(term)).collect();
        let smaller = Tilt::new(study, &tilt.specification.with_terms(rest)).ok()?;
        2.0 * (tilt.log_likelihood?.fitted - smaller.log_likelihood?.fitted)
    };
    Some(Test::chi_squared(TestKind::LikelihoodRatio, statistic, betas.len()))
}
