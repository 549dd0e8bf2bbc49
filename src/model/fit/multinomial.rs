//! The profile empirical likelihood. It is a multinomial logistic likelihood with offsets log N_l:
//! Σ_i Σ_l c_il log π_l(t_i), where π_l(t) = N_l w_l(t) / Σ_k N_k w_k(t).

use std::ops::Range;

use wide::f64x2;

use super::newton::{CONVERGED, Evaluation, Likelihood};
use super::separation;
use crate::model::study::GroupWeights;
use crate::numeric::summary::{add_scaled, dot};

/// Rows handled together, so that each pass over them is a short loop in cache.
const BLOCK: usize = 128;
/// Keeps every mass above zero, yet too small to pull on the fit from any distance that data can have.
const LEAST_LOG: f64 = -650.0;

/// θ is laid out group by group, without the reference's zeros.
pub struct Multinomial<'a> {
    /// A column of ones, then the standardised terms.
    pub columns: Vec<&'a [f64]>,
    pub weights: &'a GroupWeights,
    /// Takes ½ · ridge · |θ|² from the likelihood. With any ridge there is a maximum.
    pub ridge: f64,
}

/// The chances at one block of rows.
struct BlockChances {
    /// π_l, for each group.
    chances: Vec<[f64; BLOCK]>,
    /// c_i: each row's weight in all the groups together.
    row_weights: [f64; BLOCK],
}

impl<'a> Multinomial<'a> {
    pub fn new(columns: Vec<&'a [f64]>, weights: &'a GroupWeights) -> Self {
        Self { columns, weights, ridge: 0.0 }
    }

    /// The length of θ.
    pub fn parameters(&self) -> usize {
        self.columns.len() * (self.weights.totals.len() - 1)
    }

    /// The log-likelihood when every β is zero.
    pub fn null_value(&self) -> f64 {
        let everyone: f64 = self.weights.totals.iter().sum();
        self.weights.totals.iter().map(|total| total * (total / everyone).ln()).sum()
    }

    /// π_l(t_i) for each group l.
    pub fn chances(&self, theta: &[f64]) -> Vec<Vec<f64>> {
        let mut block = self.empty_block();
        let mut chances: Vec<_> =
            block.chances.iter().map(|_| Vec::with_capacity(self.columns[0].len())).collect();
        for rows in self.blocks() {
            self.fill_block(theta, &rows, &mut block);
            for (all, in_block) in chances.iter_mut().zip(&block.chances) {
                all.extend_from_slice(&in_block[..rows.len()]);
            }
        }
        chances
    }

    fn blocks(&self) -> impl Iterator<Item = Range<usize>> {
        let rows = self.columns[0].len();
        (0..rows).step_by(BLOCK).map(move |start| start..rows.min(start + BLOCK))
    }

    fn empty_block(&self) -> BlockChances {
        BlockChances { chances: vec![[0.0; BLOCK]; self.weights.totals.len()], row_weights: [0.0; BLOCK] }
    }

    /// `offset` + θ_l'b(t_i) at `rows`.
    fn predictor(&self, coefficients: &[f64], rows: &Range<usize>, offset: f64) -> [f64; BLOCK] {
        let mut predictor = [offset; BLOCK];
        for (column, &coefficient) in self.columns.iter().zip(coefficients) {
            add_scaled(&mut predictor, coefficient, &column[rows.clone()]);
        }
        predictor
    }

