//! Whether intervals and the model test keep their levels under matched sets and surveys.
//! `docs/calibration.md` has the figures.

use std::ops::RangeInclusive;
use std::sync::Arc;

use rand::RngExt;
use rand_distr::StandardNormal;

use crate::model::estimate::difference::{AdjustedDifferences, BalancedSmoothing, default_bandwidths};
use crate::model::estimate::model::{ChosenModel, Model};
use crate::model::fit::attributable::attributable_fraction;
use crate::model::fit::inference::betas;
use crate::model::resample::bands::p_value;
use crate::model::resample::difference_bands::{Support, agreement, difference_bands, overall_intervals};
use crate::model::resample::difference_draws::DifferenceSampler;
use crate::model::resample::model_test::ModelTest;
use crate::model::study::{Category, Groups, Measurement, Sampling, Sets, Study, Survey, Variable, Weights};
use crate::model::terms::basis::Basis;
use crate::model::tests::overall_and_curves;
use crate::numeric::gauss::{Accuracy, Cloud};
use crate::numeric::probability::{Random, random};
use crate::numeric::summary::grid;

/// How much higher the cases' response is, at equal x and z.
const GAP: f64 = 0.5;
const SHIFT_IN_X: f64 = 0.3;
const SLOPE: f64 = 0.5;
/// The probability that z is 1, for a case and for a control.
const EXPOSED: [f64; 2] = [0.6, 0.4];
/// The cases' standard deviation about their curve where the linear tilt fails. The controls' is 1.
const FALSE_SPREAD: f64 = 2.0;

/// How much to simulate.
#[derive(Clone, Copy)]
struct Plan {
    seed: u64,
    runs: u64,
    draws: u64,
}

/// Its seed is also the one on which to try out a change to the method.
const BRIEF: Plan = Plan { seed: 1, runs: 30, draws: 59 };
/// Its seed is for the published figures only. After a change that they prompted, they need a new one.
const FULL: Plan = Plan { seed: 15_004, runs: 1000, draws: 199 };

