//! Firth's penalised likelihood, ℓ*(θ) = ℓ(θ) + ½ log det I(θ). Its maximum is finite even under separation.
//!
//! Its score is the ordinary one after adding h_il / 2 to the weight of row i in group l, where h_il is a
//! leverage (Kosmidis and Firth 2011). With two groups, that is Firth's half a case and half a control.

use nalgebra::{DMatrix, DVector};

use super::multinomial::{Block, Multinomial};
use super::newton::{Evaluation, Likelihood, Stopped, locate_maximum};
use super::restricted::Restricted;
use crate::numeric::simd::splat;
use crate::numeric::strip::Strip;

/// The steps shrink more slowly than Newton's own, so the last must be this many times smaller.
const STRICTER: f64 = 100.0;
/// Two fits lie on one peak when no row's log odds differ by more than this.
const SAME_PEAK: f64 = 1.0;

/// A multinomial likelihood under the penalty.
pub struct Penalised<'a>(pub &'a Multinomial<'a>);

impl Penalised<'_> {
    /// The largest ℓ* at which every β is zero, under the penalty of all the columns.
    ///
    /// There det I is a constant times (Π_l π_l)^p for p columns, so each group gains p / 2 subjects.
    pub fn null_value(&self) -> f64 {
        let (width, totals) = (self.0.columns.width(), &self.0.weights.totals);
        let log_gain = |total: f64| (0.5 * width as f64 / total).ln_1p();
        let mut theta = vec![0.0; self.0.parameters()];
        for (coefficients, &total) in theta.chunks_mut(width).zip(totals) {
            coefficients[0] = log_gain(total) - log_gain(totals[totals.len() - 1]);
        }
        let plain = self.0.evaluate(theta);
        inverse_root(&plain).map_or(f64::NEG_INFINITY, |inverse_root| plain.value + penalty(&inverse_root))
    }

    /// The higher of the maxima that are reached from zero and from the plain fit, with a'θ = 0 for each column a
    /// of `held`.
    ///
    /// A far row adds much information while its probabilities are even, which can raise a second peak near β = 0.
    pub fn highest_maximum(&self, held: DMatrix<f64>) -> Result<Evaluation, Stopped> {
        let (penalised, plain) = (Restricted::new(self, held.clone()), Restricted::new(self.0, held));
        let zero = vec![0.0; self.0.parameters()];
        let first = locate_maximum(&penalised, zero.clone());
        let plain = locate_maximum(&plain, first.as_ref().map_or(zero, |first| first.theta.clone()));
        let is_elsewhere = |plain: &Evaluation| match &first {
            Ok(first) => self.0.largest_change(&first.theta, &plain.theta) > SAME_PEAK,
            Err(_) => true,
        };
        let second =
            plain.ok().filter(is_elsewhere).and_then(|plain| locate_maximum(&penalised, plain.theta).ok());
        match (first, second) {
            (Ok(first), Some(second)) if first.value >= second.value => Ok(first),
            (first, second) => second.map_or(first, Ok),
        }
    }

    /// `theta` with its intercepts fitted again without the penalty, so that each group's masses sum to 1.
    pub fn with_plain_intercepts(&self, theta: Vec<f64>) -> Result<Vec<f64>, Stopped> {
        let slopes: Vec<usize> =
            (0..theta.len()).filter(|place| place % self.0.columns.width() > 0).collect();
        let held = DMatrix::identity(theta.len(), theta.len()).select_columns(&slopes);
        Ok(locate_maximum(&Restricted::new(self.0, held), theta)?.theta)
    }
}

/// The transpose of L⁻¹, where I = LL'. None if the information is singular.
fn inverse_root(plain: &Evaluation) -> Option<DMatrix<f64>> {
    let (root, size) = (plain.information.clone().cholesky()?.unpack(), plain.theta.len());
    Some(root.solve_lower_triangular(&DMatrix::identity(size, size))?.transpose())
}

/// ½ log det I.
fn penalty(inverse_root: &DMatrix<f64>) -> f64 {
    inverse_root.diagonal().iter().map(|entry| -entry.ln()).sum()
}

/// Adds h_il / 2 to each c_il, with h_il = c_i π_l |L⁻¹ d_il|². Here d_il is the score that a subject of group l
/// would have at row i: (δ_lk − π_k) b(t_i) for each group k.
fn add_leverages(block: &mut Block, terms: &[Strip], inverse_root: &DMatrix<f64>) {
    let (groups, row_weights) = (block.probabilities.len(), block.row_weights());
    let (mut squares, mut parts) = (vec![Strip::ZERO; groups], vec![Strip::ZERO; groups]);
    for (place, row) in inverse_root.as_slice().chunks(inverse_root.nrows()).enumerate() {
        // One row of the triangular L⁻¹, times b(t_i) in the place of each group.
        for (part, entries) in parts.iter_mut().zip(row[..=place].chunks(terms.len())) {
            part.combine(0.0, entries, terms);
        }
        for (l, squares) in squares.iter_mut().enumerate() {
            // That entry of L⁻¹ d_il, as a sum that keeps its digits when π_l is all but 1.
            let (own, mut entry) = (&parts[l], Strip::ZERO);
            for k in (0..groups).filter(|&k| k != l) {
                let (probability, other) = (&block.probabilities[k], &parts[k]);
                entry.update(|i, sum| sum + probability[i] * (own[i] - other[i]));
            }
            squares.update(|i, sum| sum + entry[i] * entry[i]);
        }
    }
    for ((weights, probability), squares) in block.weights.iter_mut().zip(&block.probabilities).zip(&squares)
    {
        weights.update(|i, weight| weight + row_weights[i] * probability[i] * squares[i] * splat(0.5));
    }
}

impl Likelihood for Penalised<'_> {
    /// The information of the enlarged weights leaves out how the leverages change with θ.
    fn has_exact_curvature(&self) -> bool {
        false
    }

    fn evaluate(&self, theta: Vec<f64>) -> Evaluation {
        let plain = self.0.evaluate(theta);
        let Some(inverse_root) = inverse_root(&plain) else {
            return Evaluation {
                value: f64::NEG_INFINITY,
                score: DVector::zeros(plain.theta.len()),
                ..plain
            };
        };
        let mut sums = Evaluation::of_ridge(plain.theta.clone(), 0.0);
        self.0.each_block(&plain.theta, &mut |block, terms| {
            add_leverages(block, terms, &inverse_root);
            block.add_derivatives(terms, &mut sums);
        });
        sums.information.fill_upper_triangle_with_lower_triangle();
        Evaluation { value: plain.value + penalty(&inverse_root), ..sums }
    }

    fn is_negligible(&self, step: &[f64], theta: &[f64]) -> bool {
        let magnified: Vec<f64> = step.iter().map(|step| STRICTER * step).collect();
        self.0.is_negligible(&magnified, theta)
    }

    fn is_unbounded_along(&self, _: &[f64]) -> bool {
        false
    }
}
