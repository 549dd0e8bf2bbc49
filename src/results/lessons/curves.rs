//! The cases' curve along the one covariate: what makes a point of it, and what its bandwidth does.

use std::rc::Rc;

use super::{CASES, CONTROLS};
use crate::analysis::Analysis;
use crate::analysis::fitted::Fitted;
use crate::model::estimate::density::densities;
use crate::model::estimate::errors::Errors;
use crate::model::estimate::model::Model;
use crate::model::estimate::regression::{Estimator, Regression};
use crate::model::resample::folds::HeldOutError;
use crate::numeric::gauss::Accuracy;
use crate::numeric::summary::{grid, mean, sorted};

/// Points from left to right.
pub type Curve = Vec<[f64; 2]>;

/// `estimator` must not be a GAM, which can be missing.
pub fn curve_of(model: &Model, estimator: Estimator, bandwidths: &[f64], xs: &[f64]) -> Curve {
    let regression = Regression { model, group: CASES, bandwidths, accuracy: Accuracy::Exact };
    let ys = regression.predict(&[estimator], &[xs]).columns.into_iter().flatten().flatten();
    xs.iter().zip(ys).map(|(&x, y)| [x, y]).collect()
}

/// At the bandwidths in force.
pub fn curve(analysis: &Analysis, estimator: Estimator, xs: &[f64]) -> Curve {
    curve_of(analysis.model(), estimator, analysis.bandwidths(CASES), xs)
}

/// Empty for real data.
pub fn true_curve(analysis: &Analysis, xs: &[f64]) -> Curve {
    xs.iter().filter_map(|&x| Some([x, analysis.settings.data.simulation?.curve(CASES, x)?])).collect()
}

/// The mean squared distance between two curves at the same x.
pub fn squared_distance(first: &[[f64; 2]], second: &[[f64; 2]]) -> f64 {
    mean(&Vec::from_iter(first.iter().zip(second).map(|(a, b)| (a[1] - b[1]).powi(2))))
}

/// Of the least-squares line through a curve.
pub fn slope(curve: &[[f64; 2]]) -> f64 {
    let centre = mean(&Vec::from_iter(curve.iter().map(|point| point[0])));
    let rise: f64 = curve.iter().map(|[x, y]| (x - centre) * y).sum();
    rise / curve.iter().map(|[x, _]| (x - centre).powi(2)).sum::<f64>()
}

/// The share of the cases' masses that lies on the controls' rows.
pub fn borrowed_share(analysis: &Analysis) -> f64 {
    analysis.model().masses[CASES][analysis.study().rows(CONTROLS)].iter().sum()
}

/// The kernel at one x.
pub struct KernelAtPoint {
    /// For each pooled row, the kernel's height there: one at its centre.
    pub nearness: Vec<f64>,
    /// How few rows make up nine tenths of the weight.
    pub main_rows: usize,
    /// The integral estimator at that x.
    pub value: f64,
}

/// How the cases' kernel at one point weighs the rows.
pub fn window(analysis: &Analysis, at: f64) -> KernelAtPoint {
    let width = analysis.bandwidths(CASES)[0];
    let kernel = |x: &f64| (-0.5 * ((x - at) / width).powi(2)).exp();
    let nearness: Vec<f64> = analysis.study().column(0).iter().map(kernel).collect();
    let mut weights =
        sorted(nearness.iter().zip(&analysis.model().masses[CASES]).map(|(k, v)| k * v).collect());
    let (mut lacking, mut main_rows) = (0.9 * weights.iter().sum::<f64>(), 0);
    while let Some(heaviest) = weights.pop().filter(|_| lacking >= 0.0) {
        lacking -= heaviest;
        main_rows += 1;
    }
    KernelAtPoint { nearness, main_rows, value: curve(analysis, Estimator::Integral, &[at])[0][1] }
}

/// The integral estimator's mean squared errors among the cases, at one bandwidth.
#[derive(Clone, Copy)]
pub struct SmoothingError {
    pub bandwidth: f64,
    pub in_sample: f64,
    pub held_out: f64,
}

/// The errors of the cases' curve at this bandwidth.
pub fn smoothing_error(analysis: &Analysis, bandwidth: f64) -> SmoothingError {
    error_at(&analysis.fitted, analysis.settings.seed, bandwidth)
}

fn error_at(fitted: &Fitted, seed: u64, bandwidth: f64) -> SmoothingError {
    // The response's bandwidth does not enter this estimator.
    let (model, bandwidths) = (&fitted.model, &[bandwidth, 1.0]);
    let folds = fitted.cached((), seed, |fitted, (), &seed| HeldOutError::new(&fitted.model, seed));
    let own = curve_of(model, Estimator::Integral, bandwidths, model.study.values(CASES, 0));
    SmoothingError {
        bandwidth,
        in_sample: Errors::of_group(&model.study, CASES, &Vec::from_iter(own.iter().map(|at| at[1]))).mse,
        held_out: Option::as_ref(&folds).map_or(0.0, |folds| folds.value(CASES, bandwidths, Accuracy::Exact)),
    }
}

/// Those errors over a range of bandwidths.
pub fn smoothing_errors(analysis: &Analysis, range: [f64; 2]) -> Rc<Vec<SmoothingError>> {
    analysis.fitted.cached((), (range, analysis.settings.seed), |fitted, (), &(range, seed)| {
        let widths = grid(range.map(f64::ln), 31).into_iter().map(f64::exp);
        widths.map(|width| error_at(fitted, seed, width)).collect()
    })
}

/// The two densities of y that the published formula multiplies at one x, and their product.
pub struct Factors {
    pub given_x: Curve,
    pub overall: Curve,
    pub product: Curve,
}

/// The factors of the paper's formula at one covariate value, over the responses `ys`.
pub fn published_factors(analysis: &Analysis, at: f64, ys: &[f64]) -> Factors {
    let (model, widths) = (analysis.model(), analysis.bandwidths(CASES));
    let joint = densities(model, CASES, &[0, 1], widths, &[&vec![at; ys.len()], ys], Accuracy::Exact).pooled;
    let overall = densities(model, CASES, &[1], &widths[1..], &[ys], Accuracy::Exact).single;
    let product: Vec<f64> = joint.iter().zip(&overall).map(|(a, b)| a * b).collect();
    let with_unit_area = |heights: &[f64]| {
        let area = heights.iter().sum::<f64>() * (ys[1] - ys[0]);
        ys.iter().zip(heights).map(|(&y, height)| [y, height / area]).collect()
    };
    Factors {
        given_x: with_unit_area(&joint),
        overall: with_unit_area(&overall),
        product: with_unit_area(&product),
    }
}
