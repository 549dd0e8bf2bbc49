//! Which rows of one matched set are its cases, given how many are.
//!
//! A choice S of cases has a probability in proportion to Π_{i∈S} exp(η_i). The sum over all choices obeys
//! B(i, j) = exp(η_i) B(i + 1, j − 1) + B(i + 1, j), for j cases among the rows from i on (Gail, Lubin and
//! Rubinstein 1981). Its two parts are the odds that row i is a case when j are left, so one pass backward finds
//! those odds, and one pass forward follows them through the set.

use std::ops::RangeInclusive;

use nalgebra::{DMatrix, DVector};

use crate::numeric::summary::{add_scaled, dot};

/// A path this unlikely changes no digit, and following it would lead into slow subnormal numbers.
const NEGLIGIBLE: f64 = 1e-200;

/// One set's rows, with its cases first.
pub struct Set {
    /// The pooled rows.
    pub rows: Vec<usize>,
    pub cases: usize,
    /// How often the set counts: once in the data, and any number of times in a draw.
    pub weight: f64,
    /// b(t_i) less that of the first row, row after row.
    pub terms: Vec<f64>,
}

impl Set {
    pub fn terms_at(&self, row: usize) -> &[f64] {
        let width = self.terms.len() / self.rows.len();
        &self.terms[row * width..][..width]
    }

    /// How many cases can be left among the rows from `row` on.
    fn cases_left(&self, row: usize) -> RangeInclusive<usize> {
        self.cases.saturating_sub(row)..=self.cases.min(self.rows.len() - row)
    }

    /// Numbers the states by the cases and the controls that are left.
    fn state(&self, row: usize, cases_left: usize) -> usize {
        (self.rows.len() - row - cases_left) * (self.cases + 1) + cases_left
    }
}

/// Room for the two passes, which one set after another can use.
#[derive(Default)]
pub struct Recursion {
    /// For each state, the probabilities that its row is a case and that it is a control.
    branches: Vec<[f64; 2]>,
    log_sums: Vec<f64>,
    /// For each number of cases left, the probability of arriving there.
    reached: Vec<f64>,
    /// The same times the mean of D so far, one column after another.
    so_far: Vec<f64>,
    /// For each row of the last set, the probabilities that it is a case and that it is a control.
    pub chances: Vec<[f64; 2]>,
}

impl Recursion {
    /// The pass backward. Returns the log probability of the observed choice.
    pub fn log_likelihood(&mut self, set: &Set, beta: &[f64]) -> f64 {
        let size = set.rows.len();
        self.branches.resize((size - set.cases + 1) * (set.cases + 1), [0.0; 2]);
        refill(&mut self.log_sums, set.cases + 1);
        let mut observed = 0.0;
        for row in (0..size).rev() {
            let eta = dot(set.terms_at(row), beta);
            for left in set.cases_left(row).rev() {
                let as_case = if left > 0 { eta + self.log_sums[left - 1] } else { f64::NEG_INFINITY };
                let as_control = if left < size - row { self.log_sums[left] } else { f64::NEG_INFINITY };
                let odds = (-(as_case - as_control).abs()).exp();
                let (likelier, other) = (1.0 / (1.0 + odds), odds / (1.0 + odds));
                self.branches[set.state(row, left)] =
                    if as_case > as_control { [likelier, other] } else { [other, likelier] };
                self.log_sums[left] = as_case.max(as_control) + odds.ln_1p();
            }
            if row < set.cases {
                observed += eta;
            }
        }
        observed - self.log_sums[set.cases]
    }

    /// The pass forward, after [`Self::log_likelihood`] of the same set. Finds the chances, and adds the set's share
    /// to the score and to the lower triangle of the information.
    ///
    /// Let D be Σ b(t_i) over a random choice of cases, less the same over the observed ones. The score is −E(D) and
    /// the information is Var(D). A row adds to D only when it is not what it was observed to be, so no digits are
    /// lost when the observed choice is all but certain.
    pub fn add_derivatives(&mut self, set: &Set, score: &mut DVector<f64>, information: &mut DMatrix<f64>) {
        let width = score.len();
        refill(&mut self.reached, set.cases + 1);
        refill(&mut self.so_far, (set.cases + 1) * width);
        self.reached[set.cases] = 1.0;
        self.chances.clear();
        let mut earlier = vec![0.0; width];
        for row in 0..set.rows.len() {
            let terms = set.terms_at(row);
            let (unobserved, sign) = if row < set.cases { (1, -1.0) } else { (0, 1.0) };
            // `earlier` becomes E(D of the earlier rows × [this row is not as observed]).
            earlier.fill(0.0);
            let mut chances = [0.0; 2];
            for left in set.cases_left(row) {
                let (reached, branches) = (self.reached[left], self.branches[set.state(row, left)]);
                if reached < NEGLIGIBLE {
                    continue;
                }
                add_scaled(&mut chances, reached, &branches);
                let (fewer, here) = self.so_far[..(left + 1) * width].split_at_mut(left * width);
                add_scaled(&mut earlier, branches[unobserved], here);

                // As a case the row leaves one fewer, and as a control it leaves as many.
                if left > 0 {
                    let fewer = &mut fewer[(left - 1) * width..];
                    self.reached[left - 1] += reached * branches[0];
                    add_scaled(fewer, branches[0], here);
                    if row >= set.cases {
                        add_scaled(fewer, reached * branches[0], terms);
                    }
                }
                self.reached[left] *= branches[1];
                here.iter_mut().for_each(|sum| *sum *= branches[1]);
                if row < set.cases {
                    add_scaled(here, -reached * branches[1], terms);
                }
            }
            // E(DD') gains this row's square, and its products with the earlier rows.
            for (a, column) in information.as_mut_slice().chunks_mut(width.max(1)).enumerate() {
                let factor = chances[unobserved] * terms[a] + sign * earlier[a];
                add_scaled(&mut column[a..], set.weight * factor, &terms[a..]);
                add_scaled(&mut column[a..], set.weight * sign * terms[a], &earlier[a..]);
            }
            self.chances.push(chances);
        }
        let mean = &self.so_far[..width];
        add_scaled(score.as_mut_slice(), -set.weight, mean);
        for (a, column) in information.as_mut_slice().chunks_mut(width.max(1)).enumerate() {
            add_scaled(&mut column[a..], -set.weight * mean[a], &mean[a..]);
        }
    }
}

fn refill(values: &mut Vec<f64>, length: usize) {
    values.clear();
    values.resize(length, 0.0);
}
