//! Whether the differences' intervals, bands and tests keep their levels. `docs/calibration.md` has the figures.

use std::ops::RangeInclusive;
use std::rc::Rc;
use std::sync::Arc;

use crate::model::estimate::balance::overlap;
use crate::model::estimate::difference::{AdjustedDifferences, BalancedSmoothing, Both, default_bandwidths};
use crate::model::estimate::model::Model;
use crate::model::fit::curvature::{CURVATURE_LEVEL, curvature};
use crate::model::resample::difference_bands::{Support, agreement, difference_bands, overall_intervals};
use crate::model::resample::difference_draws::DifferenceSampler;
use crate::model::terms::basis::Basis;
use crate::model::tests::overall_and_curves;
use crate::numeric::gauss::{Accuracy, Cloud};
use crate::numeric::probability::random;
use crate::numeric::summary::{bulk_range, extent, grid, mean, quantile, sorted};
use crate::simulation::scenario::Scenario;

const POINTS: usize = 81;
const PLACES: usize = 9;

/// How much to simulate.
#[derive(Clone, Copy)]
struct Plan {
    seed: u64,
    runs: u64,
    draws: u64,
}

/// Its seed is also the one on which to try out a change to the method.
const BRIEF: Plan = Plan { seed: 1, runs: 40, draws: 99 };
/// Its seed is for the published figures only. After a change that they prompted, they need a new one.
const FULL: Plan = Plan { seed: 7_004, runs: 500, draws: 199 };
/// Simulation 7 raises the most false alarms, and 500 runs could not tell their rate from its limit.
const LONGER: Plan = Plan { runs: 2_000, ..FULL };

fn simulation(number: usize) -> Scenario {
    Scenario::numbered(number).unwrap()
}

fn with_sizes(mut scenario: Scenario, sizes: [usize; 2]) -> Scenario {
    scenario.groups.iter_mut().zip(sizes).for_each(|(group, size)| group.size = size);
    scenario
}

fn fit(scenario: &Scenario, basis: &Basis, seed: u64, run: u64) -> Rc<Model> {
    Model::chosen(Arc::new(scenario.draw(seed, run)), &super::choices(basis.clone())).unwrap().model
}

/// The central 80% of x, with both groups weighted equally.
fn central_range(scenario: Scenario) -> [f64; 2] {
    let xs = sorted(with_sizes(scenario, [200_000; 2]).draw(0, 0).column(0).to_vec());
    [0.1, 0.9].map(|level| quantile(&xs, level))
}

fn holds([low, high]: [f64; 2], value: f64) -> bool {
    (low..=high).contains(&value)
}

/// How one estimator did in one run.
struct Outcome {
    overall_error: f64,
    overall_holds: bool,
    /// At each place.
    errors: Vec<f64>,
    /// At each place. No band is a miss.
    pointwise_holds: Vec<bool>,
    /// Wherever the band is drawn.
    simultaneous_holds: bool,
}

struct Run {
    outcomes: Both<Outcome>,
    called_different: bool,
    overlap_is_too_little: bool,
}

/// The analysis as the page makes it.
fn analyse(
    scenario: &Scenario,
    basis: &Basis,
    places: &[f64],
    Plan { seed, draws, .. }: Plan,
    run: u64,
) -> Run {
    let model = &fit(scenario, basis, seed, run);
    let differences = AdjustedDifferences::new(model).unwrap();
    let sampler = DifferenceSampler::new(model, &differences);
    let (xs, bandwidths) = (grid(bulk_range(model.study.column(0)), POINTS), &default_bandwidths(model));
    let targets = Cloud::new(&[&xs]);
    let smoothing = BalancedSmoothing::new(&targets, bandwidths, Accuracy::Fastest);
    let (curves, support) =
        (differences.curves(model, smoothing).curves, Support::new(model, &differences, &[&xs], bandwidths));
    let draw = |draw: u64| overall_and_curves(&sampler, model, smoothing, &mut random(seed, &[run, draw]));
    let (overall_draws, draws): (Vec<_>, Vec<_>) = (0..draws).map(draw).unzip();
    let intervals =
        overall_intervals(&model.study, &differences, &overall_draws).map(|intervals| intervals.unwrap());
    let bands = difference_bands(&curves, &draws, &support).map(Option::unwrap);

    let (overall, truth) =
        (scenario.overall_gap().unwrap(), Vec::from_iter(xs.iter().map(|&x| scenario.gap(x).unwrap())));
    let nearest = |x: &f64| (((x - xs[0]) / (xs[1] - xs[0])).round() as usize).min(POINTS - 1);
    let outcomes = intervals.zip(bands).zip(curves.as_ref()).map(|((interval, bands), curves)| {
        let (gap, places) = (curves.difference(), places.iter().map(nearest));
        let holds_at = |band: &[Option<[f64; 2]>], at: usize| band[at].map(|band| holds(band, truth[at]));
        Outcome {
            overall_error: interval.estimate - overall,
            overall_holds: holds(interval.interval, overall),
            errors: places.clone().map(|at| gap[at] - truth[at]).collect(),
            pointwise_holds: places.map(|at| holds_at(&bands.pointwise, at) == Some(true)).collect(),
            simultaneous_holds: (0..POINTS).all(|at| holds_at(&bands.simultaneous, at) != Some(false)),
        }
    });
    Run {
        outcomes,
        called_different: agreement(&curves, &draws, &support).unwrap() <= 0.05,
        overlap_is_too_little: overlap(&model.study, &differences).iter().any(|group| group.is_too_little),
    }
}

