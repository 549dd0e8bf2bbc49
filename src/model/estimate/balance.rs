//! How alike the balanced masses make the groups, and how many rows that leaves to compare.

use std::f64::consts::{PI, SQRT_2};

use super::difference::{AdjustedDifferences, Balanced, BalancedSmoothing, Both};
use super::model::Model;
use crate::model::study::Study;
use crate::model::terms::column::Factor;
use crate::numeric::gauss::{Measure, smooth};
use crate::numeric::summary::dot;

/// Two normal groups of one size keep this share when their means are 2.7 standard deviations apart.
const LEAST_SHARE: f64 = 0.25;
/// Fewer effective rows than this are too few, unless the groups were about that small to begin with.
const FEWEST_ROWS: f64 = 10.0;

/// The cases' standardised difference from the reference: (mean_l − mean_m) / √((var_l + var_m) / 2).
///
/// The variances are those of the observed rows throughout, so that only the means move.
#[derive(Clone, Copy, Debug)]
pub struct StandardisedDifference {
    /// A covariate, a measured adjustment variable, or a level of a category.
    pub factor: Factor,
    pub before: f64,
    pub after: Both<f64>,
}

/// The difference in every covariate and adjustment variable.
pub fn standardised_differences(
    study: &Study,
    differences: &AdjustedDifferences,
) -> Vec<StandardisedDifference> {
    let observed = study.group_weights();
    let difference = |factor: Factor| {
        let values = Vec::from_iter(study.numbers(factor.variable).iter().map(|&number| factor.at(number)));
        let [cases, reference] = [0, 1].map(|group| Moments::of(&values, &observed.by_group[group]));
        let mut variance = cases.variance.midpoint(reference.variance);
        if variance == 0.0 {
            // Neither group varies, which leaves only the pooled rows to give a scale.
            variance = Moments::of(&values, &observed.of_rows()).variance;
        }
        let standardised = |change: f64| if variance > 0.0 { change / variance.sqrt() } else { 0.0 };
        let after = |difference: &Balanced| {
            standardised(dot(&difference.masses[0], &values) - dot(&difference.masses[1], &values))
        };
        StandardisedDifference {
            factor,
            before: standardised(cases.mean - reference.mean),
            after: differences.as_ref().map(after),
        }
    };
    compared_factors(study).into_iter().map(difference).collect()
}

/// Of two levels, the baseline's difference is only the other's with its sign changed.
fn compared_factors(study: &Study) -> Vec<Factor> {
    let mut factors = Vec::new();
    for variable in study.covariate_numbers().chain(study.adjustment_numbers()) {
        let at_level = |level| Factor { variable, level: Some(level) };
        match study.category(variable) {
            None => factors.push(Factor::measured(variable)),
            Some(category) if category.levels.len() == 2 => {
                factors.extend(category.contrasted().map(at_level))
            }
            Some(category) => factors.extend((0..category.levels.len() as u16).map(at_level)),
        }
    }
    factors
}

struct Moments {
    mean: f64,
    variance: f64,
}

impl Moments {
    fn of(values: &[f64], weights: &[f64]) -> Self {
        let total: f64 = weights.iter().sum();
        let mean = dot(values, weights) / total;
        let squares = values.iter().zip(weights).map(|(value, weight)| weight * (value - mean).powi(2));
        Self { mean, variance: squares.sum::<f64>() / total }
    }
}

/// What balancing leaves of one group.
#[derive(Clone, Copy, Debug)]
pub struct Overlap {
    /// n_l.
    pub rows: f64,
    /// 1 / Σ_i v*_il² under the direct masses: as many equally weighted rows would give as precise a mean.
    pub effective_rows: f64,
    /// Whether so little is left that the difference rests on a few unusual rows.
    pub is_too_little: bool,
}

/// Each group's overlap with the other.
///
/// It is too little below a quarter of the smallest group's rows, or below both 10 rows and half of that group's.
/// The smallest group sets the scale because a large one loses nothing by having many rows unlike any other's.
pub fn overlap(study: &Study, differences: &AdjustedDifferences) -> Vec<Overlap> {
    let smallest = study.fewest_subjects();
    let needed = (LEAST_SHARE * smallest).max(FEWEST_ROWS.min(smallest / 2.0));
    let of_group = |group: usize| {
        let effective_rows =
            1.0 / squared_masses(study, &differences.direct.masses[group]).iter().sum::<f64>();
        Overlap { rows: study.subjects(group), effective_rows, is_too_little: effective_rows < needed }
    };
    study.groups().map(of_group).collect()
}

/// (Σ_i v_il K)² / Σ_i (v_il K)²: the effective rows behind the curve at each target, for each group's `masses`.
/// It is at least 1.
pub fn effective_rows_at(model: &Model, masses: &[Vec<f64>], smoothing: BalancedSmoothing) -> Vec<Vec<f64>> {
    let study = &*model.study;
    let densities = |masses: &[Vec<f64>], widths: &[f64]| {
        let measures: Vec<Measure> = masses.iter().map(|mass| Measure { mass, values: &[] }).collect();
        smooth(model.covariate_cloud(), &measures, smoothing.targets, widths, smoothing.accuracy).measures
    };
    // K_h² is K_{h/√2} / Π_j 2√π h_j.
    let widths = &smoothing.bandwidths[study.covariate_numbers()];
    let narrower: Vec<f64> = widths.iter().map(|width| width / SQRT_2).collect();
    let volume: f64 = widths.iter().map(|width| 2.0 * PI.sqrt() * width).product();
    let squares: Vec<_> = study.groups().map(|group| squared_masses(study, &masses[group])).collect();

    let mut by_group = Vec::new();
    for (sums, squares) in densities(masses, widths).iter().zip(densities(&squares, &narrower)) {
        // Far from every row both sums underflow, and the nearest row is all there is.
        let rows =
            |(sum, square): (&f64, f64)| if square > 0.0 { volume * sum * (sum / square) } else { 1.0 };
        by_group.push(sums.density.iter().zip(squares.density).map(rows).map(|rows| rows.max(1.0)).collect());
    }
    by_group
}

/// v_il², with a row's mass shared among the subjects that it counts.
fn squared_masses(study: &Study, masses: &[f64]) -> Vec<f64> {
    masses.iter().enumerate().map(|(row, mass)| mass * mass / study.weights.copies(row)).collect()
}
