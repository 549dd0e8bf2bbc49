//! Whether the tilt's basis misses a bend: the test of its terms against the same with splines.
//!
//! A real difference along a curved regression needs that curve in the tilt, so this is the commonest way for a basis to fail.

use super::fitter::Specification;
use super::inference::{Test, nested_test};
use super::tilt::Tilt;
use crate::model::study::Study;
use crate::model::terms::basis::in_order;
use crate::model::terms::spline::can_bend;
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
    curvature_in(study, tilt, |variable| Some(variable) != study.response_number())
}

/// The same with a spline of each measurement that `is_tested`.
pub fn curvature_in(study: &Study, tilt: &Tilt, is_tested: impl Fn(usize) -> bool) -> Option<Curvature> {
    let (splined, bent) = with_splines(study, &tilt.specification, is_tested);
    bent.first().filter(|_| tilt.limit.is_none())?;
    let (larger, _) = tilt.enlarged(study, &splined)?;
    let test = nested_test(study, tilt, &larger)?;
    Some(Curvature {
        test,
        variable: neediest(tilt, &larger, &bent).filter(|_| test.p_value < CURVATURE_LEVEL),
    })
}

/// The specification with a spline of every measurement that `is_wanted`, and those that gained one.
pub fn with_splines(
    study: &Study,
    fitted: &Specification,
    is_wanted: impl Fn(usize) -> bool,
) -> (Specification, Vec<usize>) {
    let lacks_spline = |&variable: &usize| {
        is_wanted(variable) && !fitted.has(Term::Spline(variable)) && can_bend(study, variable)
    };
    let (bent, mut terms) = (Vec::from_iter(study.variables().filter(lacks_spline)), fitted.terms.clone());
    terms.extend(bent.iter().flat_map(|&variable| [Term::Linear(variable), Term::Spline(variable)]));
    (fitted.with_terms(in_order(study, &terms)), bent)
}

/// Of these `variables`, the one whose added terms the `larger` fit can least do without. It goes by Wald's
/// statistics, which need no further fit.
pub fn neediest(tilt: &Tilt, larger: &Tilt, variables: &[usize]) -> Option<usize> {
    let need = |&variable: &usize| {
        let columns =
            larger.layout.columns_where(|term| term.holds(&variable) && !tilt.specification.has(term));
        let statistic = columns.first().and_then(|_| larger.wald_statistic(&columns))?;
        Some((variable, chi_squared_tail(statistic, columns.len() * larger.betas.len()), statistic))
    };
    // In a large study several p-values can round to zero.
    let neediest =
        variables.iter().filter_map(need).min_by(|a, b| a.1.total_cmp(&b.1).then(b.2.total_cmp(&a.2)));
    neediest.map(|(variable, ..)| variable).or(variables.first().copied())
}
