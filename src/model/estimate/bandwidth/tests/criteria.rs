//! The criteria's values.

use super::*;
use crate::numeric::weighted::RowWeights;

#[test]
fn values_match_numpy() {
    let group = self_reported_men();
    let value = |criterion, h: [f64; 2]| group.problem().value(criterion, &h);
    let both = |criterion| [value(criterion, [1.0, 10.0]), value(criterion, [0.05, 0.3])];
    assert_close(&both(Criterion::Amise), &[9.5319814635892e-6, 0.004632440156751199], 1e-10);
    assert_close(&both(Criterion::LeaveOneOut), &[-0.0006323614557044827, -0.018111528029610004], 1e-6);
    assert_close(&both(Criterion::Simplified), &[-0.0006818042641200182, -0.01624967846747713], 1e-6);
}

#[test]
fn pair_sums_match_the_definition() {
    let shapes: [fn(usize, f64) -> f64; 5] = [
        |_, x| x,
        |_, x| (2.0 * x).round(),
        |_, x| (1e3 * x).tan(),
        |i, x| x + 1e7 * (i % 3) as f64,
        |i, x| if i == 5 { 1e15 } else { x + 1e9 },
    ];
    for (seed, shape) in (0..).zip(shapes) {
        for p in [1, 2, 3, 4, 7, 12] {
            let group = Group::new(changed_columns(seed, 57 + p, p, shape), 25);
            for (criterion, width) in
                CROSS_VALIDATIONS.into_iter().flat_map(|c| [1e-9, 0.02, 0.7, 1e8].map(|h| (c, h)))
            {
                let h: Vec<f64> = (0..p).map(|j| width * (1.0 + 0.2 * j as f64)).collect();
                assert_close(&[group.problem().value(criterion, &h)], &[group.naive(criterion, &h)], 1e-5);
            }
        }
    }
}

#[test]
fn the_gradient_matches_differences() {
    let group = Group::new(normal_columns(1, 150, 3), 70);
    let sums = CrossValidation::new(&group.rows(), RowWeights::equal(70), Criterion::LeaveOneOut, false);
    let mut objective = sums.objective();
    let h = [0.2, 0.9, 1.4];
    let (_, gradient) = objective(&h);
    let differences = [0, 1, 2].map(|j| {
        let mut at = |shift: f64| objective(&[0, 1, 2].map(|k| h[k] * (shift * f64::from(j == k)).exp())).0;
        (at(0.01) - at(-0.01)) / 0.02
    });
    assert_close(&gradient, &differences, 2e-3);
}

#[test]
fn undefined_values_are_infinite() {
    let x = normal_columns(2, 30, 1).remove(0);
    let collinear = Group::new(vec![x.iter().map(|x| 0.3 * x + 7.0).collect(), x], 12);
    assert_eq!(collinear.problem().value(Criterion::Amise, &[1.0, 1.0]), f64::INFINITY);

    let group = Group::new(normal_columns(2, 30, 2), 12);
    for criterion in [Criterion::Amise, Criterion::LeaveOneOut, Criterion::Simplified] {
        for h in [0.0, -1.0, f64::NAN, f64::INFINITY] {
            assert_eq!(group.problem().value(criterion, &[1.0, h]), f64::INFINITY);
        }
        for h in [[1e-300, 1e-300], [1e300, 1e300], [1e-300, 1e300]] {
            assert!(!group.problem().value(criterion, &h).is_nan());
        }
    }
}

#[test]
fn subsamples_estimate_the_value_and_the_best_bandwidth() {
    let group = Group::new(normal_columns(3, 60_000, 1), 25_000);
    let problem = group.problem();
    assert!(problem.is_approximate());
    // The criterion's expectation for a standard normal density, without its small diagonal term.
    let normal_at_zero = |variance: f64| (TAU * variance).sqrt().recip();
    let expected = normal_at_zero(2.0 + 2.0 * 0.25) - 2.0 * normal_at_zero(2.0 + 0.25);
    assert_close(&[problem.value(Criterion::Simplified, &[0.5])], &[expected], 0.02);

    // With every row its own, the criterion is steady enough to compare with the best bandwidth in theory.
    let group = Group { own: 0..60_000, ..group };
    let selection = group.select(Criterion::LeaveOneOut, false);
    assert!(selection.approximate && !group.select(Criterion::Amise, false).approximate);
    assert_close(&selection.bandwidths, &[(4.0 / 3.0 * sum_of_squares(&group.mass)).powf(0.2)], 0.25);
}

#[test]
fn many_rows_stay_exact_when_tied_or_on_request() {
    let tied = Group::new(changed_columns(4, 20_000, 2, |_, x| (5.0 * x).round()), 9_000);
    assert!(!tied.select(Criterion::LeaveOneOut, false).approximate);
    let group = Group::new(normal_columns(4, 20_000, 1), 9_000);
    assert!(!BandwidthProblem::new(group.rows(), true).is_approximate());
}

#[test]
fn weighted_criteria_match_their_definitions() {
    let group = Group::new(normal_columns(1, 60, 1), 25);
    let weights: Vec<f64> = (0..25).map(|i| f64::from(1 + i % 7)).collect();
    let problem = group.problem().weighted(RowWeights::relative(&weights));
    let (x, v, h) = (&group.columns[0], &group.mass, 0.4);
    let shares: Vec<f64> = weights.iter().map(|weight| weight / weights.iter().sum::<f64>()).collect();
    let own_pairs = 1.0 - sum_of_squares(&shares);

    let kernel = |i: usize, j: usize, h: f64| (-0.5 * ((x[i] - x[j]) / h).powi(2)).exp() / (h * TAU.sqrt());
    let (mut square, mut left_out, mut simplified) = (0.0, 0.0, 0.0);
    for i in 0..60 {
        for j in 0..60 {
            square += v[i] * v[j] * kernel(i, j, h * SQRT_2);
            if i < 25 && i != j {
                left_out += shares[i] * v[j] / (1.0 - v[i]) * kernel(i, j, h);
                simplified += shares[i] * shares.get(j).unwrap_or(&0.0) / own_pairs * kernel(i, j, h);
            }
        }
    }
    let found = CROSS_VALIDATIONS.map(|criterion| problem.value(criterion, &[h]));
    assert_close(&found, &[square - 2.0 * left_out, square - 2.0 * simplified], 1e-5);

    // In one variable AMISE is least at σ (4 / 3n)^(1/5).
    let mean: f64 = shares.iter().zip(x).map(|(share, x)| share * x).sum();
    let variance = shares.iter().zip(x).map(|(share, x)| share * (x - mean).powi(2)).sum::<f64>() / own_pairs;
    let best = variance.sqrt() * (4.0 / 3.0 * sum_of_squares(v)).powf(0.2);
    assert_close(&problem.select(Criterion::Amise, false, &mut |_| {}).bandwidths, &[best], 1e-10);
}
