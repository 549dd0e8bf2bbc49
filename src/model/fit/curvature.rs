//! Whether the tilt's basis misses a bend: the test of its terms against the same with splines.
//!
//! A real gap along a curved regression needs that curve in the tilt, so this is the commonest way for a basis to fail.

use super::inference::{Test, TestKind, joint_test};
use super::tilt::Tilt;
use crate::model::study::Study;
use crate::model::terms::basis::in_order;
use crate::model::terms::spline::knots;
use crate::model::terms::term::Term;
use crate::numeric::probability::chi_squared_tail;

/// The basis fails below this p-value. It is strict because the test is run unasked.
pub const CURVATURE_LEVEL: f64 = 0.01;

#[derive(Clone, Copy, Debug)]
pub struct Curvature {
    /// Of all the splines together.
    pub test: Test,
    /// The variable that needs its spline most. None when the basis passes.
    pub variable: Option<usize>,
}

/// Tests the tilt against the same with a spline of every covariate and measured adjustment variable.
/// None when there is nothing to add, or the larger fit does not exist.
pub fn curvature(study: &Study, tilt: &Tilt) -> Option<Curvature> {
    let fitted = &tilt.specification;
    let can_bend = |&variable: &usize| {
        !fitted.terms.contains(&Term::Spline(variable)) && knots(study, variable, fitted.knots).is_some()
    };
    let bent: Vec<usize> =
        study.covariate_numbers().chain(study.adjustment_numbers()).filter(can_bend).collect();
    if bent.is_empty() {
        return None;
    }
    let mut terms = fitted.terms.clone();
    terms.extend(bent.iter().flat_map(|&variable| [Term::Linear(variable), Term::Spline(variable)]));
    let larger = Tilt::new(study, &fitted.with_terms(in_order(study, &terms))).ok()?;
    compare(study, tilt, &larger, &bent)
}

/// Tests `tilt` against the `larger` fit, which adds terms of the `bent` variables.
pub(in crate::model) fn compare(
    study: &Study,
    tilt: &Tilt,
    larger: &Tilt,
    bent: &[usize],
) -> Option<Curvature> {
    let is_added = |term: Term| !tilt.specification.terms.iter().any(|other| other.is_same(&term));
    let test = match tilt.log_likelihood.zip(larger.log_likelihood) {
        // Both fits are at hand, where `joint_test` would make the smaller one again.
        Some((smaller, fuller)) => chi_squared(
            TestKind::LikelihoodRatio,
            2.0 * (fuller.fitted - smaller.fitted),
            larger.slope_count() - tilt.slope_count(),
        ),
        None => test_of(study, larger, &is_added),
    }?;
    let variable = match test.p_value < CURVATURE_LEVEL {
        true => Some(neediest(study, larger, bent, &is_added)),
        false => None,
    };
    Some(Curvature { test, variable })
}

/// Of the `bent` variables, the one whose added terms the `larger` fit can least do without.
fn neediest(study: &Study, larger: &Tilt, bent: &[usize], is_added: &dyn Fn(Term) -> bool) -> usize {
    if let [only] = bent {
        return *only;
    }
    let mut tests = Vec::new();
    for &variable in bent {
        let test = test_of(study, larger, &|term| is_added(term) && term.holds(&variable));
        tests.extend(test.map(|test| (variable, test)));
    }
    // In a large study several p-values can round to zero.
    let by_need =
        |a: &Test, b: &Test| a.p_value.total_cmp(&b.p_value).then(b.statistic.total_cmp(&a.statistic));
    tests.iter().min_by(|(_, a), (_, b)| by_need(a, b)).map_or(bent[0], |&(variable, _)| variable)
}

/// The test of the `tested` terms that goes with this kind of fit, or else Wald's.
fn test_of(study: &Study, larger: &Tilt, tested: &dyn Fn(Term) -> bool) -> Option<Test> {
    joint_test(study, larger, tested).or_else(|| {
        let columns = larger.layout.columns_where(tested);
        chi_squared(TestKind::Wald, larger.wald_statistic(&columns)?, columns.len() * larger.betas.len())
    })
}

fn chi_squared(kind: TestKind, statistic: f64, degrees: usize) -> Option<Test> {
    let statistic = statistic.max(0.0);
    (degrees > 0).then(|| Test { kind, statistic, degrees, p_value: chi_squared_tail(statistic, degrees) })
}
