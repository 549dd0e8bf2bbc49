//! The default curve's error over that of the cases' own rows. `docs/calibration.md` has the figures.

use std::sync::Arc;

use rand::RngExt;
use rand_distr::{Exp1, StandardNormal};

use crate::model::estimate::model::Model;
use crate::model::estimate::regression::{Estimator, Regression};
use crate::model::resample::model_test::no_basis_holds;
use crate::model::study::{Groups, Measurement, Sampling, Sets, Study, Survey, Weights};
use crate::model::terms::basis::Basis;
use crate::numeric::gauss::Accuracy;
use crate::numeric::probability::{Random, random};
use crate::numeric::summary::{quantile, slices, sorted};
use crate::simulation::scenario::Scenario;

/// For the published figures only. A change to the method is tried out on the seed 1.
const SEED: u64 = 29_001;
const TARGETS: usize = 200;

/// Each function is given 1 for a case and 0 for a control.
#[derive(Clone, Copy)]
struct Truth {
    name: &'static str,
    is_linear: bool,
    covariate: fn(f64, &mut Random) -> f64,
    mean: fn(f64, &[f64]) -> f64,
    noise: fn(f64, &mut Random) -> f64,
}

fn normal(random: &mut Random) -> f64 {
    random.sample(StandardNormal)
}

fn growth(x: f64) -> f64 {
    80.0 + 97.0 * (1.0 - (-(x / 10.0).powf(1.6)).exp())
}

const SHIFT: Truth = Truth {
    name: "A shift",
    is_linear: true,
    covariate: |case, random| 0.3 * case + normal(random),
    mean: |case, x| 0.5 * (x.iter().sum::<f64>() + case),
    noise: |_, random| normal(random),
};
const FALSE: Truth = Truth { is_linear: false, ..SHIFT };
const SKEWED: Truth = Truth {
    name: "A skewed response",
    noise: |case, random| {
        (1.0 + 0.4 * case) * (random.sample::<f64, _>(Exp1) + random.sample::<f64, _>(Exp1) - 2.0)
    },
    mean: |case, x| 0.5 * x[0] + 2.0 * (1.0 + 0.4 * case),
    ..SHIFT
};
const NARROWER: Truth = Truth {
    name: "Cases narrower in x",
    covariate: |case, random| 0.3 * case + (1.0 - 0.4 * case) * normal(random),
    ..FALSE
};
const SPREAD: Truth = Truth {
    name: "Cases twice as spread in y",
    noise: |case, random| (1.0 + case) * normal(random),
    ..FALSE
};
const GROWTH: Truth = Truth {
    name: "Growth, with a gap of −5",
    covariate: |_, random| random.random_range(2.0..30.0),
    mean: |case, x| growth(x[0]) - 5.0 * case,
    noise: |_, random| 6.0 * normal(random),
    ..FALSE
};
const STUNTED: Truth = Truth {
    name: "Growth, with cases 8% lower",
    mean: |case, x| growth(x[0]) * (1.0 - 0.08 * case),
    ..GROWTH
};
const CROSSING: Truth = Truth {
    name: "Lines or planes that cross",
    mean: |case, x| (0.5 - case) * x[0] + 0.5 * x[1..].iter().sum::<f64>(),
    ..FALSE
};
const SINE: Truth = Truth {
    name: "A gap of 1 on a sine",
    mean: |case, x| 2.0 * (1.5 * x[0]).sin() + 0.5 * x[1] + case,
    ..FALSE
};
const PRODUCT: Truth = Truth { name: "A gap of 1 on x₁x₂", mean: |case, x| x[0] * x[1] + case, ..FALSE };
const BENT: Truth =
    Truth { name: "Only the cases bend", mean: |case, x| 0.5 * (x[0] + x[1] + case * x[0] * x[0]), ..FALSE };

#[derive(Clone, Copy, Debug, PartialEq)]
enum Design {
    /// Cases and controls.
    Independent([usize; 2]),
    /// Sets of a case and two controls, which share a level of the response.
    Matched(usize),
    /// The same, where they share the first covariate too.
    MatchedOnX(usize),
    /// Strata, and the clusters in each. There are 150 cases and 450 controls, with weights of 1 and 3.
    Survey(usize, usize),
}

