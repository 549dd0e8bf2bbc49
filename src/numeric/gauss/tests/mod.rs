mod cases;
mod naive;
#[cfg(not(target_arch = "wasm32"))]
mod properties;

use super::{Accuracy, Cloud, Measure, Smoothed, local_linear, smooth};
use cases::{Case, Errors, SHAPES, Shape};
use std::f64::consts::TAU;
#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as test;

const EXACT: f64 = 1e-5;
const APPROXIMATE: f64 = 1e-3;

/// Checks every promise that `accuracy` makes, and says whether the means were approximated.
fn check(case: Case, accuracy: Accuracy, checks: usize) -> bool {
    let data = case.data();
    let assert_promised = |errors: &Errors| {
        let tolerance = if errors.approximate { APPROXIMATE } else { EXACT };
        let may_approximate = accuracy != Accuracy::Exact && case.rows >= 3_000;
        let is_close = [errors.relative, errors.of_peak, errors.estimate].iter().all(|&e| e <= tolerance);
        assert!(is_close && (may_approximate || !errors.approximate), "{case:?} {accuracy:?} {errors:?}");
    };
    let errors = data.smooth_errors(3, accuracy, checks);
    assert_promised(&errors);
    // Midway between lattice rows a million bandwidths apart, the ridge is lost in the oracle's rounding too.
    let is_singular = matches!(case.shape, Shape::Tied) && case.bandwidth < 1e-4;
    if accuracy != Accuracy::FastestDensity && !is_singular {
        assert_promised(&data.plane_errors(case.seed as usize % 3, accuracy, checks));
    }
    errors.approximate
}

#[test]
fn exact_sums_match_the_naive_ones() {
    let settings = [(1, 0.05), (2, 0.3), (2, 1e-6), (3, 1e6), (5, 0.5), (12, 1.0)];
    for (seed, shape) in (0..).zip(SHAPES) {
        for (dimensions, bandwidth) in settings {
            check(Case { seed, shape, rows: 300, dimensions, bandwidth }, Accuracy::Exact, 40);
        }
    }
}

#[test]
fn exact_sums_match_them_at_the_sizes_that_quadrature_takes() {
    for (seed, shape) in (0..).zip(SHAPES) {
        for (dimensions, bandwidth) in [(1, 0.01), (1, 50.0), (2, 0.3), (2, 1e6)] {
            let case = Case { seed, shape, rows: 4_000, dimensions, bandwidth };
            let errors = case.data().smooth_errors(3, Accuracy::Exact, 30);
            assert!(errors.relative <= EXACT && errors.estimate <= EXACT, "{case:?} {errors:?}");
        }
    }
}

#[test]
fn approximate_sums_keep_their_promises() {
    for (seed, shape) in (0..).zip(SHAPES) {
        let case = Case { seed, shape, rows: 6_000, dimensions: 2, bandwidth: 0.4 };
        for accuracy in [Accuracy::Fastest, Accuracy::FastestDensity] {
            assert!(check(case, accuracy, 16) || matches!(shape, Shape::Tied), "{case:?} was exact");
        }
    }
    for (dimensions, bandwidth) in [(1, 0.1), (3, 1.0), (4, 0.3)] {
        let case = Case { seed: 0, shape: Shape::Normal, rows: 4_000, dimensions, bandwidth };
        assert!(check(case, Accuracy::Fastest, 16));
    }
}

#[test]
fn sums_along_a_line_keep_their_promises_in_the_bulk_in_the_tails_and_far_away() {
    let lines = [
        (1, 0.01, 500.0, 0.0),
        (2, 0.2, 30.0, 0.5),
        (3, 0.3, 80.0, 25.0),
        (5, 0.4, 10.0, 1.0),
        (2, 1e6, 1e-5, 0.0),
    ];
    for (seed, shape) in (0..).zip(SHAPES) {
        for (dimensions, bandwidth, reach, aside) in lines {
            let case = Case { seed, shape, rows: 10_000, dimensions, bandwidth };
            let errors = case.data().along_a_line(20, reach, aside).smooth_errors(3, Accuracy::Fastest, 12);
            let is_close = errors.relative <= APPROXIMATE && errors.estimate <= APPROXIMATE;
            assert!(errors.approximate && is_close, "{case:?} {errors:?}");
        }
    }
}