fn share<T>(runs: &[T], happened: impl Fn(&T) -> bool) -> f64 {
    runs.iter().filter(|run| happened(run)).count() as f64 / runs.len() as f64
}

/// One estimator over all the runs.
#[derive(Debug)]
struct Coverage {
    overall_bias: f64,
    overall: f64,
    largest_bias: f64,
    /// At each place.
    pointwise: Vec<f64>,
    simultaneous: f64,
}

impl Coverage {
    fn of(outcomes: &[&Outcome]) -> Self {
        let bias = |place: usize| mean(&Vec::from_iter(outcomes.iter().map(|run| run.errors[place])));
        Self {
            overall_bias: mean(&Vec::from_iter(outcomes.iter().map(|run| run.overall_error))),
            overall: share(outcomes, |run| run.overall_holds),
            largest_bias: (0..PLACES).map(|place| bias(place).abs()).fold(0.0, f64::max),
            pointwise: (0..PLACES).map(|place| share(outcomes, |run| run.pointwise_holds[place])).collect(),
            simultaneous: share(outcomes, |run| run.simultaneous_holds),
        }
    }

    fn print(&self, name: &str) {
        let Self { overall_bias, overall, largest_bias, pointwise, simultaneous } = self;
        let range = extent(pointwise.iter().copied());
        println!(
            "  {name}: overall bias {overall_bias:.3}, covers {overall:.3}; largest bias on the curve \
             {largest_bias:.3}, pointwise {range:.3?}, simultaneous {simultaneous:.3}"
        );
    }
}

struct Figures {
    coverage: Both<Coverage>,
    called_different: f64,
    too_little_overlap: f64,
}

fn measure(name: &str, scenario: Scenario, basis: &Basis, plan: Plan) -> Figures {
    let places = grid(central_range(scenario), PLACES);
    let runs = Vec::from_iter((0..plan.runs).map(|run| analyse(&scenario, basis, &places, plan, run)));
    let (pooled, direct) = runs.iter().map(|run| (&run.outcomes.pooled, &run.outcomes.direct)).unzip();
    let coverage = Both::<Vec<_>> { pooled, direct }.map(|outcomes| Coverage::of(&outcomes));
    let called_different = share(&runs, |run| run.called_different);
    let too_little_overlap = share(&runs, |run| run.overlap_is_too_little);
    println!(
        "{name}, {basis:?}: called different {called_different:.3}, too little overlap {too_little_overlap:.3}"
    );
    coverage.pooled.print("pooled");
    coverage.direct.print("direct");
    Figures { coverage, called_different, too_little_overlap }
}

/// Gathers the missed targets, so that one miss does not hide the later figures.
#[derive(Default)]
struct Targets(Vec<String>);

impl Targets {
    fn check(&mut self, name: &str, what: &str, figures: &[f64], target: RangeInclusive<f64>) {
        if figures.iter().any(|figure| !target.contains(figure)) {
            self.0.push(format!("{name}, {what}: {figures:.3?}, target {target:?}"));
        }
    }

    fn finish(self) {
        assert!(self.0.is_empty(), "missed: {:#?}", self.0);
    }
}

/// The four truths, each with whether its linear tilt holds.
const TRUTHS: [(usize, bool); 4] = [(2, true), (5, true), (7, true), (6, false)];

