//! Firth's penalised likelihood, ℓ*(θ) = ℓ(θ) + ½ log det I(θ). Its maximum is finite even under separation.
//!
//! Its score is the ordinary one after adding h_il / 2 to the weight of row i in group l, where h_il is a
//! leverage (Kosmidis and Firth 2011). With two groups, that is Firth's half a case and half a control.

use nalgebra::{DMatrix, DVector};

use super::multinomial::Multinomial;
use super::newton::{Evaluation, Likelihood, Stopped, maximise};
use super::restricted::Restricted;
use crate::model::study::GroupWeights;
use crate::numeric::summary::add_scaled;

/// Rows handled together, so that each pass over them is a short loop in cache.
const BLOCK: usize = 128;
/// The steps shrink more slowly than Newton's own, so the last must be this many times smaller.
const STRICTER: f64 = 100.0;

/// A multinomial likelihood under the penalty.
pub struct Penalised<'a>(pub &'a Multinomial<'a>);

impl Penalised<'_> {
    /// The largest ℓ* at which every β is zero, under the penalty of all the columns.
    ///
    /// There det I is a constant times (Π_l π_l)^p for p columns, so each group gains p / 2 subjects.
    pub fn null_value(&self) -> f64 {
        let (width, totals) = (self.0.columns.len(), &self.0.weights.totals);
        let log_gain = |total: f64| (0.5 * width as f64 / total).ln_1p();
        let mut theta = vec![0.0; self.0.parameters()];
        for (coefficients, &total) in theta.chunks_mut(width).zip(totals) {
            coefficients[0] = log_gain(total) - log_gain(totals[totals.len() - 1]);
        }
        self.evaluate(theta).value
    }

    /// `theta` with its intercepts fitted again without the penalty, so that each group's masses sum to 1.
    pub fn with_plain_intercepts(&self, theta: Vec<f64>) -> Result<Vec<f64>, Stopped> {
        let slopes: Vec<usize> = (0..theta.len()).filter(|place| place % self.0.columns.len() > 0).collect();
        let held = DMatrix::identity(theta.len(), theta.len()).select_columns(&slopes);
        Ok(maximise(&Restricted::new(self.0, held), theta)?.theta)
    }

    /// c_il + h_il / 2, with h_il = c_i π_l |L⁻¹ d_il|². Here I = LL', and d_il is the score that a subject of
    /// group l would have at row i: (δ_lk − π_k) b(t_i) for each group k.
    fn weights_with_leverage(&self, theta: &[f64], inverse_root: &DMatrix<f64>) -> GroupWeights {
        let Multinomial { columns, weights, .. } = self.0;
        let (chances, row_weights) = (self.0.chances(theta), weights.of_rows());
        let (width, groups) = (columns.len(), chances.len());
        let mut by_group = weights.by_group.clone();
        for start in (0..row_weights.len()).step_by(BLOCK) {
            let rows = start..row_weights.len().min(start + BLOCK);
            let mut squares = vec![[0.0; BLOCK]; groups];
            let mut parts = vec![[0.0; BLOCK]; groups];
            for place in 0..theta.len() {
                // One entry of L⁻¹ times b(t_i) in the place of each group. L⁻¹ is lower triangular.
                parts.fill([0.0; BLOCK]);
                for other in 0..=place {
                    let column = &columns[other % width][rows.clone()];
                    add_scaled(&mut parts[other / width], inverse_root[(place, other)], column);
                }
                for (l, squares) in squares.iter_mut().enumerate() {
                    // That entry of L⁻¹ d_il, as a sum that keeps its digits when π_l is all but 1.
                    let mut entry = [0.0; BLOCK];
                    for k in (0..groups).filter(|&k| k != l) {
                        for (i, chance) in chances[k][rows.clone()].iter().enumerate() {
                            entry[i] += chance * (parts[l][i] - parts[k][i]);
                        }
                    }
                    squares.iter_mut().zip(entry).for_each(|(sum, entry)| *sum += entry * entry);
                }
            }
            for (l, squares) in squares.iter().enumerate() {
                for (row, square) in rows.clone().zip(squares) {
                    by_group[l][row] += 0.5 * row_weights[row] * chances[l][row] * square;
                }
            }
        }
        // The totals are the offsets, which must not move.
        GroupWeights { by_group, totals: weights.totals.clone() }
    }
}

impl Likelihood for Penalised<'_> {
    /// The information of the enlarged weights leaves out how the leverages change with θ.
    const HAS_EXACT_CURVATURE: bool = false;

    fn evaluate(&self, theta: Vec<f64>) -> Evaluation {
        let plain = self.0.evaluate(theta);
        let size = plain.theta.len();
        let root = plain.information.clone().cholesky().map(|factor| factor.unpack());
        let inverse_root = root.and_then(|root| root.solve_lower_triangular(&DMatrix::identity(size, size)));
        let Some(inverse_root) = inverse_root else {
            return Evaluation { value: f64::NEG_INFINITY, score: DVector::zeros(size), ..plain };
        };
        let penalty: f64 = inverse_root.diagonal().iter().map(|entry| -entry.ln()).sum();
        let enlarged = self.weights_with_leverage(&plain.theta, &inverse_root);
        let derivatives = Multinomial::new(self.0.columns.clone(), &enlarged).evaluate(plain.theta);
        Evaluation { value: plain.value + penalty, ..derivatives }
    }

    fn is_negligible(&self, step: &[f64], theta: &[f64]) -> bool {
        let magnified: Vec<f64> = step.iter().map(|step| STRICTER * step).collect();
        self.0.is_negligible(&magnified, theta)
    }

    fn is_unbounded_along(&self, _: &[f64]) -> bool {
        false
    }
}
