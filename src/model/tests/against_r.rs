//! Coefficients, errors and tests against R's.

use super::cases::{Case, HEALTH_SURVEY, MATCHED_SETS, shipped, textbook};
use crate::model::fit::inference::{
    Test, TestKind, betas, equality_by_likelihood, equality_by_wald, joint_test,
};
use crate::model::fit::tilt::Tilt;
use crate::model::terms::term::Term;

const TOLERANCE: f64 = 1e-6;

/// Within the tolerance times `scale`.
#[track_caller]
fn assert_close(what: &str, found: f64, expected: f64, scale: f64) {
    assert!((found - expected).abs() <= TOLERANCE * scale, "{what}: found {found}, expected {expected}");
}

#[track_caller]
fn assert_test(what: &str, found: Option<Test>, [statistic, degrees, p_value]: [f64; 3]) {
    let found = found.expect(what);
    assert_close(what, found.statistic, statistic, 1.0);
    assert_eq!(found.degrees as f64, degrees, "{what}");
    assert_close(what, found.p_value, p_value, 1.0);
}

fn check(name: &str, case: &Case, csv: &str) {
    let study = case.study(csv);
    let (tilt, masses) = Tilt::with_masses(&study, &case.specification(&study)).expect(name);
    for mass in masses {
        assert_close(name, mass.iter().sum(), 1.0, 1e-3);
    }

    let has_spline = |variable: &usize| case.splines.iter().any(|name| name == study.name(*variable));
    let columns = tilt.layout.columns_where(|term| !term.variables().into_iter().any(has_spline));
    let mut found = Vec::new();
    for betas in &tilt.betas {
        found.extend(columns.iter().map(|&column| betas[column]));
    }
    assert_eq!(found.len(), case.beta.len(), "{name}");
    let rows = case.contrast_rows.iter().copied();
    found.extend(rows.map(|row| tilt.log_odds_ratio(0, &study.point(row), &study.point(0))));
    let expected = case.beta.iter().zip(&case.error).chain(case.contrast.iter().zip(&case.contrast_error));
    for (found, (&value, &error)) in found.iter().zip(expected) {
        // A small coefficient, as of a weight in grams, must have its digits right too.
        assert_close(name, found.value, value, (value.abs() + 10.0 * error).min(1.0));
        assert_close(name, found.standard_error, error, error.min(1.0));
    }

    for (variable, &expected) in case.tests.iter().enumerate() {
        let found = joint_test(&study, &tilt, &|term| term.holds(&variable));
        match expected {
            Some(expected) => assert_test(name, found, expected),
            None => assert!(found.is_none() && tilt.matched_on.contains(&Term::Linear(variable)), "{name}"),
        }
    }
    let is_survey = case.degrees.is_some();
    assert_eq!(tilt.degrees_of_freedom, case.degrees, "{name}");
    assert_eq!(equality_by_likelihood(&tilt).is_none(), is_survey, "{name}");
    assert_test(name, equality_by_likelihood(&tilt).or(equality_by_wald(&study, &tilt)), case.equality);
    if let Some([aic, bic]) = case.criteria {
        assert_close(name, tilt.aic().unwrap(), aic, 1.0);
        assert_close(name, tilt.bic().unwrap(), bic, 1.0);
    }

    if !case.intervals.is_empty() {
        let inferred = betas(&study, &tilt).concat();
        // With a spline, R's columns are not ours.
        for &[number, low, high, p_value] in case.intervals.iter().filter(|_| case.splines.is_empty()) {
            let found = inferred[number as usize];
            assert_eq!(
                found.kind,
                if is_survey { TestKind::Wald } else { TestKind::LikelihoodRatio },
                "{name}"
            );
            assert_close(name, found.interval[0], low, 1.0);
            assert_close(name, found.interval[1], high, 1.0);
            assert_close(name, found.p_value, p_value, 1.0);
        }
    }
}

fn check_textbook(data: &str) {
    let Some(textbook) = textbook(data) else { return };
    for (name, case) in &textbook.cases {
        check(name, case, &textbook.csv);
    }
}

#[test]
fn the_shipped_data_agree_with_r() {
    for (name, case) in &shipped() {
        check(name, case, if case.matched { MATCHED_SETS } else { HEALTH_SURVEY });
    }
}

#[test]
fn infert_agrees_with_r() {
    check_textbook("infert");
}

#[test]
fn birthwt_agrees_with_r() {
    check_textbook("birthwt");
}

#[test]
fn endometrial_agrees_with_r() {
    check_textbook("endometrial");
}

#[test]
fn bdendo_agrees_with_r() {
    check_textbook("bdendo");
}

#[test]
fn api_agrees_with_r() {
    check_textbook("api");
}