#[test]
fn sums_at_very_many_points_of_a_line_keep_their_promises() {
    for (seed, shape) in (0..).zip(SHAPES) {
        for (dimensions, bandwidth) in [(1, 0.02), (1, 0.5), (2, 0.3)] {
            let case = Case { seed, shape, rows: 10_000, dimensions, bandwidth };
            let errors = case.data().along_a_line(6_000, 8.0, 0.5).smooth_errors(2, Accuracy::Fastest, 24);
            let is_close = errors.relative <= APPROXIMATE && errors.estimate <= APPROXIMATE;
            assert!(errors.approximate && is_close, "{case:?} {errors:?}");
        }
    }
}

#[test]
fn two_heaps_of_rows_give_the_closed_forms_at_every_point_of_a_long_line() {
    // Rows on the cells' edges are the worst case of the expansions.
    let rows = Vec::from_iter((0..10_000).map(|row| f64::from(row % 2 * 2 - 1)));
    let points = Vec::from_iter((-20_000..=20_000).map(|step| f64::from(step) / 2_000.0));
    let (sources, targets) = (Cloud::new(&[&rows]), Cloud::new(&[&points]));
    let mass = vec![1e-4; rows.len()];
    let measures = [Measure { mass: &mass, values: &[&rows] }];
    let found = smooth(&sources, &measures, &targets, &[1.0], Accuracy::Fastest).measures.remove(0);
    for ((x, density), mean) in points.iter().zip(found.density).zip(&found.means[0]) {
        let expected = (-0.5 * (x * x + 1.0)).exp() * x.cosh() / TAU.sqrt();
        let allowed = if x.abs() < 2.0 { 5e-5 } else { APPROXIMATE };
        assert!((density / expected - 1.0).abs() < allowed && (mean - x.tanh()).abs() < allowed, "at {x}");
    }
}

#[test]
fn outlying_values_and_barely_determined_planes_keep_their_promises() {
    let case = Case { seed: 1201, shape: Shape::OneFarRow, rows: 500, dimensions: 6, bandwidth: 0.35 };
    check(case, Accuracy::Exact, 150);
    let planes = [(2044, Shape::Tiny, 12_000, 0.001, 20), (3038, Shape::Huge, 3_500, 0.03, 200)];
    for (seed, shape, rows, bandwidth, checks) in planes {
        let case = Case { seed, shape, rows, dimensions: 1, bandwidth };
        let errors = case.data().plane_errors(2, Accuracy::Fastest, checks);
        assert!(errors.estimate < APPROXIMATE, "{case:?} {errors:?}");
    }
}

#[test]
fn few_rows_and_exact_requests_are_never_approximated() {
    let case = |rows| Case { seed: 0, shape: Shape::Normal, rows, dimensions: 1, bandwidth: 0.5 };
    assert!(!check(case(2_999), Accuracy::Fastest, 8));
    assert!(check(case(3_000), Accuracy::Fastest, 8));
    assert!(!check(case(3_000), Accuracy::Exact, 8));
}

fn smooth_line(sources: &[f64], mass: &[f64], values: &[f64], targets: &[f64], bandwidth: f64) -> Smoothed {
    let (sources, targets) = (Cloud::new(&[sources]), Cloud::new(&[targets]));
    let measures = [Measure { mass, values: &[values] }];
    smooth(&sources, &measures, &targets, &[bandwidth], Accuracy::Exact).measures.remove(0)
}