impl Truth {
    fn draw(&self, covariates: usize, design: Design, random: &mut Random) -> Study {
        let (sizes, units) = match design {
            Design::Independent(sizes) => (sizes, 1),
            Design::Matched(sets) | Design::MatchedOnX(sets) => ([sets, 2 * sets], sets),
            Design::Survey(strata, clusters) => ([150, 450], strata * clusters),
        };
        // What a set's or a cluster's rows share.
        let level = if units == 1 { 0.0 } else { 1.0 / 3.0 };
        let shared = Vec::from_iter(
            (0..units).map(|_| [(self.covariate)(1.0, random), level * (self.noise)(0.0, random)]),
        );
        let (mut columns, mut labels) = (vec![Vec::new(); covariates + 1], Vec::new());
        for (case, size) in [1.0, 0.0].into_iter().zip(sizes) {
            for unit in (0..units).cycle().take(size) {
                let mut row = Vec::from_iter((0..covariates).map(|_| (self.covariate)(case, random)));
                if matches!(design, Design::MatchedOnX(_)) {
                    row[0] = shared[unit][0];
                }
                row.push((self.mean)(case, &row) + shared[unit][1] + (self.noise)(case, random));
                columns.iter_mut().zip(row).for_each(|(column, value)| column.push(value));
                labels.push(unit as u32);
            }
        }
        let measurement = |(number, values)| Measurement { name: format!("v{number}"), values };
        let mut study = Study::of_measurements(
            columns.into_iter().enumerate().map(measurement).collect(),
            Groups::of_sizes(sizes),
        );
        match design {
            Design::Independent(_) => {}
            Design::Matched(_) | Design::MatchedOnX(_) => {
                study.sampling = Sampling::Matched(Sets::new(labels))
            }
            Design::Survey(_, clusters) => {
                let labels =
                    Vec::from_iter(labels.iter().map(|&cluster| [cluster / clusters as u32, cluster]));
                study.weights = Weights::survey(&Vec::from_iter(
                    labels.iter().map(|&[stratum, _]| f64::from(1 + 2 * (stratum % 2))),
                ));
                study.sampling = Sampling::Survey(Survey::new([], &labels));
            }
        }
        study
    }

    fn errors(&self, covariates: usize, design: Design, seed: u64, runs: u64) -> Errors {
        let cases = self.draw(covariates, Design::Independent([10 * TARGETS, 0]), &mut random(0, &[]));
        let draw = |run| self.draw(covariates, design, &mut random(seed, &[run]));
        let name = format!("{}, {covariates} covariates, {design:?}", self.name);
        Errors::of(&name, &cases, &|x| (self.mean)(1.0, x), (0..runs).map(draw))
    }
}

/// Root mean squared errors, over that of the own rows' Nadaraya-Watson curve at the same bandwidths.
struct Errors {
    linear: f64,
    default: f64,
}

