//! The generators against their distributions, and the truths against the generators.

use std::f64::consts::PI;

use statrs::distribution::{Continuous, ContinuousCDF, Normal, StudentsT};

use crate::model::tests::assert_near;
use crate::numeric::summary::{dot, grid, mean, mesh, sorted};
use crate::simulation::scenario::{Family, Scenario};

const ROWS: usize = 40_000;

fn large(number: usize) -> Scenario {
    let mut scenario = Scenario::numbered(number).unwrap();
    scenario.groups.iter_mut().for_each(|group| group.size = ROWS);
    scenario
}

/// Every family, stretched and bent too.
fn varied() -> impl Iterator<Item = (Scenario, usize)> {
    let mut bent = Scenario { bend: 1.0, ..large(2) };
    (bent.groups[0].family, bent.groups[1].family) = (Family::Student(5.0), Family::Triangle);
    (2..=5).chain([7]).map(large).chain([bent]).flat_map(|scenario| [(scenario, 0), (scenario, 1)])
}

/// Kolmogorov's test, at the 0.1% level, of a·x + b·y.
#[track_caller]
fn assert_follows(number: usize, group: usize, [a, b]: [f64; 2], cdf: impl Fn(f64) -> f64) {
    let study = large(number).draw(1, 0);
    let values = study.values(group, 0).iter().zip(study.values(group, 1)).map(|(x, y)| a * x + b * y);
    let ranked = sorted(values.collect()).into_iter().enumerate();
    let gap = ranked.map(|(rank, value)| (cdf(value) - rank as f64 / ROWS as f64).abs()).fold(0.0, f64::max);
    assert!(gap * (ROWS as f64).sqrt() < 1.95, "simulation {number}, group {group}, along {a}, {b}: {gap}");
}

#[test]
fn the_papers_simulations_have_their_stated_distributions() {
    for [a, b] in [[1.0, 0.0], [0.0, 1.0], [1.0, -1.0]] {
        let scale = |[xx, xy, yy]: [f64; 3]| f64::sqrt(a * a * xx + 2.0 * a * b * xy + b * b * yy);
        for (number, group, centre, matrix) in [
            (1, 0, 0.0, [4.0, 2.0, 3.0]),
            (1, 1, 0.0, [4.0, 2.0, 3.0]),
            (2, 0, 0.0, [3.0, 1.0, 2.0]),
            (2, 1, a + b, [3.0, 1.0, 2.0]),
        ] {
            assert_follows(number, group, [a, b], |t| Normal::new(centre, scale(matrix)).unwrap().cdf(t));
        }
        for (number, group, centre, matrix) in
            [(3, 0, 0.0, [1.0, 0.0, 1.0]), (3, 1, a + b, [5.0, 5.0, 10.0]), (4, 0, 0.0, [1.0, 0.0, 1.0])]
        {
            assert_follows(number, group, [a, b], |t| 0.5 + ((t - centre) / scale(matrix)).atan() / PI);
        }
    }
    assert_follows(4, 1, [0.0, 1.0], |y| 1.0 - (1.0 - y / 4.0).powi(2));
    assert_follows(4, 1, [1.0, 0.0], |x| {
        if x < 0.0 { (x + 3.0).powi(2) / 27.0 } else { 1.0 - (6.0 - x).powi(2) / 54.0 }
    });
}

#[test]
fn the_true_density_gives_the_share_of_rows_in_a_box() {
    for (scenario, group) in varied() {
        let study = scenario.draw(2, 0);
        for [left, bottom] in [[-2.0, -1.0], [0.0, 0.5], [-1.0, 2.0]] {
            let [xs, ys] = [left, bottom].map(|start| grid([start + 0.005, start + 1.995], 200));
            let [xs, ys] = mesh(&xs, &ys);
            let expected =
                1e-4 * xs.iter().zip(&ys).map(|(&x, &y)| scenario.density(group, [x, y])).sum::<f64>();
            let rows = study.values(group, 0).iter().zip(study.values(group, 1));
            let inside =
                rows.filter(|&(x, y)| (left..left + 2.0).contains(x) && (bottom..bottom + 2.0).contains(y));
            let (found, error) = (inside.count() as f64 / ROWS as f64, (expected / ROWS as f64).sqrt());
            assert!(
                (found - expected).abs() <= 4.0 * error,
                "{scenario:?}, {group}: {found} against {expected}"
            );
        }
    }
}

#[test]
fn true_marginal_densities_match_closed_forms() {
    let at = [-2.5, 0.3, 1.0, 3.5];
    let found = |number, variable| at.map(|t| large(number).marginal_density(1, variable, t));
    assert_near(&found(2, 0), &at.map(|x| Normal::new(1.0, 3_f64.sqrt()).unwrap().pdf(x)), 1e-8);
    assert_near(&found(3, 1), &at.map(|y| StudentsT::new(1.0, 10_f64.sqrt(), 1.0).unwrap().pdf(y)), 1e-6);
    assert_near(&found(4, 1), &at.map(|y| if y < 0.0 { 0.0 } else { (4.0 - y) / 8.0 }), 0.01);
}

#[test]
fn the_true_curve_is_the_mean_of_the_true_density_along_y() {
    assert_near(&[large(2).curve(1, 4.0).unwrap()], &[2.0], 1e-14);
    assert_eq!(large(4).curve(1, 6.5), None);
    let ys = grid([-200.0, 200.0], 200_001);
    for (scenario, group) in varied() {
        for x in [-1.5, 0.7, 2.0] {
            let density = Vec::from_iter(ys.iter().map(|&y| scenario.density(group, [x, y])));
            let expected = dot(&density, &ys) / (mean(&density) * ys.len() as f64);
            assert!(
                (scenario.curve(group, x).unwrap() - expected).abs() < 2e-3,
                "{scenario:?}, {group} at {x}"
            );
        }
    }
}

#[test]
fn the_true_tilt_is_the_log_ratio_of_the_true_densities() {
    assert_near(&large(2).tilt().unwrap(), &[0.3, -0.2, -0.4], 1e-14);
    for scenario in [1, 2, 5].map(large) {
        for [x, y] in [[0.0, 0.0], [1.0, -2.0], [-3.0, 0.5]] {
            let ratio = scenario.density(0, [x, y]) / scenario.density(1, [x, y]);
            assert_near(&[dot(&scenario.tilt().unwrap(), &[1.0, x, y]).exp()], &[ratio], 1e-12);
        }
    }
    assert_eq!(
        [large(3), large(4), Scenario { bend: 1.0, ..large(2) }].map(|scenario| scenario.tilt()),
        [None; 3]
    );
}

#[test]
fn a_draw_depends_on_its_seed_and_run_and_not_on_the_other_group() {
    let scenario = Scenario::numbered(1).unwrap();
    let cases = |scenario: Scenario, seed, run| scenario.draw(seed, run).values(0, 1).to_vec();
    let mut changed = scenario;
    changed.groups[1].size = 99;
    assert_eq!(cases(scenario, 1, 0), cases(changed, 1, 0));
    assert_ne!(cases(scenario, 1, 0), cases(scenario, 2, 0));
    assert_ne!(cases(scenario, 1, 0), cases(scenario, 1, 1));
}
