//! The profile empirical likelihood. It is a multinomial logistic likelihood with offsets log N_l:
//! Σ_i Σ_l c_il log π_l(t_i), where π_l(t) = N_l w_l(t) / Σ_k N_k w_k(t).

use std::ops::Range;

use wide::f64x4;

use super::newton::{CONVERGED, Evaluation, Likelihood};
use super::separation::GroupedRows;
use crate::model::study::GroupWeights;
use crate::model::terms::blocks::Columns;
use crate::numeric::simd::splat;
use crate::numeric::strip::{Strip, add_products, softmax};

/// θ is laid out group by group, without the reference's zeros.
pub struct Multinomial<'a> {
    pub columns: Columns<'a>,
    pub weights: &'a GroupWeights,
    /// Takes ½ · ridge · |θ|² from the likelihood. With any ridge there is a maximum.
    pub ridge: f64,
    /// As [`GroupedRows::barred`].
    pub barred: &'a [u32],
}

/// The model at one block of rows.
pub struct Block {
    pub rows: Range<usize>,
    /// c_il, for each group.
    pub weights: Vec<Strip>,
    /// π_l, for each group.
    pub probabilities: Vec<Strip>,
    pub log_likelihood: f64,
}

impl<'a> Multinomial<'a> {
    pub fn new(columns: Columns<'a>, weights: &'a GroupWeights) -> Self {
        Self { columns, weights, ridge: 0.0, barred: &[] }
    }

    /// The length of θ.
    pub fn parameters(&self) -> usize {
        self.columns.width() * (self.weights.totals.len() - 1)
    }

    /// The log-likelihood when every β is zero.
    pub fn null_value(&self) -> f64 {
        let everyone: f64 = self.weights.totals.iter().sum();
        self.weights.totals.iter().map(|total| total * (total / everyone).ln()).sum()
    }

    /// π_l(t_i) for each group l.
    pub fn probabilities(&self, theta: &[f64]) -> Vec<Vec<f64>> {
        let mut probabilities: Vec<_> =
            self.weights.by_group.iter().map(|own| Vec::with_capacity(own.len())).collect();
        let (offsets, mut strips) = (self.offsets(), vec![Strip::ZERO; probabilities.len()]);
        self.columns.each_block(&mut |rows, terms| {
            set_logs(&mut strips, &offsets, theta, terms);
            self.bar(&mut strips, &rows);
            softmax(&mut strips, &[]);
            for (all, in_block) in probabilities.iter_mut().zip(&strips) {
                all.extend_from_slice(&in_block.values()[..rows.len()]);
            }
        });
        probabilities
    }

    /// The most that any row's log ratio differs between two values of θ.
    pub fn largest_change(&self, from: &[f64], to: &[f64]) -> f64 {
        let step = Vec::from_iter(to.iter().zip(from).map(|(to, from)| to - from));
        let (mut changes, mut largest) = (Strip::ZERO, 0.0_f64);
        self.columns.each_block(&mut |_, terms| {
            for step in step.chunks(terms.len()) {
                changes.combine(0.0, step, terms);
                largest = changes.values().iter().fold(largest, |largest, change| largest.max(change.abs()));
            }
        });
        largest
    }

    pub fn rows(&self) -> GroupedRows<'_> {
        GroupedRows { columns: &self.columns, weights: self.weights, barred: self.barred }
    }

    /// Takes the barred groups out of each one's `logs` at a block of `rows`.
    fn bar(&self, logs: &mut [Strip], rows: &Range<usize>) {
        /// Not −∞, since it is multiplied by a weight of zero.
        const NEVER: f64 = -1e30;
        for (i, barred) in self.barred.get(rows.clone()).unwrap_or_default().iter().enumerate() {
            for (_, logs) in logs.iter_mut().enumerate().filter(|(group, _)| barred & 1 << group != 0) {
                logs.values_mut()[i] = NEVER;
            }
        }
    }

    /// log N_l.
    fn offsets(&self) -> Vec<f64> {
        self.weights.totals.iter().map(|total| total.ln()).collect()
    }

    /// Gives `visit` the model at `theta` and the terms b(t_i), for every block of rows in turn.
    pub fn each_block(&self, theta: &[f64], visit: &mut dyn FnMut(&mut Block, &[Strip])) {
        let offsets = self.offsets();
        let strips = vec![Strip::ZERO; offsets.len()];
        let mut block =
            Block { rows: 0..0, weights: strips.clone(), probabilities: strips, log_likelihood: 0.0 };
        self.columns.each_block(&mut |rows, terms| {
            for (strip, weights) in block.weights.iter_mut().zip(&self.weights.by_group) {
                strip.load(&weights[rows.clone()]);
            }
            set_logs(&mut block.probabilities, &offsets, theta, terms);
            self.bar(&mut block.probabilities, &rows);
            block.log_likelihood = softmax(&mut block.probabilities, &block.weights);
            block.rows = rows;
            visit(&mut block, terms);
        });
    }
}