    /// Overwrites `block` with the chances at `rows`, and returns those rows' log-likelihood.
    fn fill_block(&self, theta: &[f64], rows: &Range<usize>, block: &mut BlockChances) -> f64 {
        let BlockChances { chances, row_weights } = block;
        let GroupWeights { by_group, totals } = self.weights;

        // First log N_l w_l, and its largest value at each row.
        let mut coefficients = theta.chunks(self.columns.len());
        let mut largest = [f64::NEG_INFINITY; BLOCK];
        row_weights.fill(0.0);
        for ((logs, total), weights) in chances.iter_mut().zip(totals).zip(by_group) {
            *logs = self.predictor(coefficients.next().unwrap_or(&[]), rows, total.ln());
            largest.iter_mut().zip(logs).for_each(|(top, log)| *top = if *log > *top { *log } else { *top });
            add_scaled(row_weights, 1.0, &weights[rows.clone()]);
        }

        // Then N_l w_l relative to that largest value, and each group's share of the sum.
        let mut value = 0.0;
        let mut sums = [0.0; BLOCK];
        for (logs, weights) in chances.iter_mut().zip(by_group) {
            add_scaled(logs, -1.0, &largest);
            value += dot(&logs[..rows.len()], &weights[rows.clone()]);
            for lanes in logs.as_chunks_mut::<2>().0 {
                *lanes = f64x2::from(*lanes).fast_max(f64x2::splat(LEAST_LOG)).exp().to_array();
            }
            add_scaled(&mut sums, 1.0, logs);
        }
        for shares in chances {
            shares.iter_mut().zip(&sums).for_each(|(share, sum)| *share /= sum);
        }

        // Each sum is between 1 and the number of groups, so a block's product fits and needs one logarithm.
        let mut product = 1.0;
        for (sum, &weight) in sums.iter().zip(&*row_weights) {
            if weight == 1.0 {
                product *= sum;
            } else if weight > 0.0 {
                value -= weight * sum.ln();
            }
        }
        value - f64::ln(product)
    }

    /// Adds a block's share of group l's score, and of its rows of the information's lower triangle.
    fn add_derivatives(&self, l: usize, rows: &Range<usize>, block: &BlockChances, sums: &mut Evaluation) {
        let BlockChances { chances, row_weights } = block;
        let width = self.columns.len();
        let column = |index: usize| &self.columns[index][rows.clone()];

        // 1 − π_l as a sum, which keeps its digits when π_l is all but 1.
        let mut rest = [0.0; BLOCK];
        for k in (0..chances.len()).filter(|&k| k != l) {
            add_scaled(&mut rest, 1.0, &chances[k]);
        }
        let mut residual = [0.0; BLOCK];
        for (i, weight) in self.weights.by_group[l][rows.clone()].iter().enumerate() {
            residual[i] = weight * rest[i] - (row_weights[i] - weight) * chances[l][i];
        }
        for a in 0..width {
            sums.score[l * width + a] += dot(&residual[..rows.len()], column(a));
        }

        // The block of groups l and k is Σ_i c_i π_l (δ_lk − π_k) b b'.
        for k in 0..=l {
            let (other, sign) = if k == l { (&rest, 1.0) } else { (&chances[k], -1.0) };
            let variance: [f64; BLOCK] = std::array::from_fn(|i| row_weights[i] * chances[l][i] * other[i]);
            for a in 0..width {
                let mut weighted = variance;
                weighted.iter_mut().zip(column(a)).for_each(|(weight, value)| *weight *= value);
                for b in 0..=a {
                    let sum = sign * dot(&weighted[..rows.len()], column(b));
                    sums.information[(l * width + a, k * width + b)] += sum;
                    if a != b && k != l {
                        sums.information[(l * width + b, k * width + a)] += sum;
                    }
                }
            }
        }
    }
}

impl Likelihood for Multinomial<'_> {
    fn evaluate(&self, theta: Vec<f64>) -> Evaluation {
        let mut sums = Evaluation::of_ridge(theta, self.ridge);
        let mut block = self.empty_block();
        for rows in self.blocks() {
            sums.value += self.fill_block(&sums.theta, &rows, &mut block);
            for l in 0..block.chances.len() - 1 {
                self.add_derivatives(l, &rows, &block, &mut sums);
            }
        }
        sums.information.fill_upper_triangle_with_lower_triangle();
        sums
    }

    /// Unlike a test on the coefficients, this is not fooled while one far row dictates tiny steps.
    fn is_negligible(&self, step: &[f64], theta: &[f64]) -> bool {
        let width = self.columns.len();
        step.chunks(width).zip(theta.chunks(width)).all(|(step, theta)| {
            self.blocks().all(|rows| {
                let (changes, logs) = (self.predictor(step, &rows, 0.0), self.predictor(theta, &rows, 0.0));
                changes.iter().zip(logs).all(|(change, log)| change.abs() <= CONVERGED * (1.0 + log.abs()))
            })
        })
    }

    fn is_unbounded_along(&self, direction: &[f64]) -> bool {
        self.ridge == 0.0 && separation::divides(&self.columns, self.weights, direction)
    }
}