#[test]
fn two_sources_give_the_closed_forms() {
    // With sources at ±1, the weights at x are in the ratio e^2x, so the mean of ±1 is tanh x.
    let (line, x) = ([-1.0, 1.0], 0.3_f64);
    let found = smooth_line(&line, &[0.5; 2], &line, &[x], 1.0);
    assert!((found.density[0] - (-0.5 * (x * x + 1.0)).exp() * x.cosh() / TAU.sqrt()).abs() < 1e-6);
    assert!((found.means[0][0] - x.tanh()).abs() < 1e-6);

    let variance = 1.0 - x.tanh().powi(2);
    let height = x.tanh() + (x - x.tanh()) * variance / (variance + 1e-3);
    let (sources, target) = (Cloud::new(&[&line]), Cloud::new(&[&[x]]));
    let plane = local_linear(&sources, &[0.5; 2], &line, &target, &[1.0], Accuracy::Exact);
    assert!((plane.intercepts[0] - height).abs() < 1e-6);
}

#[test]
fn each_value_column_gets_its_own_means() {
    let (sources, targets) = (Cloud::new(&[&[0.0, 100.0]]), Cloud::new(&[&[1.0]]));
    let values: [&[f64]; 2] = [&[1.0, 2.0], &[3.0, 5.0]];
    let measures =
        [Measure { mass: &[1.0, 1.0], values: &[] }, Measure { mass: &[0.0, 1.0], values: &values }];
    let sums = smooth(&sources, &measures, &targets, &[1.0], Accuracy::Exact).measures;
    assert!(sums[0].means.is_empty() && (sums[0].density[0] - (-0.5_f64).exp() / TAU.sqrt()).abs() < 1e-6);
    assert_eq!((&sums[1].density, &sums[1].means), (&vec![0.0], &vec![vec![2.0], vec![5.0]]));
}

#[test]
fn the_ends_of_the_floating_point_range_give_the_nearest_value() {
    assert!(smooth_line(&[0.0], &[1.0], &[7.0], &[], 1.0).density.is_empty());
    for (bandwidth, mass, size) in [(1.0, 1.0, 1.0), (1e-320, 1e300, 1e200), (1e-9, 1e-320, 1e-200)] {
        let values = [size, 2.0 * size, 4.0 * size];
        let found = smooth_line(&[-1e9, 0.0, 1e9], &[mass; 3], &values, &[-1e20, 0.0, 1e20], bandwidth);
        assert!(found.density.iter().all(|density| density.is_finite()));
        for (mean, value) in found.means[0].iter().zip(values) {
            assert!((mean / value - 1.0).abs() < 1e-6, "{mean:e} for {value:e} at bandwidth {bandwidth:e}");
        }
    }
    assert_eq!(smooth_line(&[0.0, 1.0], &[1.0; 2], &[7.0; 2], &[0.4, 1e300], 1e300).means, [[7.0; 2]]);
}

#[test]
fn a_lone_target_gets_what_it_would_among_others() {
    let sources: Vec<f64> = (0..400).map(|row| 1e12 + f64::from(row).sin() * f64::from(row % 7)).collect();
    let values: Vec<f64> = (0..400).map(|row| 1e6 + f64::from(row).cos()).collect();
    for fall in [0.0, 1.0, 100.0] {
        let mass: Vec<f64> = sources.iter().map(|x| (-fall * (x - 1e12 + 6.0)).exp()).collect();
        for (x, bandwidth) in [(0.3, 0.5), (5.0, 0.01), (9.0, 0.4), (1e5, 1.0), (-2.0, 1e6)] {
            let [alone, paired] =
                [1, 2].map(|count| smooth_line(&sources, &mass, &values, &vec![1e12 + x; count], bandwidth));
            assert!((alone.means[0][0] - paired.means[0][0]).abs() < EXACT, "{fall} {x}");
            assert!((alone.density[0] - paired.density[0]).abs() <= EXACT * paired.density[0], "{fall} {x}");
        }
    }
}