#[test]
#[ignore = "takes minutes"]
fn linear_basis_in_full() {
    let mut targets = Targets::default();
    for (number, linear_holds) in TRUTHS {
        let name = &format!("Simulation {number}");
        let figures =
            measure(name, simulation(number), &Basis::Linear, if number == 7 { LONGER } else { FULL });
        let Both { pooled, direct } = figures.coverage;
        targets.check(name, "direct interval", &[direct.overall], 0.92..=0.97);
        targets.check(name, "direct band", &direct.pointwise, 0.89..=1.0);
        targets.check(name, "too little overlap", &[figures.too_little_overlap], 0.0..=0.0);
        if linear_holds {
            targets.check(name, "pooled simultaneous band", &[pooled.simultaneous], 0.92..=1.0);
            targets.check(name, "pooled band", &pooled.pointwise, 0.9..=1.0);
            targets.check(name, "called different", &[figures.called_different], 0.0..=0.09);
        } else {
            targets.check(name, "called different", &[figures.called_different], 0.9..=1.0);
        }
    }
    targets.finish();
}

/// The ladder is climbed afresh in every run, so these rates include the choice.
#[test]
#[ignore = "takes minutes"]
fn automatic_basis_in_full() {
    let (mut targets, mut crossing) = (Targets::default(), simulation(2));
    crossing.groups[0].correlation = -0.3;
    let named = TRUTHS.map(|(number, _)| (format!("Simulation {number}"), simulation(number)));
    let others = [("40 cases".into(), with_sizes(simulation(2), [40, 400])), ("Crossing".into(), crossing)];
    for (name, scenario) in named.into_iter().chain(others) {
        let Both { pooled, direct } = measure(&name, scenario, &Basis::Auto, LONGER).coverage;
        for (estimator, Coverage { overall, pointwise, simultaneous, .. }) in
            [("pooled", pooled), ("direct", direct)]
        {
            targets.check(&name, estimator, &[overall, mean(&pointwise), simultaneous], 0.92..=0.97);
        }
    }
    targets.finish();
}

#[test]
#[ignore = "takes minutes"]
fn equal_groups_in_full() {
    let mut targets = Targets::default();
    for sizes in [[40, 30], [200, 200]] {
        let name = &format!("Equal groups of {sizes:?}");
        let figures = measure(name, with_sizes(simulation(1), sizes), &Basis::Linear, FULL);
        let Both { pooled, direct } = figures.coverage.map(|coverage| 1.0 - coverage.simultaneous);
        targets.check(name, "band leaves zero", &[pooled, direct], 0.0..=0.08);
        targets.check(name, "called different", &[figures.called_different], 0.0..=0.09);
    }
    targets.finish();
}

/// With 40 runs a rate has a standard error of 3 or 4 points, so these catch only what is plainly wrong.
#[test]
fn gaps_in_brief() {
    let mut targets = Targets::default();
    for (number, linear_holds) in TRUTHS {
        let name = &format!("Simulation {number}");
        let figures = measure(name, simulation(number), &Basis::Linear, BRIEF);
        let Both { pooled, direct } = figures.coverage;
        targets.check(
            name,
            "direct",
            &[direct.overall, mean(&direct.pointwise), direct.simultaneous],
            0.8..=1.0,
        );
        targets.check(name, "too little overlap", &[figures.too_little_overlap], 0.0..=0.0);
        let (covered, different) = if linear_holds { (0.8..=1.0, 0.0..=0.2) } else { (0.0..=0.2, 0.8..=1.0) };
        targets.check(name, "pooled band", &[mean(&pooled.pointwise)], covered);
        targets.check(name, "called different", &[figures.called_different], different);
    }
    targets.finish();
}

/// How often the linear basis fails the test of curvature, at its own level and at 5%.
fn curvature_rates(number: usize, seed: u64, runs: u64) -> [f64; 2] {
    let p_values = Vec::from_iter((0..runs).map(|run| {
        let model = fit(&simulation(number), &Basis::Linear, seed, run);
        curvature(&model.study, &model.tilt).map(|curvature| curvature.test.p_value)
    }));
    let rates = [CURVATURE_LEVEL, 0.05].map(|level| share(&p_values, |p| p.is_some_and(|p| p < level)));
    println!(
        "Simulation {number}, curvature at 1% and 5%: {rates:.4?}, no test {:.4}",
        share(&p_values, Option::is_none)
    );
    rates
}

fn check_curvature(seed: u64, runs: u64, size: RangeInclusive<f64>) {
    let mut targets = Targets::default();
    for (number, linear_holds) in [(1, true)].into_iter().chain(TRUTHS) {
        let target = if linear_holds { size.clone() } else { 0.9..=1.0 };
        targets.check(
            &format!("Simulation {number}"),
            "basis fails",
            &curvature_rates(number, seed, runs)[..1],
            target,
        );
    }
    targets.finish();
}

#[test]
#[ignore = "takes a minute"]
fn curvature_in_full() {
    check_curvature(FULL.seed, 5_000, 0.005..=0.02);
}

#[test]
fn curvature_in_brief() {
    check_curvature(BRIEF.seed, 200, 0.0..=0.04);
}
