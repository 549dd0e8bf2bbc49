//! The selectors' answers.

use super::*;

const CRITERIA: [Criterion; 3] = [Criterion::Amise, Criterion::LeaveOneOut, Criterion::Simplified];

#[test]
fn rounded_data_match_scipy() {
    let group = self_reported_men();
    assert_eq!(group.steps, [Some(1.0), Some(1.0)]);
    let amise = group.select(Criterion::Amise, false);
    assert_close(&amise.bandwidths, &[0.8595180315093874, 14.244599601327856], 1e-6);
    for (criterion, weight) in CROSS_VALIDATIONS.into_iter().zip([12.43821462, 12.80391482]) {
        let selection = group.select(criterion, false);
        assert_close(&selection.bandwidths, &[0.5, weight], 2e-3);
        assert_eq!((selection.bandwidths[0], selection.floored), (0.5, vec![true, false]));
        // Weights heap at multiples of five, which makes a deeper minimum that must be passed over.
        assert!(
            group.problem().value(criterion, &[0.5, 0.5]) < group.problem().value(criterion, &[0.5, weight])
        );
    }
}

#[test]
fn no_point_of_a_fine_grid_is_better() {
    let shapes: [fn(usize, f64) -> f64; 5] = [
        |_, x| x,
        |_, x| x.exp(),
        |_, x| (3.0 * x).round(),
        |_, x| (1e3 * x).tan(),
        |i, x| x + 1e5 * (i % 2) as f64,
    ];
    for (seed, shape) in (0..).zip(shapes) {
        for p in 1..=3 {
            let group = Group::new(changed_columns(seed, 120, p, shape), 55);
            for (criterion, common) in CRITERIA.into_iter().flat_map(|c| [(c, false), (c, true)]) {
                assert_local_minimum(&group, criterion, common);
            }
        }
    }
}

fn assert_local_minimum(group: &Group, criterion: Criterion, common: bool) {
    const FACTORS: [f64; 5] = [0.95, 0.99, 1.0, 1.01, 1.05];
    let (problem, h) = (group.problem(), group.select(criterion, common).bandwidths);
    let best = problem.value(criterion, &h);
    for cell in 0..FACTORS.len().pow(if common { 1 } else { h.len() as u32 }) {
        let factor =
            |j: usize| FACTORS[cell / FACTORS.len().pow(if common { 0 } else { j as u32 }) % FACTORS.len()];
        let near: Vec<f64> = (0..h.len()).map(|j| h[j] * factor(j)).collect();
        let allowed = near.iter().zip(&group.steps).all(|(h, step)| *h >= step.unwrap_or(0.0) / 2.0);
        if allowed || criterion == Criterion::Amise {
            assert!(
                problem.value(criterion, &near) >= best - 1e-6 * best.abs(),
                "{criterion:?}: {near:?} beats {h:?}"
            );
        }
    }
}

#[test]
fn units_do_not_matter() {
    let plain = Group::new(normal_columns(5, 100, 2), 40);
    for (unit, offset) in [(1e-9, 0.0), (1e12, 0.0), (1.0, 1e9), (1e-200, 0.0), (1e200, 0.0)] {
        let scaled = Group::new(changed_columns(5, 100, 2, |_, x| x * unit + offset), 40);
        for (criterion, common) in CRITERIA.into_iter().flat_map(|c| [(c, false), (c, true)]) {
            let expected: Vec<f64> =
                plain.select(criterion, common).bandwidths.iter().map(|h| h * unit).collect();
            assert_close(&scaled.select(criterion, common).bandwidths, &expected, 1e-3);
        }
    }
}

#[test]
fn ties_off_any_grid_do_not_collapse() {
    let mostly_zero = changed_columns(6, 200, 2, |i, x| if i % 4 == 0 { x } else { 0.0 });
    let tripled = normal_columns(6, 70, 2).iter().map(|x| x.iter().flat_map(|&x| [x; 3]).collect()).collect();
    for group in [Group::new(mostly_zero, 90), Group::new(tripled, 90)] {
        assert_eq!(group.steps, [None, None]);
        let amise = group.select(Criterion::Amise, false).bandwidths;
        for (criterion, common) in CROSS_VALIDATIONS.into_iter().flat_map(|c| [(c, false), (c, true)]) {
            let selection = group.select(criterion, common);
            assert!(
                selection.bandwidths.iter().zip(&amise).all(|(h, amise)| *h > amise / 10.0),
                "{selection:?}"
            );
            assert!(selection.floored.contains(&true), "{selection:?}");
        }
    }
}

#[test]
fn singular_groups_get_bandwidths_on_the_data_scale() {
    let constant_in_group = changed_columns(7, 40, 2, |i, x| if i < 10 { 0.1 } else { x });
    let constant = vec![vec![0.0; 9], vec![3.0; 9]];
    for (columns, own) in [(constant_in_group, 10), (normal_columns(7, 20, 12), 2), (constant, 4)] {
        let group = Group::new(columns, own);
        for (criterion, common) in CRITERIA.into_iter().flat_map(|c| [(c, false), (c, true)]) {
            let h = group.select(criterion, common).bandwidths;
            assert!(h.iter().all(|h| (1e-3..1e2).contains(h)), "{criterion:?}: {h:?}");
        }
    }
}

#[test]
fn a_common_bandwidth_respects_the_widest_step() {
    let mut columns = changed_columns(8, 200, 2, |_, x| (10.0 * x).round() / 10.0);
    columns[1].iter_mut().for_each(|x| *x = 4.0 * f64::from(*x > 0.0));
    let selection = Group::new(columns, 90).select(Criterion::LeaveOneOut, true);
    assert_eq!((selection.bandwidths, selection.floored), (vec![2.0, 2.0], vec![false, true]));
}

#[test]
fn a_costly_criterion_is_minimised_in_few_evaluations() {
    let group = self_reported_men();
    let amise = group.select(Criterion::Amise, false).bandwidths;
    let minimise = |criterion: &dyn Fn(&[f64]) -> f64, variables: usize, common| {
        let mut evaluations = 0;
        let mut counted = |h: &[f64]| {
            evaluations += 1;
            criterion(h)
        };
        let selection = group.problem().minimise(&mut counted, variables, common, &mut |_| {});
        assert!(evaluations <= 25 * variables, "{evaluations} evaluations");
        selection
    };
    let bowl = |h: &[f64], centre: [f64; 2]| {
        let (u, v) = ((h[0] / centre[0]).ln(), (h[1] / centre[1]).ln());
        (u * u + v * v + 0.6 * u * v + 0.1).sqrt()
    };
    assert_close(&minimise(&|h| bowl(h, [3.0, 6.0]), 2, false).bandwidths, &[3.0, 6.0], 0.01);
    assert_close(&minimise(&|h| bowl(h, [2.0, 8.0]), 2, true).bandwidths, &[4.0, 4.0], 0.01);

    let floored = minimise(&|h| h[0], 1, false);
    assert_eq!((floored.bandwidths, floored.floored), (vec![0.5, amise[1]], vec![true, false]));

    let well = |h: f64, centre: f64| -(-4.0 * (h / centre).ln().powi(2)).exp();
    let two_wells = |h: &[f64]| well(h[1], 40.0) + 2.0 * well(h[1], 3.0) + (h[0] / 2.0).ln().powi(2) / 100.0;
    assert_close(&minimise(&two_wells, 2, false).bandwidths, &[2.0, 40.0], 0.01);
    assert!(minimise(&|_| f64::NAN, 2, false).bandwidths.iter().all(|h| h.is_finite() && *h >= 0.5));
}
