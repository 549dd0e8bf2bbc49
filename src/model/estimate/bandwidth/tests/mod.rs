//! Data and plain formulas for the tests.

mod criteria;
mod rounding;
mod search;

use std::f64::consts::{SQRT_2, TAU};
use std::ops::Range;

use rand::{RngExt, SeedableRng};
use rand_distr::StandardNormal;
use rand_pcg::Pcg64Mcg;

use super::cross_validation::CrossValidation;
use super::selection::sum_of_squares;
use super::*;
use crate::model::terms::basis::Basis;
use crate::model::tests::model_of;
use crate::numeric::summary::slices;

const CROSS_VALIDATIONS: [Criterion; 2] = [Criterion::LeaveOneOut, Criterion::Simplified];

struct Group {
    columns: Vec<Vec<f64>>,
    mass: Vec<f64>,
    own: Range<usize>,
    steps: Vec<Option<f64>>,
}

impl Group {
    /// The first `own` rows, with uneven masses that no model need fit.
    fn new(columns: Vec<Vec<f64>>, own: usize) -> Self {
        let weights = (0..columns[0].len()).map(|i| 1.5 + (i as f64).sin());
        let total: f64 = weights.clone().sum();
        let steps = columns.iter().map(|x| rounding_step(x)).collect();
        Self { mass: weights.map(|w| w / total).collect(), own: 0..own, steps, columns }
    }

    fn rows(&self) -> GroupRows<'_> {
        GroupRows {
            columns: slices(&self.columns),
            mass: &self.mass,
            own: self.own.clone(),
            steps: &self.steps,
        }
    }

    fn problem(&self) -> BandwidthProblem<'_> {
        BandwidthProblem::new(self.rows(), false)
    }

    fn select(&self, criterion: Criterion, common: bool) -> Selection {
        let mut reports = Vec::new();
        let selection = self.problem().select(criterion, common, &mut |done| reports.push(done));
        assert!(reports.is_sorted() && reports[0] >= 0.0 && reports.last() == Some(&1.0), "{reports:?}");
        assert!(selection.bandwidths.iter().all(|h| h.is_finite() && *h > 0.0), "{selection:?}");
        selection
    }

    /// A cross-validation criterion by its definition.
    fn naive(&self, criterion: Criterion, h: &[f64]) -> f64 {
        let kernel = |i: usize, j: usize, widen: f64| -> f64 {
            let factor = |(x, h): (&Vec<f64>, &f64)| {
                (-0.5 * ((x[i] - x[j]) / (h * widen)).powi(2)).exp() / (h * widen * TAU.sqrt())
            };
            self.columns.iter().zip(h).map(factor).product()
        };
        let (v, n) = (&self.mass, self.own.len() as f64);
        let term = |i: usize, j: usize| {
            let cross = match criterion {
                _ if i == j || !self.own.contains(&i) => 0.0,
                Criterion::LeaveOneOut => v[j] / (1.0 - v[i]),
                _ => f64::from(self.own.contains(&j)) / (n - 1.0),
            };
            v[i] * v[j] * kernel(i, j, SQRT_2) - 2.0 / n * cross * kernel(i, j, 1.0)
        };
        (0..v.len()).flat_map(|i| (0..v.len()).map(move |j| term(i, j))).sum()
    }
}

/// Standard normal variables, each correlated 0.5 with the one before.
fn normal_columns(seed: u64, rows: usize, variables: usize) -> Vec<Vec<f64>> {
    let mut generator = Pcg64Mcg::seed_from_u64(seed);
    let mut noise = || generator.sample::<f64, _>(StandardNormal);
    let mut columns = vec![(0..rows).map(|_| noise()).collect::<Vec<_>>()];
    for j in 1..variables {
        columns.push(columns[j - 1].iter().map(|x| 0.5 * x + 0.75_f64.sqrt() * noise()).collect());
    }
    columns
}

/// The same with each value passed through `change`, which also gets its row.
fn changed_columns(
    seed: u64,
    rows: usize,
    variables: usize,
    change: impl Fn(usize, f64) -> f64,
) -> Vec<Vec<f64>> {
    let changed = |x: Vec<f64>| x.into_iter().enumerate().map(|(i, x)| change(i, x)).collect();
    normal_columns(seed, rows, variables).into_iter().map(changed).collect()
}

/// Height and weight of the men with diabetes, against the first 900 with neither condition.
fn self_reported_men() -> Group {
    let men = |status: &'static str| {
        include_str!("../../../../../data/self_reported.csv").lines().filter_map(move |line| {
            let fields: Vec<&str> = line.split(',').collect();
            let row = [fields[3].parse::<f64>().ok()?, fields[4].parse().ok()?];
            (fields[..2] == [status, "Male"]).then_some(row)
        })
    };
    let rows: Vec<[f64; 2]> = men("diabetes").chain(men("neither").take(900)).collect();
    let columns: Vec<Vec<f64>> = (0..2).map(|j| rows.iter().map(|row| row[j]).collect()).collect();
    let cases = rows.len() - 900;
    let mass = model_of(columns.clone(), &[cases, 900], &Basis::Linear).masses.remove(0);
    Group { mass, ..Group::new(columns, cases) }
}

#[track_caller]
fn assert_close(found: &[f64], expected: &[f64], relative: f64) {
    let close = found.iter().zip(expected).all(|(x, y)| (x - y).abs() <= relative * y.abs());
    assert!(close && found.len() == expected.len(), "found {found:?}, expected {expected:?}");
}