impl Errors {
    /// They are taken at some of these `cases` that lie in the middle 90% of every covariate.
    fn of(
        name: &str,
        cases: &Study,
        truth: &dyn Fn(&[f64]) -> f64,
        studies: impl Iterator<Item = Study>,
    ) -> Self {
        let columns = cases.covariates_at(cases.rows(0));
        let ranges = Vec::from_iter(
            columns.iter().map(|xs| [0.05, 0.95].map(|level| quantile(&sorted(xs.to_vec()), level))),
        );
        let is_central = |&row: &usize| {
            columns.iter().zip(&ranges).all(|(xs, [low, high])| (low..=high).contains(&&xs[row]))
        };
        let rows = Vec::from_iter(cases.rows(0).filter(is_central).take(TARGETS));
        let at = Vec::from_iter(columns.iter().map(|xs| Vec::from_iter(rows.iter().map(|&row| xs[row]))));
        let truth = Vec::from_iter(rows.iter().map(|&row| truth(&cases.point(row)[..columns.len()])));
        let squares = |model: &Model, estimator: Estimator| {
            let regression =
                Regression { model, group: 0, bandwidths: model.amise(0), accuracy: Accuracy::Fastest };
            let curve = regression.predict(&[estimator], &slices(&at)).columns.remove(0).unwrap();
            curve.iter().zip(&truth).map(|(found, truth)| (found - truth).powi(2)).sum::<f64>()
        };
        let (mut totals, mut taken) = ([0.0; 4], [0; 4]);
        for study in studies.map(Arc::new) {
            let fit = |basis| Model::chosen(study.clone(), &super::choices(basis)).unwrap();
            let (linear, chosen) = (fit(Basis::Linear).model, fit(Basis::Auto));
            let ladder = chosen.ladder.unwrap();
            let is_own = no_basis_holds(&chosen.model, &ladder.largest);
            let own = squares(&chosen.model, Estimator::NadarayaWatson);
            let default = if is_own { own } else { squares(&chosen.model, Estimator::Integral) };
            let run = [
                squares(&linear, Estimator::Integral),
                squares(&linear, Estimator::NadarayaWatson),
                default,
                own,
            ];
            totals.iter_mut().zip(run).for_each(|(total, squares)| *total += squares);
            let rung =
                [Basis::Linear, Basis::Spline].iter().position(|basis| *basis == ladder.basis).unwrap_or(2);
            taken[if is_own { 3 } else { rung }] += 1;
        }
        let [linear, default] = [0, 2].map(|at| (totals[at] / totals[at + 1]).sqrt());
        println!(
            "{name}: linear {linear:.2}, default {default:.2}; linear, spline, flexible, own rows {taken:?}"
        );
        Self { linear, default }
    }

    fn of_simulation(number: usize, seed: u64, runs: u64) -> Self {
        let mut scenario = Scenario::numbered(number).unwrap();
        let studies = Vec::from_iter((0..runs).map(|run| scenario.draw(seed, run)));
        scenario.groups[0].size = 10 * TARGETS;
        let truth = |x: &[f64]| scenario.curve(0, x[0]).unwrap();
        Self::of(&format!("Simulation {number}"), &scenario.draw(0, 0), &truth, studies.into_iter())
    }

    fn meets_its_target(&self, is_linear: bool) -> bool {
        self.default <= if is_linear { 0.9 } else { 1.1 }
    }
}

fn check(truths: &[Truth], covariates: usize, designs: &[Design]) -> bool {
    let pairs = truths.iter().flat_map(|truth| designs.iter().map(move |&design| (truth, design)));
    let is_missed = |&(truth, design): &(&Truth, _)| {
        !truth.errors(covariates, design, SEED, 200).meets_its_target(truth.is_linear)
    };
    pairs.filter(is_missed).count() == 0
}

#[test]
#[ignore = "takes a minute"]
fn one_covariate_in_full() {
    let simulations = [1, 2, 5, 3, 4]
        .map(|number| Errors::of_simulation(number, SEED, 200).meets_its_target(![3, 4].contains(&number)));
    assert!(check(
        &[SKEWED, NARROWER, SPREAD, GROWTH, CROSSING, STUNTED],
        1,
        &[Design::Independent([150, 400])]
    ));
    assert_eq!(simulations, [true; 5]);
}

#[test]
#[ignore = "takes minutes"]
fn more_covariates_in_full() {
    let sizes = [[40, 400], [200, 400], [1_000, 2_000]].map(Design::Independent);
    assert_eq!(
        [2, 3].map(|covariates| check(&[SHIFT, SINE, PRODUCT, CROSSING, BENT], covariates, &sizes)),
        [true; 2]
    );
}

#[test]
#[ignore = "takes minutes"]
fn designs_in_full() {
    let designs =
        [Design::Matched(150), Design::MatchedOnX(150), Design::Survey(15, 2), Design::Survey(10, 6)];
    let one = check(&[SHIFT, SPREAD, GROWTH, CROSSING, STUNTED], 1, &designs);
    assert!(check(&[SHIFT, SINE, CROSSING, BENT], 2, &designs) && one);
}

#[test]
fn the_default_curve_gains_where_the_linear_tilt_holds_and_does_not_lose_where_it_fails() {
    let errors = |truth: Truth| truth.errors(1, Design::Independent([150, 400]), 1, 20);
    assert!(errors(SHIFT).meets_its_target(true));
    for errors in [STUNTED, CROSSING].map(errors) {
        assert!(errors.meets_its_target(false) && errors.linear > 1.5);
    }
}