/// Sets each group's strip to log N_l w_l, which the softmax turns into π_l.
fn set_logs(strips: &mut [Strip], offsets: &[f64], theta: &[f64], terms: &[Strip]) {
    let mut coefficients = theta.chunks(terms.len());
    for (strip, &offset) in strips.iter_mut().zip(offsets) {
        strip.combine(offset, coefficients.next().unwrap_or(&[]), terms);
    }
}

impl Block {
    /// c_i: each row's weight in all the groups together.
    pub fn row_weights(&self) -> Strip {
        total_without(&self.weights, None)
    }

    /// Adds the block's share of the score, and of the information's lower triangle.
    #[inline(never)]
    pub fn add_derivatives(&self, terms: &[Strip], sums: &mut Evaluation) {
        let (Self { weights, probabilities, .. }, row_weights, width) =
            (self, self.row_weights(), terms.len());
        let mut factor = Strip::ZERO;
        for l in 0..probabilities.len() - 1 {
            // 1 − π_l as a sum, which keeps its digits when π_l is all but 1.
            let (weight, probability, rest) =
                (&weights[l], &probabilities[l], total_without(probabilities, Some(l)));

            // Group l's score is Σ_i (c_il − c_i π_l) b.
            factor.set(|i| weight[i] * rest[i] - (row_weights[i] - weight[i]) * probability[i]);
            for (a, term) in terms.iter().enumerate() {
                sums.score[l * width + a] += Strip::sum(|i| factor[i] * term[i]);
            }

            // The information of groups l and k is Σ_i c_i π_l (δ_lk − π_k) b b'.
            for (k, other) in probabilities[..=l].iter().enumerate() {
                let (other, sign) = if k == l { (&rest, 1.0) } else { (other, -1.0) };
                factor.set(|i| row_weights[i] * probability[i] * other[i] * splat(sign));
                add_products(&mut sums.information, [l * width, k * width], &factor, terms);
            }
        }
    }
}

/// The sum of every group's strip but that of the one `left_out`.
fn total_without(strips: &[Strip], left_out: Option<usize>) -> Strip {
    let mut total = Strip::ZERO;
    for (group, strip) in strips.iter().enumerate() {
        if left_out != Some(group) {
            total.update(|i, sum| sum + strip[i]);
        }
    }
    total
}

impl Likelihood for Multinomial<'_> {
    fn evaluate(&self, theta: Vec<f64>) -> Evaluation {
        let mut sums = Evaluation::of_ridge(theta.clone(), self.ridge);
        self.each_block(&theta, &mut |block, terms| {
            sums.value += block.log_likelihood;
            block.add_derivatives(terms, &mut sums);
        });
        sums.information.fill_upper_triangle_with_lower_triangle();
        sums
    }

    /// Unlike a test on the coefficients, this is not fooled while one far row dictates tiny steps.
    fn is_negligible(&self, step: &[f64], theta: &[f64]) -> bool {
        let (mut changes, mut logs) = (Strip::ZERO, Strip::ZERO);
        self.columns.all_blocks(&mut |_, terms| {
            step.chunks(terms.len()).zip(theta.chunks(terms.len())).all(|(step, theta)| {
                changes.combine(0.0, step, terms);
                logs.combine(0.0, theta, terms);
                let is_still =
                    |i: usize| changes[i].abs().simd_le((logs[i].abs() + f64x4::ONE) * splat(CONVERGED));
                Strip::sum(|i| is_still(i).select(f64x4::ZERO, f64x4::ONE)) == 0.0
            })
        })
    }

    fn is_unbounded_along(&self, direction: &[f64]) -> bool {
        self.ridge == 0.0 && !self.rows().divided_pairs(direction).0.is_empty()
    }
}
