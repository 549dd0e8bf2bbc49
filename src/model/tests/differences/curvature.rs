//! The test of the basis against splines.

use super::studies::{at_xs, fit, simulated};
use crate::model::fit::curvature::curvature;
use crate::model::fit::fitter::Specification;
use crate::model::fit::inference::{TestKind, nested_test};
use crate::model::fit::tilt::Tilt;
use crate::model::study::{Measurement, Study, Variable};
use crate::model::terms::basis::Basis;
use crate::numeric::summary::grid;

#[test]
fn the_variable_with_the_bend_is_named_whatever_its_role() {
    let growth = simulated(6);
    let noise = Measurement {
        name: "noise".into(),
        values: (0..growth.len()).map(|row| (row as f64).sin()).collect(),
    };
    let age = growth.covariates[0].clone();
    for (covariate, adjustment) in [(&age, &noise), (&noise, &age)] {
        let adjustments = vec![Variable::Measurement(adjustment.clone())];
        let model =
            fit(Study { covariates: vec![covariate.clone()], adjustments, ..growth.clone() }, &Basis::Linear);
        let found = curvature(&model.study, &model.tilt).unwrap();
        assert_eq!((found.variable, found.test.degrees), (model.study.variable_named("x"), 6));
    }
}

#[test]
fn a_basis_that_passes_names_no_variable() {
    let model = fit(simulated(7), &Basis::Linear);
    let found = curvature(&model.study, &model.tilt).unwrap();
    assert_eq!((found.variable, found.test.kind, found.test.degrees), (None, TestKind::LikelihoodRatio, 3));
}

#[test]
fn a_variable_without_a_linear_term_gains_that_too() {
    let model = fit(simulated(6), &Basis::Log);
    assert_eq!(curvature(&model.study, &model.tilt).unwrap().test.degrees, 4);
}

#[test]
fn there_is_no_test_with_nothing_to_add_or_no_larger_fit() {
    let only_a_category = Study { covariates: Vec::new(), ..simulated(7) };
    let divided = at_xs(&[grid([0.0, 1.0], 20), grid([4.0, 5.0], 20)].concat(), &grid([2.0, 3.0], 40));
    for (study, basis) in
        [(simulated(6), Basis::Spline), (only_a_category, Basis::Linear), (divided, Basis::Linear)]
    {
        let tilt = Tilt::new(&study, &Specification::new(&study, basis.terms(&study))).unwrap();
        assert!(curvature(&study, &tilt).is_none());
    }
}

#[test]
fn a_tilt_without_a_likelihood_gets_walds_test() {
    let study = simulated(6);
    let [tilt, larger] = [Basis::Linear, Basis::Spline].map(|basis| {
        let mut tilt = Tilt::new(&study, &Specification::new(&study, basis.terms(&study))).unwrap();
        tilt.log_likelihood = None;
        tilt
    });
    let found = nested_test(&study, &tilt, &larger).unwrap();
    // The spline's three bends follow x and y.
    let expected = larger.wald_statistic(&[2, 3, 4]).unwrap();
    assert_eq!((found.kind, found.statistic, found.degrees), (TestKind::Wald, expected, 3));
}
