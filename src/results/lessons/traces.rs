//! The cases' curve by two estimators, in one sample after another.

use std::sync::Arc;

use rand::seq::SliceRandom;

use super::CASES;
use super::curves::{Curve, curve, curve_of, slope, squared_distance, true_curve};
use crate::analysis::Analysis;
use crate::model::estimate::model::Model;
use crate::model::estimate::regression::Estimator;
use crate::model::study::Study;
use crate::numeric::probability::random;
use crate::numeric::summary::mean;

/// How many of a real study's cases a sample keeps.
pub const KEPT_CASES: usize = 50;
const STREAM: u64 = 9;

/// Curves from repeated samples, and the true one that they aim at.
pub struct Traces {
    /// The true curve. For real data, that of all the cases stands in for it.
    pub target: Curve,
    /// For each estimator, its curve in each sample.
    pub curves: [Vec<Curve>; 2],
    /// The cases of the latest sample.
    pub latest_cases: Vec<[f64; 2]>,
}

impl Traces {
    /// For each estimator, the mean squared distance from the target.
    pub fn errors(&self) -> [f64; 2] {
        self.means(&|curve| squared_distance(curve, &self.target))
    }

    /// For each estimator, the mean slope of its curves.
    pub fn slopes(&self) -> [f64; 2] {
        self.means(&slope)
    }

    fn means(&self, measure: &dyn Fn(&[[f64; 2]]) -> f64) -> [f64; 2] {
        self.curves.each_ref().map(|curves| mean(&Vec::from_iter(curves.iter().map(|curve| measure(curve)))))
    }
}

/// Of the samples with seeds 1 to `draws`, all at the bandwidths in force. One that has no fit is left out.
pub fn traces(analysis: &Analysis, estimators: [Estimator; 2], draws: u64, xs: &[f64]) -> Traces {
    let simulation = analysis.settings.data.simulation;
    let target = simulation
        .map_or_else(|| curve(analysis, Estimator::NadarayaWatson, xs), |_| true_curve(analysis, xs));
    let mut traces = Traces { target, curves: Default::default(), latest_cases: Vec::new() };
    for seed in 1..=draws {
        let study = match simulation {
            Some(scenario) => scenario.draw(seed, 0),
            None => with_few_cases(analysis.study(), seed),
        };
        let Ok(model) = Model::new(Arc::new(study), &analysis.model().tilt.specification) else { continue };
        for (curves, estimator) in traces.curves.iter_mut().zip(estimators) {
            curves.push(curve_of(&model, estimator, analysis.bandwidths(CASES), xs));
        }
        let [xs, ys] = [0, 1].map(|variable| model.study.values(CASES, variable));
        traces.latest_cases = xs.iter().zip(ys).map(|(&x, &y)| [x, y]).collect();
    }
    traces
}

fn with_few_cases(study: &Study, seed: u64) -> Study {
    let mut is_kept: Vec<bool> = study.rows(CASES).map(|row| row < KEPT_CASES).collect();
    is_kept.shuffle(&mut random(seed, &[STREAM]));
    study.filtered(|row| is_kept.get(row).copied().unwrap_or(true))
}
