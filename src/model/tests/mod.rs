//! Studies and expected values for the tests.

mod against_r;
mod cases;
mod categories;
mod describe;
mod differences;
mod estimators;
mod firth;
mod invariance;
mod limit;
mod matched;
mod survey;
mod weights;

use std::sync::Arc;

use rand::RngExt;
use rand_distr::StandardNormal;

use super::estimate::difference::BalancedSmoothing;
use super::estimate::model::Model;
use super::fit::fitter::Specification;
use super::resample::difference_draws::{CurveDraw, DifferenceSampler, OverallDraw};
use super::resample::draws::DrawFits;
use super::study::{Category, Groups, Measurement, Study, Variable, Weights};
use super::terms::basis::Basis;
use super::terms::term::Term;
use crate::numeric::probability::{Random, random};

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

fn linear(study: &Study) -> Specification {
    Specification::new(study, Basis::Linear.terms(study))
}

/// A category whose baseline is its first level.
fn category(levels: u16, codes: Vec<u16>) -> Variable {
    let levels = (0..levels).map(|level| level.to_string()).collect();
    Variable::Category(Category { name: "category".into(), levels, baseline: 0, codes })
}

/// The study of one category, from each group's count at each level.
fn table(counts: &[&[f64]]) -> Study {
    let (mut codes, mut weights, mut sizes) = (Vec::new(), Vec::new(), Vec::new());
    for counts in counts {
        let cells = (0..).zip(*counts).filter(|(_, count)| **count > 0.0);
        sizes.push(cells.clone().count());
        for (level, &count) in cells {
            codes.push(level);
            weights.push(count);
        }
    }
    let mut study = Study::of_measurements(Vec::new(), Groups::of_sizes(sizes));
    study.adjustments = vec![category(counts[0].len() as u16, codes)];
    study.weights = Weights::Counts(weights);
    study
}

/// A covariate and a response whose means differ by group, and a category of three levels.
fn random_study(seed: u64, sizes: &[usize]) -> Study {
    let mut random = random(seed, &[]);
    let (mut xs, mut ys, mut codes) = (Vec::new(), Vec::new(), Vec::new());
    for (group, &size) in sizes.iter().enumerate() {
        for row in 0..size {
            let x = 0.3 * group as f64 + random.sample::<f64, _>(StandardNormal);
            xs.push(x);
            ys.push(5.0 + 0.5 * x - 0.5 * group as f64 + random.sample::<f64, _>(StandardNormal));
            codes.push(if row < 3 { row as u16 } else { random.random_range(0..3) });
        }
    }
    let measurements = [("x", xs), ("y", ys)].map(|(name, values)| Measurement { name: name.into(), values });
    let mut study = Study::of_measurements(measurements.into(), Groups::of_sizes(sizes.iter().copied()));
    study.adjustments = vec![category(3, codes)];
    study
}

/// Within `tolerance` of the largest expected value.
#[track_caller]
pub fn assert_near(found: &[f64], expected: &[f64], tolerance: f64) {
    let room = tolerance * expected.iter().fold(0.0, |top, value| value.abs().max(top));
    let near = found.iter().zip(expected).all(|(found, expected)| (found - expected).abs() <= room);
    assert!(near && found.len() == expected.len(), "found {found:?}, expected {expected:?}");
}

/// One draw of both, the second from the fits of the first, as the page makes them.
pub fn overall_and_curves(
    sampler: &DifferenceSampler,
    model: &Model,
    smoothing: BalancedSmoothing,
    random: &mut Random,
) -> (OverallDraw, CurveDraw) {
    let fits = &mut DrawFits::default();
    (sampler.overall(model, &mut random.clone(), fits).0, sampler.curves(model, smoothing, random, fits))
}
