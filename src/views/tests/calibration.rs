//! Whether the tilt's test and intervals keep their promises on simulated data. `docs/calibration.md` has the figures.

use std::ops::RangeInclusive;

use super::*;
use crate::model::fit::inference::wald;
use crate::numeric::summary::mean;
use crate::results::goodness;
use crate::settings::Data;
use crate::simulation::experiment::{CONTROL_RATIOS, density_errors, fit_run, table_entries};
use crate::simulation::scenario::Scenario;
use crate::simulation::tests::PAPERS_METHOD;

const DRAWS: usize = 199;

fn simulation(number: usize) -> Scenario {
    Scenario::numbered(number).unwrap()
}

/// The mean of each of a run's figures.
fn means(runs: usize, run: impl Fn(usize) -> Vec<f64>) -> Vec<f64> {
    let all: Vec<_> = (0..runs).map(run).collect();
    (0..all[0].len()).map(|figure| mean(&Vec::from_iter(all.iter().map(|run| run[figure])))).collect()
}

/// As on the page with the seed `run + 1`, after the job has ended.
fn finished(scenario: Scenario, run: usize, kind: JobKind) -> (Engine, Settings) {
    let data = Data { simulation: Some(scenario), ..Data::default() };
    let settings =
        Settings { data, seed: run as u64 + 1, draws: DRAWS, ..Settings::default() }.never_automatic();
    let mut engine = Engine::default();
    run_job(&mut engine, &settings, kind);
    (engine, settings)
}

fn holds([low, high]: [f64; 2], value: f64) -> bool {
    (low..=high).contains(&value)
}

fn rejection_rate(number: usize, runs: usize) -> f64 {
    means(runs, |run| {
        let (mut engine, settings) = finished(simulation(number), run, JobKind::ModelTest);
        let analysis = engine.analysis(&settings).unwrap();
        vec![f64::from(goodness::model_test(&analysis).final_output().unwrap().rejects())]
    })[0]
}

/// Of α, β_x and β_y.
fn tilt_coverage(number: usize, runs: usize) -> Vec<f64> {
    let scenario = simulation(number);
    means(runs, |run| {
        let model = fit_run(&scenario, 1, run).unwrap();
        let pairs =
            model.tilt.alphas.iter().flatten().chain(&model.tilt.betas[0]).zip(scenario.tilt().unwrap());
        pairs
            .map(|(estimate, truth)| f64::from(holds(wald(&model.tilt, *estimate).interval, truth)))
            .collect()
    })
}

/// Prints each figure beside its target, and fails at the end if any missed.
#[derive(Default)]
struct Targets(Vec<String>);

impl Targets {
    fn check(&mut self, what: &str, figures: &[f64], target: RangeInclusive<f64>) {
        let line = format!("{what}: {figures:.4?}, target {target:.3?}");
        println!("{line}");
        self.0.extend(figures.iter().any(|figure| !target.contains(figure)).then_some(line));
    }

    /// Against the means of 500 runs of an independent NumPy implementation: R²_3, then R²_{.05,2}.
    fn measures_of_fit(&mut self, runs: usize) {
        let expected = [
            [0.637, 0.594, 1.0, 1.0],
            [0.595, 0.595, 1.0, 1.0],
            [0.144, 0.144, 0.69, 0.64],
            [0.055, 0.055, 0.49, 0.007],
        ];
        for (expected, number) in expected.into_iter().zip(1..) {
            let found = means(runs, |run| {
                let model = fit_run(&simulation(number), 1, run).unwrap();
                let [cases, controls] = [0, 1].map(|group| table_entries(&model, group, false));
                vec![cases.r2_3, controls.r2_3, cases.r2_alpha_k, controls.r2_alpha_k]
            });
            for (at, (name, room)) in [("R²_3", 0.015), ("R²_{.05,2}", 0.06)].into_iter().enumerate() {
                for (at, group) in [(2 * at, "cases"), (2 * at + 1, "controls")] {
                    let target = expected[at] - room..=expected[at] + room;
                    self.check(&format!("Simulation {number}, {name}, {group}"), &[found[at]], target);
                }
            }
        }
    }

    fn pooling(&mut self, runs: usize) {
        let errors = means(runs, |run| {
            let errors = density_errors(&simulation(2), &PAPERS_METHOD, 1, run).unwrap();
            [errors.pooled, vec![errors.single]].concat()
        });
        let (pooled, single) = errors.split_at(CONTROL_RATIOS.len());
        let shares = Vec::from_iter(pooled.iter().map(|error| error / single[0]));
        self.check(&format!("Pooled error over the single sample's {:.5}", single[0]), &shares, 0.0..=1.0);
        assert!(shares.is_sorted_by(|fewer, more| more < fewer), "more controls must help");
    }

    fn finish(self) {
        assert!(self.0.is_empty(), "missed: {:#?}", self.0);
    }
}

#[test]
#[ignore = "takes minutes"]
fn in_full() {
    const RUNS: usize = 500;
    let mut targets = Targets::default();
    for number in 1..=4 {
        let target = if number <= 2 { 0.02..=0.08 } else { 0.9..=1.0 };
        targets.check(
            &format!("Simulation {number}, model rejected"),
            &[rejection_rate(number, RUNS)],
            target,
        );
    }
    for number in [1, 2] {
        targets.check(
            &format!("Simulation {number}, β covered"),
            &tilt_coverage(number, 5000)[1..],
            0.93..=0.97,
        );
    }
    targets.check("Simulation 2, α covered", &tilt_coverage(2, 5000)[..1], 0.93..=0.97);
    targets.measures_of_fit(RUNS);
    targets.pooling(RUNS);
    targets.finish();
}

/// With few runs, each target is widened by about two standard errors.
#[test]
fn resampling_in_brief() {
    let mut targets = Targets::default();
    targets.check("True model rejected", &[rejection_rate(1, 100)], 0.01..=0.12);
    targets.check("Wrong models rejected", &[3, 4].map(|number| rejection_rate(number, 5)), 0.8..=1.0);
    targets.finish();
}

#[test]
fn estimates_in_brief() {
    let mut targets = Targets::default();
    targets.check("α and β covered", &tilt_coverage(2, 1000), 0.93..=0.97);
    targets.measures_of_fit(200);
    targets.pooling(10);
    targets.finish();
}