#[derive(Clone, Copy, Debug)]
enum Design {
    /// This many cases, and 400 controls.
    Independent(usize),
    /// This many sets, which take these numbers of cases and controls in turn.
    Matched(u32, &'static [[usize; 2]]),
    /// Strata, the clusters in each, and the people in each of those who might be sampled.
    Survey(u32, u32, usize),
}

const MIXED_SETS: Design = Design::Matched(120, &[[1, 1], [1, 2], [1, 4], [2, 3]]);
const FEW_PAIRS: Design = Design::Matched(60, &[[1, 1]]);
const TWO_CLUSTERS: Design = Design::Survey(15, 2, 80);
const SIX_CLUSTERS: Design = Design::Survey(10, 6, 40);

struct Person {
    group: usize,
    x: f64,
    z: bool,
    y: f64,
    /// A stratum and a cluster, or zero and a set.
    labels: [u32; 2],
    weight: f64,
}

fn normal(random: &mut Random) -> f64 {
    random.sample(StandardNormal)
}

impl Person {
    /// x = 0.3 case + `x_noise`, and y = x/2 + z + 0.5 case + `y_noise`.
    fn new(group: usize, [x_noise, y_noise]: [f64; 2], labels: [u32; 2], random: &mut Random) -> Self {
        let (case, z) = (f64::from(group == 0), random.random_bool(EXPOSED[group]));
        let x = SHIFT_IN_X * case + x_noise;
        Self { group, x, z, y: SLOPE * x + f64::from(z) + GAP * case + y_noise, labels, weight: 1.0 }
    }
}

/// β for x, y and z, when both noises are normal with variance 1.
fn true_betas() -> [f64; 3] {
    let log_odds = |probability: f64| (probability / (1.0 - probability)).ln();
    [SHIFT_IN_X - SLOPE * GAP, GAP, log_odds(EXPOSED[0]) - log_odds(EXPOSED[1]) - GAP]
}

/// A set's rows share a level of x and y, which is higher where the set has more controls. So it is a confounder.
fn matched_people(sets: u32, shapes: &[[usize; 2]], spreads: [f64; 2], random: &mut Random) -> Vec<Person> {
    let mut people = Vec::new();
    for (set, shape) in (0..sets).zip(shapes.iter().cycle()) {
        let level = 0.5 * (shape[1] as f64 - 2.0) + normal(random);
        for group in [0, 1] {
            for _ in 0..shape[group] {
                let noise = [0.5 * level + normal(random), level + spreads[group] * normal(random)];
                people.push(Person::new(group, noise, [0, set], random));
            }
        }
    }
    people
}

/// Clusters differ in their share of cases and in each group's x and y, with 10% of the variance between them.
/// Cases with a high response are three times as likely to be sampled, and so are people in every other stratum.
fn surveyed_people(
    clusters: Vec<[u32; 2]>,
    size: usize,
    spreads: [f64; 2],
    random: &mut Random,
) -> Vec<Person> {
    let mut people = Vec::new();
    for labels in clusters {
        let share_of_cases = random.random_range(0.15..0.45);
        let levels = [[0; 2]; 2].map(|of_group| of_group.map(|_| f64::sqrt(0.1) * normal(random)));
        for _ in 0..size {
            let group = usize::from(!random.random_bool(share_of_cases));
            let [x_noise, y_noise] = levels[group].map(|level| level + f64::sqrt(0.9) * normal(random));
            let person = Person::new(group, [x_noise, spreads[group] * y_noise], labels, random);
            let by_response = if group == 0 && person.y > 1.5 { 1.0 } else { 3.0 };
            let weight = by_response * if labels[0] % 2 == 0 { 1.0 } else { 3.0 };
            if random.random_bool(1.0 / weight) {
                people.push(Person { weight, ..person });
            }
        }
    }
    people
}

impl Design {
    fn fit(self, case_spread: f64, basis: Basis, random: &mut Random) -> ChosenModel {
        let spreads = [case_spread, 1.0];
        let mut clusters = Vec::new();
        let mut people = match self {
            Self::Independent(cases) => (0..cases + 400)
                .map(|row| {
                    Person::new(usize::from(row >= cases), [normal(random), normal(random)], [0; 2], random)
                })
                .collect(),
            Self::Matched(sets, shapes) => matched_people(sets, shapes, spreads, random),
            Self::Survey(strata, each, size) => {
                clusters.extend((0..strata * each).map(|cluster| [cluster / each, cluster]));
                surveyed_people(clusters.clone(), size, spreads, random)
            }
        };
        people.sort_by_key(|person| person.group);
        let column = |value: fn(&Person) -> f64| Vec::from_iter(people.iter().map(value));
        let x = Measurement { name: "x".into(), values: column(|person| person.x) };
        let y = Measurement { name: "y".into(), values: column(|person| person.y) };
        let codes = people.iter().map(|person| u16::from(person.z)).collect();
        let z = Category { name: "z".into(), levels: vec!["0".into(), "1".into()], baseline: 0, codes };

        let cases = people.partition_point(|person| person.group == 0);
        let mut study = Study::of_measurements(vec![x, y], Groups::of_sizes([cases, people.len() - cases]));
        study.adjustments = vec![Variable::Category(z)];
        let labels = Vec::from_iter(people.iter().map(|person| person.labels));
        if let Self::Survey(..) = self {
            study.sampling = Sampling::Survey(Survey::new(clusters, &labels));
            study.weights = Weights::survey(&column(|person| person.weight));
        } else if let Self::Matched(..) = self {
            study.sampling = Sampling::Matched(Sets::new(labels.iter().map(|labels| labels[1]).collect()));
        }
        Model::chosen(Arc::new(study), &super::choices(basis)).unwrap()
    }
}

fn holds([low, high]: [f64; 2], value: f64) -> bool {
    (low..=high).contains(&value)
}

fn is_rejected(model: &Model, draws: u64, random: &mut Random) -> bool {
    let test = ModelTest::new(model);
    let drawn: Vec<f64> = (0..draws).filter_map(|_| test.draw(model, random)).collect();
    p_value(model.distributions().statistic(), &drawn) <= 0.05
}

/// What a figure is the rate of.
#[derive(Clone, Copy, PartialEq)]
enum Rate {
    Coverage,
    FalseAlarm,
    /// It has no target.
    Reported,
}

/// Each figure's name and kind, and whether its event happens in one run.
fn events(design: Design, draws: u64, random: &mut Random) -> Vec<(&'static str, Rate, bool)> {
    let ChosenModel { model, odds_tilt, .. } = &design.fit(1.0, Basis::Auto, random);
    let inferred = betas(&model.study, odds_tilt).remove(0);
    let beta_holds = |column: usize| holds(inferred[column].interval, true_betas()[column]);

    let differences = AdjustedDifferences::new(model).unwrap();
    let sampler = DifferenceSampler::new(model, &differences);
    let (xs, bandwidths) = (grid([-1.5, 1.5], 7), &default_bandwidths(model));
    let targets = Cloud::new(&[&xs]);
    let smoothing = BalancedSmoothing::new(&targets, bandwidths, Accuracy::Fastest);
    let (curves, support) =
        (differences.curves(model, smoothing).curves, Support::new(model, &differences, &[&xs], bandwidths));
    let (overall_draws, curve_draws): (Vec<_>, Vec<_>) =
        (0..draws).map(|_| overall_and_curves(&sampler, model, smoothing, random)).unzip();
    let overall = overall_intervals(&model.study, &differences, &overall_draws);
    let overall = overall.map(|intervals| holds(intervals.unwrap().interval, GAP));
    let bands = difference_bands(&curves, &curve_draws, &support);
    let whole_band =
        bands.map(|bands| bands.unwrap().simultaneous.into_iter().flatten().all(|band| holds(band, GAP)));
    let disagree = agreement(&curves, &curve_draws, &support).unwrap() <= 0.05;

    let false_model = design.fit(FALSE_SPREAD, Basis::Linear, random).model;
    vec![
        ("β_x covers", Rate::Coverage, beta_holds(0)),
        ("β_y covers", Rate::Coverage, beta_holds(1)),
        ("β_z covers", Rate::Coverage, beta_holds(2)),
        ("direct difference covers", Rate::Coverage, overall.direct),
        ("pooled difference covers", Rate::Coverage, overall.pooled),
        ("true model rejected", Rate::FalseAlarm, is_rejected(model, draws, random)),
        ("false model rejected", Rate::Reported, is_rejected(&false_model, draws, random)),
        ("direct simultaneous band covers", Rate::Reported, whole_band.direct),
        ("pooled simultaneous band covers", Rate::Coverage, whole_band.pooled),
        ("said to disagree", Rate::Reported, disagree),
    ]
}

/// Prints every rate in per cent, and fails if one misses its target.
fn calibrate(design: Design, plan: Plan, coverage: RangeInclusive<f64>, most_alarms: f64) {
    let run = |run: u64| events(design, plan.draws, &mut random(plan.seed, &[run]));
    let runs: Vec<_> = (0..plan.runs).map(run).collect();
    let (mut report, mut misses) = (format!("{design:?}"), Vec::new());
    for (figure, &(name, kind, _)) in runs[0].iter().enumerate() {
        let rate = 100.0 * runs.iter().filter(|run| run[figure].2).count() as f64 / runs.len() as f64;
        report += &format!("\n  {name}: {rate:.1}%");
        if (kind == Rate::Coverage && !coverage.contains(&rate))
            || (kind == Rate::FalseAlarm && rate > most_alarms)
        {
            misses.push(name);
        }
    }
    println!("{report}");
    assert!(misses.is_empty(), "{design:?} misses its target in {misses:?}");
}

/// With 30 runs, a rate of 5% gives more than 5 events once in 300 times.
#[test]
fn a_brief_calibration_finds_no_gross_fault() {
    for design in [MIXED_SETS, TWO_CLUSTERS] {
        calibrate(design, BRIEF, 83.0..=100.0, 17.0);
    }
}

fn calibrate_fully(design: Design) {
    calibrate(design, FULL, 92.0..=97.0, 8.0);
}

#[test]
#[ignore = "takes minutes"]
fn mixed_sets_are_calibrated() {
    calibrate_fully(MIXED_SETS);
}

#[test]
#[ignore = "takes minutes"]
fn few_pairs_are_calibrated() {
    calibrate_fully(FEW_PAIRS);
}

#[test]
#[ignore = "takes minutes"]
fn strata_of_two_clusters_are_calibrated() {
    calibrate_fully(TWO_CLUSTERS);
}

#[test]
#[ignore = "takes minutes"]
fn strata_of_six_clusters_are_calibrated() {
    calibrate_fully(SIX_CLUSTERS);
}

fn check_attributable_fraction(seed: u64, runs: u64, target: RangeInclusive<f64>) {
    let truth = EXPOSED[0] * (1.0 - (-true_betas()[2]).exp());
    let designs = [
        Design::Independent(40),
        Design::Independent(400),
        FEW_PAIRS,
        MIXED_SETS,
        TWO_CLUSTERS,
        SIX_CLUSTERS,
    ];
    let rates = designs.map(|design| {
        let is_covered = |&run: &u64| {
            let ChosenModel { model, odds_tilt, .. } =
                design.fit(1.0, Basis::Linear, &mut random(seed, &[run]));
            holds(attributable_fraction(&model.study, &odds_tilt, 2, 0).unwrap().interval, truth)
        };
        (0..runs).filter(is_covered).count() as f64 / runs as f64
    });
    println!("The attributable fraction covers {rates:.3?} under {designs:?}");
    assert!(rates.iter().all(|rate| target.contains(rate)), "{rates:?}");
}

#[test]
#[ignore = "takes a minute"]
fn attributable_fraction_in_full() {
    check_attributable_fraction(FULL.seed, 2_000, 0.92..=0.97);
}

#[test]
fn attributable_fraction_in_brief() {
    check_attributable_fraction(BRIEF.seed, 100, 0.87..=1.0);
}
