//! Intervals and tests for the tilt's coefficients.

use serde::Serialize;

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
}

/// Which statistic a test uses.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum TestKind {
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
    }
}

/// The interval and p-value of each β, indexed as `tilt.betas` is.
pub fn betas(_study: &Study, tilt: &Tilt) -> Vec<Vec<Inferred>> {
    tilt.betas.iter().map(|betas| betas.iter().map(|&beta| wald(tilt, beta)).collect()).collect()
}

/// The likelihood-ratio test that every β is zero: that the groups have one distribution.
pub fn equality_by_likelihood(tilt: &Tilt) -> Option<Test> {
    let likelihood = tilt.log_likelihood?;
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
pub fn joint_test(study: &Study, tilt: &Tilt, tested: impl Fn(Term) -> bool) -> Option<Test> {
    let rest: Vec<Term> = tilt.terms().into_iter().filter(|&term| !tested(term)).collect();
    let smaller = Tilt::new(study, &tilt.specification.with_terms(rest)).ok()?;
    let gain = tilt.log_likelihood?.fitted - smaller.log_likelihood?.fitted;
    let degrees = tilt.slope_count() - smaller.slope_count();
    (degrees > 0).then(|| Test::chi_squared(TestKind::LikelihoodRatio, 2.0 * gain, degrees))
}
