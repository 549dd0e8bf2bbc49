//! Studies and expected values for the tests.

mod estimators;
mod gaps;
mod invariance;

use std::sync::Arc;

use super::estimate::model::Model;
use super::fit::fitter::Specification;
use super::study::{Groups, Measurement, Study};
use super::terms::basis::Basis;
use super::terms::term::Term;

/// One of the lists that `scripts/expected/small_study.R` writes.
pub fn from_r(key: &str) -> Vec<f64> {
    let all: serde_json::Value =
        serde_json::from_str(include_str!("../../../tests/expected/small_study.json")).unwrap();
    serde_json::from_value(all[key].clone()).unwrap()
}

/// Five cases and five controls.
fn small_model() -> Model {
    model_of(vec![from_r("x"), from_r("y")], &[5, 5], &Basis::Linear)
}

/// The fit to pooled `columns`, in groups of these `sizes`.
pub fn model_of(columns: Vec<Vec<f64>>, sizes: &[usize], basis: &Basis) -> Model {
    let named = |(number, values)| Measurement { name: format!("t{number}"), values };
    let measurements = columns.into_iter().enumerate().map(named).collect();
    let study = Study::of_measurements(measurements, Groups::of_sizes(sizes.iter().copied()));
    let specification = Specification::new(&study, basis.terms(&study));
    Model::new(Arc::new(study), &specification).unwrap()
}

/// Within `tolerance` of the largest expected value.
#[track_caller]
pub fn assert_near(found: &[f64], expected: &[f64], tolerance: f64) {
    let room = tolerance * expected.iter().fold(0.0, |top, value| value.abs().max(top));
    let near = found.iter().zip(expected).all(|(found, expected)| (found - expected).abs() <= room);
    assert!(near && found.len() == expected.len(), "found {found:?}, expected {expected:?}");
}
