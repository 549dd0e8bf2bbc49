//! One run of each teaching experiment on simulated data.

use std::rc::Rc;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::scenario::Scenario;
use crate::model::estimate::bandwidth::{BandwidthProblem, Criterion, GroupRows};
use crate::model::estimate::density::densities;
use crate::model::estimate::errors::Errors;
use crate::model::estimate::model::Model;
use crate::model::estimate::regression::{Estimator, Regression};
use crate::model::fit::fitter::Specification;
use crate::model::fit::ladder::TiltChoices;
use crate::model::terms::basis::Basis;
use crate::numeric::gauss::Accuracy;
use crate::numeric::summary::{grid, mesh};

/// The columns of the paper's Tables 2 to 4: a criterion, and whether one h serves both variables.
pub const SELECTIONS: [(Criterion, bool); 5] = [
    (Criterion::Amise, true),
    (Criterion::LeaveOneOut, true),
    (Criterion::LeaveOneOut, false),
    (Criterion::Simplified, true),
    (Criterion::Simplified, false),
];
/// The columns of its Table 5, and the integral estimator.
pub const COMPARED: [Estimator; 5] = [
    Estimator::Published,
    Estimator::LeastSquares,
    Estimator::Gam,
    Estimator::NadarayaWatson,
    Estimator::Integral,
];
/// Controls for each case.
pub const CONTROL_RATIOS: [f64; 5] = [0.5, 1.0, 2.0, 4.0, 8.0];

/// How each run is analysed.
pub struct Method<'a> {
    pub choices: &'a TiltChoices,
    /// The cases' bandwidths under a run's model.
    pub bandwidths: &'a dyn Fn(&Model) -> Vec<f64>,
    /// For x and y, any that was set by hand.
    pub by_hand: [Option<f64>; 2],
}

impl Method<'_> {
    fn fit(&self, scenario: &Scenario, seed: u64, run: usize) -> Option<Rc<Model>> {
        Some(Model::chosen(Arc::new(scenario.draw(seed, run as u64)), self.choices).ok()?.model)
    }

    fn overruled(&self, widths: Vec<f64>) -> Vec<f64> {
        widths.into_iter().zip(self.by_hand).map(|(chosen, by_hand)| by_hand.unwrap_or(chosen)).collect()
    }
}

/// The paper's linear tilt on one run's rows.
pub fn fit_run(scenario: &Scenario, seed: u64, run: usize) -> Option<Model> {
    let study = scenario.draw(seed, run as u64);
    let specification = Specification::new(&study, Basis::Linear.terms(&study));
    Model::new(Arc::new(study), &specification).ok()
}

/// One group's entries in the paper's tables.
#[derive(Clone, Serialize, Deserialize)]
pub struct TableEntries {
    pub r2_3: f64,
    pub r2_alpha_k: f64,
    /// For each of `SELECTIONS`; empty when not asked for.
    pub bandwidths: Vec<Vec<f64>>,
    /// MSE and MAE for each of `COMPARED`, at the common AMISE bandwidth; empty when not asked for.
    pub errors: Vec<Option<[f64; 2]>>,
}

/// One group's figures in the paper's tables, from one simulated sample.
pub fn table_entries(model: &Model, group: usize, with_regressions: bool) -> TableEntries {
    let goodness = model.distributions().groups[group].goodness(0.05, 2.0);
    let (mut bandwidths, mut errors) = (Vec::new(), Vec::new());
    if with_regressions {
        let problem = model.bandwidth_problem(group, Accuracy::Exact);
        bandwidths.extend(
            SELECTIONS.map(|(criterion, common)| problem.select(criterion, common, &mut |_| {}).bandwidths),
        );
        let regression = Regression { model, group, bandwidths: &bandwidths[0], accuracy: Accuracy::Exact };
        let error = |fitted: Vec<f64>| Errors::of_group(&model.study, group, &fitted);
        let fitted = regression.fitted(&COMPARED).columns.into_iter();
        errors.extend(fitted.map(|fitted| fitted.map(error).map(|error| [error.mse, error.mae])));
    }
    TableEntries { r2_3: goodness.r2_3, r2_alpha_k: goodness.r2_alpha_k, bandwidths, errors }
}

/// The integrated squared errors of the cases' density.
#[derive(Clone, Serialize, Deserialize)]
pub struct DensityErrors {
    /// At each of `CONTROL_RATIOS`.
    pub pooled: Vec<f64>,
    pub single: f64,
}

/// One run's errors. The single sample has its own AMISE bandwidths, but for any that were set by hand.
pub fn density_errors(scenario: &Scenario, method: &Method, seed: u64, run: usize) -> Option<DensityErrors> {
    let cases = scenario.groups[0];
    let axes = [0, 1].map(|variable| {
        let reach = 5.0 * cases.variance[variable].sqrt() + variable as f64 * scenario.bend.abs();
        grid([cases.mean[variable] - reach, cases.mean[variable] + reach], 56)
    });
    let cell = (axes[0][1] - axes[0][0]) * (axes[1][1] - axes[1][0]);
    let [xs, ys] = mesh(&axes[0], &axes[1]);
    let truth: Vec<f64> = xs.iter().zip(&ys).map(|(&x, &y)| scenario.density(0, [x, y])).collect();
    let error =
        |estimate: &[f64]| cell * estimate.iter().zip(&truth).map(|(a, b)| (a - b).powi(2)).sum::<f64>();
    let estimate = |model: &Model, bandwidths: &[f64]| {
        densities(model, 0, &[0, 1], bandwidths, &[&xs, &ys], Accuracy::Fastest)
    };
    let mut pooled = Vec::new();
    let mut last = None;
    for ratio in CONTROL_RATIOS {
        let mut grown = *scenario;
        grown.groups[1].size = controls_at(cases.size, ratio);
        let model = last.insert(method.fit(&grown, seed, run)?);
        pooled.push(error(&estimate(model, &method.overruled((method.bandwidths)(model))).pooled));
    }
    let model = last?;
    let alone: Vec<f64> = model.own_weights(0).iter().map(|member| member / cases.size as f64).collect();
    let rows = GroupRows {
        columns: model.study.smoothed_columns(),
        mass: &alone,
        own: model.study.rows(0),
        steps: &[None, None],
    };
    let problem = BandwidthProblem::new(rows, true);
    let bandwidths = method.overruled(problem.select(Criterion::Amise, false, &mut |_| {}).bandwidths);
    Some(DensityErrors { pooled, single: error(&estimate(&model, &bandwidths).single) })
}

/// How many controls go with these cases, rounded up.
pub fn controls_at(cases: usize, ratio: f64) -> usize {
    (cases as f64 * ratio).ceil() as usize
}

/// The central x values of the cases, over which curves are compared with the truth.
pub fn curve_grid(scenario: &Scenario) -> Vec<f64> {
    let cases = scenario.groups[0];
    let reach = 1.65 * cases.variance[0].sqrt();
    grid([cases.mean[0] - reach, cases.mean[0] + reach], 41)
}

/// The cases' curve by each estimator.
pub fn curves(scenario: &Scenario, method: &Method, seed: u64, run: usize) -> Option<Vec<Vec<f64>>> {
    let model = &method.fit(scenario, seed, run)?;
    let bandwidths = &method.overruled((method.bandwidths)(model));
    let regression = Regression { model, group: 0, bandwidths, accuracy: Accuracy::Fastest };
    let columns = regression.predict(&Estimator::ALL, &[&curve_grid(scenario)]).columns;
    columns.into_iter().collect()
}
