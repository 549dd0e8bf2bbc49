//! Closed forms, fallbacks and refusals.

use super::studies::{at_xs, fit, repeated, simulated};
use crate::model::error::FitError;
use crate::model::estimate::balance::{effective_rows_at, overlap, standardised_differences};
use crate::model::estimate::difference::{AdjustedDifferences, BalancedSmoothing, Both, NoDifference};
use crate::model::study::{Study, Variable, Weights};
use crate::model::terms::basis::Basis;
use crate::model::terms::term::Term;
use crate::model::tests::assert_near;
use crate::numeric::gauss::{Accuracy, Cloud};
use crate::numeric::summary::{dot, grid, mean};
use crate::simulation::scenario::Scenario;

#[test]
fn with_one_category_the_direct_difference_is_a_weighted_mean_of_its_levels_differences() {
    let study = Study { covariates: Vec::new(), ..simulated(7) };
    let (mut sum, mut total) = (0.0, 0.0);
    for level in 0..2 {
        let rows = study.filtered(|row| study.category(1).unwrap().codes[row] == level);
        let weight = 1.0 / (1.0 / rows.size(0) as f64 + 1.0 / rows.size(1) as f64);
        sum += weight * (mean(rows.values(0, 0)) - mean(rows.values(1, 0)));
        total += weight;
    }
    assert_near(
        &[AdjustedDifferences::new(&fit(study, &Basis::Linear)).unwrap().overall().direct],
        &[sum / total],
        1e-10,
    );
}

#[test]
fn two_groups_direct_means_are_balanced_exactly() {
    let model = fit(simulated(7), &Basis::Linear);
    let found = standardised_differences(&model.study, &AdjustedDifferences::new(&model).unwrap());
    assert_eq!(
        Vec::from_iter(found.iter().map(|row| (row.factor.variable, row.factor.level))),
        [(0, None), (2, Some(1))]
    );
    assert!(found.iter().all(|row| row.before > 0.3 && row.after.direct.abs() < 1e-10), "{found:?}");
}

#[test]
fn counts_give_the_numbers_of_repeated_rows() {
    let study = simulated(7);
    let counts = Vec::from_iter((0..study.len()).map(|row| (1 + row % 3) as f64));
    let numbers = |study: Study| {
        let model = fit(study, &Basis::Linear);
        let differences = AdjustedDifferences::new(&model).unwrap();
        let targets = Cloud::new(&[&[-1.0, 0.5]]);
        let smoothing = BalancedSmoothing::new(&targets, &[0.4], Accuracy::Exact);
        let (overall, curves) = (differences.overall(), differences.curves(&model, smoothing).curves);
        [
            vec![overall.pooled, overall.direct],
            [curves.pooled.0, curves.direct.0].concat().concat(),
            standardised_differences(&model.study, &differences)
                .iter()
                .flat_map(|row| [row.before, row.after.pooled])
                .collect(),
            overlap(&model.study, &differences)
                .iter()
                .flat_map(|group| [group.rows, group.effective_rows])
                .collect(),
            effective_rows_at(&model, &differences.pooled.masses, smoothing).concat(),
        ]
    };
    let expected = numbers(repeated(&study, &counts));
    for (found, expected) in numbers(Study { weights: Weights::Counts(counts), ..study }).iter().zip(expected)
    {
        assert_near(found, &expected, 1e-5);
    }
}

#[test]
fn effective_rows_along_the_curve_follow_their_formula() {
    let model = fit(simulated(5), &Basis::Linear);
    let (masses, h) = (AdjustedDifferences::new(&model).unwrap().direct.masses, 0.6);
    let (targets, widths) = (Cloud::new(&[&[-1.0, 2.0, 1e3]]), [h]);
    let smoothing = BalancedSmoothing::new(&targets, &widths, Accuracy::Exact);
    for (found, mass) in effective_rows_at(&model, &masses, smoothing).iter().zip(&masses) {
        let rows = |at: f64| {
            let kernel = model.study.column(0).iter().map(|x| (-0.5 * ((x - at) / h).powi(2)).exp());
            let weights = Vec::from_iter(kernel.zip(mass).map(|(kernel, mass)| kernel * mass));
            weights.iter().sum::<f64>().powi(2) / dot(&weights, &weights)
        };
        assert_near(found, &[rows(-1.0), rows(2.0), 1.0], 1e-4);
    }
}

