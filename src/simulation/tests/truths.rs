//! The growth and confounded truths, and every simulation's true gap.

use super::PAPERS_METHOD;
use crate::model::tests::assert_near;
use crate::numeric::summary::{deviation, dot, extent, grid, mean};
use crate::simulation::experiment::{curves, density_errors, fit_run};
use crate::simulation::scenario::{Confounded, Growth, Scenario, Truth};

const ROWS: usize = 40_000;

fn simulation(number: usize) -> Scenario {
    Scenario::numbered(number).unwrap()
}

fn large(mut scenario: Scenario) -> Scenario {
    scenario.groups.iter_mut().for_each(|group| group.size = ROWS);
    scenario
}

/// The mean and the standard deviation, each within four standard errors.
#[track_caller]
fn assert_moments(values: &[f64], centre: f64, spread: f64) {
    let (found, room) = ([mean(values), deviation(values)], 4.0 * spread / (values.len() as f64).sqrt());
    assert!((found[0] - centre).abs() < room && (found[1] - spread).abs() < room, "{found:?}");
}

#[test]
fn every_simulation_has_a_title() {
    let numbers = Vec::from_iter((0..10).filter(|&number| Scenario::numbered(number).is_some()));
    assert_eq!(numbers, Vec::from_iter(1..=Scenario::TITLES.len()));
}

#[test]
fn growth_rows_have_their_stated_distribution() {
    let scenario = large(simulation(6));
    let study = scenario.draw(1, 0);
    for (group, gap) in [(0, -5.0), (1, 0.0)] {
        let height = |x: f64| gap + 177.0 - 97.0 * (-(0.1 * x).powf(1.6)).exp();
        let (xs, ys) = (study.values(group, 0), study.values(group, 1));
        assert_near(&extent(xs.iter().copied()), &[2.0, 30.0], 1e-3);
        assert_moments(xs, 16.0, 28.0 / 12_f64.sqrt());
        assert_moments(&Vec::from_iter(xs.iter().zip(ys).map(|(&x, y)| y - height(x))), 0.0, 6.0);
        assert_near(&[scenario.curve(group, 7.0).unwrap()], &[height(7.0)], 1e-14);
        let one_deviation_up = scenario.density(group, [7.0, height(7.0) + 6.0]);
        assert_near(&[one_deviation_up], &[0.241_970_724_5 / 6.0 / 28.0], 1e-9);
        assert_eq!((scenario.curve(group, 1.0), scenario.density(group, [31.0, 177.0])), (None, 0.0));
    }
}

#[test]
fn confounded_rows_have_their_stated_distribution() {
    let study = large(simulation(7)).draw(1, 0);
    assert_eq!(study.category(2).unwrap().levels, ["no", "yes"]);
    for (group, shift, probability) in [(0, 0.5, 0.7), (1, 0.0, 0.3)] {
        let noise = |row: usize| dot(&study.point(row), &[-0.5, 1.0, -2.0]);
        assert_moments(study.values(group, 0), shift, 1.0);
        assert_moments(&study.numbers(2)[study.rows(group)], probability, 0.21_f64.sqrt());
        assert_moments(&Vec::from_iter(study.rows(group).map(noise)), shift, 1.0);
    }
}

#[test]
fn marginal_densities_are_integrals_of_the_joint_one() {
    for (number, point, ranges) in
        [(6, [9.0, 150.0], [[2.0, 30.0], [0.0, 300.0]]), (7, [0.7, 1.5], [[-15.0, 15.0]; 2])]
    {
        for (group, variable) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
            let (scenario, others) = (simulation(number), grid(ranges[1 - variable], 100_001));
            let density = |&other: &f64| {
                let mut point = point;
                point[1 - variable] = other;
                scenario.density(group, point)
            };
            let expected = others.iter().map(density).sum::<f64>() * (others[1] - others[0]);
            assert_near(&[scenario.marginal_density(group, variable, point[variable])], &[expected], 1e-5);
        }
    }
}

#[test]
fn the_fitted_tilt_tends_to_the_confounded_truths() {
    for (gap, confounding) in [(0.5, 0.4), (-1.0, -0.8)] {
        let confounded = Confounded { gap, confounding, unadjusted: false };
        let scenario = large(Scenario { truth: Truth::Confounded(confounded), ..simulation(7) });
        let tilt = fit_run(&scenario, 1, 0).unwrap().tilt;
        let estimates = tilt.alphas.iter().flatten().chain(&tilt.betas[0]);
        for (estimate, truth) in estimates.zip(confounded.tilt()) {
            assert!(
                (estimate.value - truth).abs() < 4.0 * estimate.standard_error,
                "{estimate:?} against {truth}"
            );
        }
        assert_eq!(scenario.tilt().unwrap(), confounded.tilt()[..3]);
    }
}

#[test]
fn growth_has_a_linear_tilt_only_without_a_gap() {
    let level = Scenario { truth: Truth::Growth(Growth { gap: 0.0 }), ..simulation(6) };
    assert_eq!([simulation(6).tilt(), level.tilt()], [None, Some([0.0; 3])]);
}

#[test]
fn true_gaps_match_closed_forms() {
    for (number, gap) in [(1, 0.0), (2, -2.0 / 3.0), (5, 0.0), (6, -5.0), (7, 0.5)] {
        let scenario = simulation(number);
        for found in [scenario.gap(2.5), scenario.gap(4.0), scenario.overall_gap()] {
            assert!((found.unwrap() - gap).abs() < 1e-12, "simulation {number}: {found:?}");
        }
    }
    // Equal sizes and spreads centre the balanced density halfway between the groups, and this gap is a line.
    let mut crossing = simulation(2);
    crossing.groups[0].correlation = -0.3;
    assert_near(&[crossing.overall_gap().unwrap()], &[crossing.gap(0.5).unwrap()], 1e-9);
    assert_eq!((simulation(3).overall_gap(), simulation(4).gap(7.0)), (None, None));
    // The triangle's curve stays between 0 and 4, and the Cauchy's is zero.
    assert!((-4.0..0.0).contains(&simulation(4).overall_gap().unwrap()));
}

#[test]
fn the_experiments_run_on_the_new_truths() {
    for scenario in [6, 7].map(simulation) {
        assert!(
            curves(&scenario, &PAPERS_METHOD, 1, 0).unwrap().concat().iter().all(|value| value.is_finite())
        );
        let errors = density_errors(&scenario, &PAPERS_METHOD, 1, 0).unwrap();
        assert!(errors.pooled.iter().all(|error| (0.1..2.0).contains(&(error / errors.single))));
    }
}

#[test]
fn a_scenario_saved_without_a_truth_is_its_populations() {
    let mut saved = serde_json::to_value(simulation(5)).unwrap();
    saved.as_object_mut().unwrap().retain(|key, _| key == "groups" || key == "bend");
    assert_eq!(serde_json::from_value::<Scenario>(saved).unwrap(), simulation(5));
}
