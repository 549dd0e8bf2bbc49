//! Rounding steps.

use super::*;

const POUND: f64 = 0.453_592_37;

fn rounded(x: f64, decimals: i32) -> f64 {
    (x * 10_f64.powi(decimals)).round() / 10_f64.powi(decimals)
}

#[track_caller]
fn assert_step(sizes: &[usize], expected: Option<f64>, relative: f64, value: impl Fn(usize, f64) -> f64) {
    for &rows in sizes {
        for seed in 0..if rows < 10_000 { 20 } else { 1 } {
            let found = rounding_step(&changed_columns(seed, rows, 1, &value)[0]);
            let close = found.zip(expected).is_some_and(|(x, y)| (x / y - 1.0).abs() <= relative);
            assert!(close || found == expected, "{rows} rows, seed {seed}: found {found:?}");
        }
    }
}

#[test]
fn plain_steps_are_exact() {
    let sizes = [40, 500, 50_000];
    assert_step(&sizes, Some(1.0), 0.0, |_, x| (50.0 + 15.0 * x).round());
    assert_step(&sizes, Some(0.1), 0.0, |_, x| rounded(80.0 + 15.0 * x, 1));
    assert_step(&sizes, Some(25.0), 0.0, |_, x| 25.0 * (160.0 + 20.0 * x).round());
    assert_step(&sizes, Some(1.0), 0.0, |_, x| 1e12 + 0.5 + (4.0 * x).round());
    assert_step(&sizes, Some(1e-9), 0.0, |_, x| 1e-9 * (4.0 * x).round());
    assert_step(&sizes, Some(1.0), 0.0, |i, _| f64::from(i == 17));
    assert_step(&sizes, Some(1.0), 0.0, |_, x| (3.0 * x).exp().round());
}

#[test]
fn converted_steps_are_found() {
    let sizes = [100, 1000, 50_000];
    let inches = |x: f64| 2.54 * (68.0 + 4.0 * x).round();
    let pounds = |x: f64| POUND * (180.0 + 35.0 * x).round();
    assert_step(&sizes, Some(2.54), 0.0, |_, x| inches(x));
    assert_step(&sizes, Some(2.54), 1e-3, |_, x| rounded(inches(x), 1));
    assert_step(&sizes[1..], Some(2.54), 0.02, |_, x| rounded(inches(x), 0));
    assert_step(&sizes, Some(2.54), 0.02, |_, x| rounded(inches(x / 4.0), 1));
    assert_step(&sizes, Some(POUND), 1e-4, |_, x| rounded(pounds(x), 3));
    assert_step(&sizes[1..], Some(POUND), 1e-3, |_, x| rounded(pounds(x), 1));
    assert_step(&sizes, Some(POUND), 1e-6, |_, x| f64::from(pounds(x) as f32));
}

#[test]
fn strays_and_heaps_do_not_hide_the_step() {
    let sizes = [100, 1000, 50_000];
    let stray = |i: usize| i % 30 == 7;
    assert_step(&sizes, Some(1.0), 1e-3, |i, x| if stray(i) { 4.0 * x } else { (4.0 * x).round() });
    assert_step(&sizes, Some(2.54), 2e-3, |i, x| {
        rounded(2.54 * if stray(i) { 4.0 * x } else { (4.0 * x).round() }, 1)
    });
    assert_step(&sizes, Some(1.0), 0.0, |i, x| if stray(i) { x } else { f64::from(x > 0.0) });
    assert_step(&sizes, Some(1.0), 0.0, |i, x| if i == 3 { 1e15 } else { (4.0 * x).round() });
    assert_step(&sizes, Some(1.0), 0.0, |i, x| {
        if i % 3 == 0 { (30.0 * x).round() } else { 5.0 * (6.0 * x).round() }
    });
}

#[test]
fn continuous_values_have_no_step() {
    let sizes = [2, 3, 4, 6, 10, 20, 50, 1000, 50_000];
    assert_step(&sizes, None, 0.0, |_, x| x);
    assert_step(&sizes, None, 0.0, |_, x| (1e3 * x).tan());
    assert_step(&sizes, None, 0.0, |_, x| rounded(x, 8));
    assert_step(&sizes[6..], None, 0.0, |i, x| if i % 5 == 0 { x } else { 0.0 });
    for values in
        [&[][..], &[1.0], &[2.0; 5], &[f64::NAN, f64::INFINITY, 0.0], &[-f64::MAX, f64::MAX, f64::MAX]]
    {
        assert_eq!(rounding_step(values), None);
    }
}
