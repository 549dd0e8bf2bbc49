//! The two cross-validation criteria, on all rows or on subsamples.

use std::f64::consts::TAU;

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

use super::selection::{Criterion, GroupRows, sum_of_squares};
use crate::numeric::minimise::Sloped;
use crate::numeric::pairs::{PairWeights, Pairs};
use crate::numeric::weighted::RowWeights;

const SUBSAMPLES: usize = 8;
/// A subsample holds about this many rows, and up to half as many again.
const SUBSAMPLE_ROWS: f64 = 3000.0;

/// One criterion of one group, ready to evaluate.
pub struct CrossValidation {
    samples: Vec<PairedRows>,
    variables: f64,
    /// Σv² = 1/n_eff over all rows: the weight of a row paired with itself in ∫ĝ².
    diagonal: f64,
}

struct PairedRows {
    pairs: Pairs,
    diagonal: f64,
}

impl CrossValidation {
    /// `weights` are those of the group's own rows.
    pub fn new(group: &GroupRows, weights: RowWeights, criterion: Criterion, subsampled: bool) -> Self {
        let draws = if subsampled {
            subsamples(group)
        } else {
            vec![(0..group.mass.len()).map(|row| (row, 1.0)).collect()]
        };
        Self {
            samples: draws.iter().map(|rows| PairedRows::new(group, weights, criterion, rows)).collect(),
            variables: group.columns.len() as f64,
            diagonal: sum_of_squares(group.mass),
        }
    }

    /// The criterion of all the rows. Subsamples estimate only the mean over pairs of different rows.
    pub fn value(&self, h: &[f64]) -> f64 {
        let (relative, _) = self.relative_to_peak(self.diagonal, h);
        relative * (-log_volume(h) - 0.5 * self.variables * TAU.ln()).exp()
    }

    /// An increasing function of the samples' own criterion, with its gradient in log h. It is free of units
    /// and near a logarithm, so a descent meets the same curvature at any depth.
    pub fn objective(&self) -> impl FnMut(&[f64]) -> Sloped {
        let mut first = None;
        move |h| {
            let (relative, gradient) = self.relative_to_peak(self.sample_diagonal(), h);
            let log_unit = *first.get_or_insert(log_volume(h) - (relative.abs() + self.diagonal).ln());
            let scale = (log_unit - log_volume(h)).exp();
            let slope = scale / (relative * scale).hypot(1.0);
            ((relative * scale).asinh(), gradient.iter().map(|g| (g - relative) * slope).collect())
        }
    }

    /// log(best h for a subsample / best h for all rows), by the rate n_eff^(−1/(p+4)).
    pub fn log_inflation(&self) -> f64 {
        (self.sample_diagonal() / self.diagonal).ln() / (self.variables + 4.0)
    }

    fn sample_diagonal(&self) -> f64 {
        match &self.samples[..] {
            [_all_rows] => self.diagonal,
            samples => samples.iter().map(|sample| sample.diagonal).sum::<f64>() / samples.len() as f64,
        }
    }

    /// The criterion divided by K_h(0), and that ratio's gradient in log h.
    fn relative_to_peak(&self, diagonal: f64, h: &[f64]) -> Sloped {
        let wide_peak = (-0.5 * self.variables).exp2();
        let share = 1.0 / self.samples.len() as f64;
        let (mut value, mut gradient) = (wide_peak * diagonal, vec![0.0; h.len()]);
        for sample in &self.samples {
            let wide = wide_peak * (1.0 - diagonal) / (1.0 - sample.diagonal);
            let (sum, slopes) = sample.pairs.sum(share * wide, share * -2.0, h);
            value += sum;
            gradient.iter_mut().zip(slopes).for_each(|(total, slope)| *total += slope);
        }
        (value, gradient)
    }
}

impl PairedRows {
    /// `rows` pairs each row with the number of rows it stands for.
    fn new(group: &GroupRows, weights: RowWeights, criterion: Criterion, rows: &[(usize, f64)]) -> Self {
        let shares = |weight: &dyn Fn(usize) -> f64| {
            let total: f64 = rows.iter().map(|&(row, count)| weight(row) * count).sum();
            rows.iter().map(|&(row, count)| weight(row) * count / total).collect::<Vec<_>>()
        };
        let mass = shares(&|row| group.mass[row]);
        let own =
            shares(&|row| if group.own.contains(&row) { weights.of(row - group.own.start) } else { 0.0 });
        let own_pairs = 1.0 - sum_of_squares(&own);
        let weights = mass.iter().zip(&own).map(|(&a, &own)| match criterion {
            Criterion::LeaveOneOut => PairWeights { a, b: own / (1.0 - a), c: a },
            _ => PairWeights { a, b: own / own_pairs, c: own },
        });
        let pairs = Pairs::new(&group.columns, rows.iter().map(|row| row.0).zip(weights).collect());
        Self { pairs, diagonal: sum_of_squares(&mass) }
    }
}

fn log_volume(h: &[f64]) -> f64 {
    h.iter().map(|h| h.ln()).sum()
}

/// Seeded Poisson samples, in proportion to mass but with enough of the group's own rows, overlapping as little
/// as they can. Each row comes with the inverse of its chance.
fn subsamples(group: &GroupRows) -> Vec<Vec<(usize, f64)>> {
    let mut generator = Pcg64Mcg::seed_from_u64(2012);
    let mut samples = vec![Vec::new(); SUBSAMPLES];
    for (row, mass) in group.mass.iter().enumerate() {
        let least = if group.own.contains(&row) { 0.5 / group.own.len() as f64 } else { 0.0 };
        let chance = (SUBSAMPLE_ROWS * mass.max(least)).min(1.0);
        // Sample k owns the k-th arc of that length around a circle of length 1.
        let mut position: f64 = generator.random();
        while let Some(sample) = samples.get_mut((position / chance) as usize).filter(|_| chance > 0.0) {
            sample.push((row, 1.0 / chance));
            position += 1.0;
        }
    }
    samples
}