#[test]
fn the_direct_difference_uses_fewer_knots_and_then_none_when_a_spline_divides_the_groups() {
    let knots = |cases: &[Vec<f64>], controls: &[Vec<f64>]| {
        let model = fit(at_xs(&cases.concat(), &controls.concat()), &Basis::Linear);
        AdjustedDifferences::new(&model).unwrap().direct.fit.knots()
    };
    // A spline with k knots can change sign k − 1 times, and these groups take turns along x.
    let run = |start: f64| grid([start, start + 0.8], 40);
    assert_eq!(knots(&[run(0.0), run(1.0)], &[run(0.1), run(1.1)]), Some(5));
    assert_eq!(knots(&[run(0.0), run(2.0), run(4.0)], &[run(1.0), run(3.0)]), Some(4));
    assert_eq!(knots(&[run(0.0), run(2.0)], &[run(1.0), run(3.0)]), Some(3));
    assert_eq!(knots(&[run(0.0), run(2.0)], &[run(1.0)]), None);
}

#[test]
fn a_difference_that_does_not_exist_has_a_reason() {
    let divided = at_xs(&grid([0.0, 1.0], 20), &grid([2.0, 3.0], 20));
    let response_alone = Basis::Terms(vec![Term::Linear("y".into())]);
    let separated = FitError::Separated { terms: vec![Term::Linear(0)], pairs: vec![[0, 1]], wholly: true };
    assert_eq!(
        AdjustedDifferences::new(&fit(divided, &response_alone)).err(),
        Some(NoDifference::CannotBalance(separated))
    );

    let mut study = simulated(2);
    study.response = None;
    study.adjustments = study.covariates.drain(..).map(Variable::Measurement).collect();
    assert_eq!(AdjustedDifferences::new(&fit(study, &Basis::Linear)).err(), Some(NoDifference::NoResponse));
}

#[test]
fn overlap_is_too_little_only_when_the_groups_lie_far_apart() {
    let is_too_little = |sizes: [usize; 2], deviations: f64| {
        let mut scenario = Scenario::numbered(1).unwrap();
        scenario.groups.iter_mut().zip(sizes).for_each(|(group, size)| group.size = size);
        scenario.groups[0].mean[0] = deviations * scenario.groups[0].variance[0].sqrt();
        let model = fit(scenario.draw(1, 0), &Basis::Linear);
        overlap(&model.study, &AdjustedDifferences::new(&model).unwrap())
            .iter()
            .any(|group| group.is_too_little)
    };
    assert!(is_too_little([2_000, 2_000], 3.5));
    assert!(!is_too_little([2_000, 2_000], 2.0));
    assert!(!is_too_little([50, 20_000], 2.0));
    assert!(!is_too_little([8, 8], 0.0));
}

#[test]
fn in_a_large_study_the_differences_tend_to_the_truth() {
    // Unequal slopes make the difference vary, so that its mean depends on the balanced density.
    let mut crossing = Scenario::numbered(2).unwrap();
    crossing.groups[0].correlation = -0.3;
    for mut scenario in [crossing, Scenario::numbered(7).unwrap()] {
        (scenario.groups[0].size, scenario.groups[1].size) = (30_000, 90_000);
        let model = fit(scenario.draw(1, 0), &Basis::Linear);
        let (differences, xs) = (AdjustedDifferences::new(&model).unwrap(), [-1.0, 0.0, 1.0]);
        let targets = Cloud::new(&[&xs]);
        let smoothing = BalancedSmoothing::new(&targets, &[0.15], Accuracy::Fastest);
        let Both { direct, .. } = differences.curves(&model, smoothing).curves;
        // Each allows about three standard errors.
        assert!((differences.overall().direct - scenario.overall_gap().unwrap()).abs() < 0.03);
        for (group, curve) in direct.0.iter().enumerate() {
            for (found, x) in curve.iter().zip(xs) {
                assert!((found - scenario.balanced_curve(group, x).unwrap()).abs() < 0.08, "{group} at {x}");
            }
        }
    }
}
