//! Which rows of one matched set are its cases, given how many are.
//!
//! A choice S of cases has a probability in proportion to Π_{i∈S} exp(η_i). The sum over all choices obeys
//! B(i, j) = exp(η_i) B(i + 1, j − 1) + B(i + 1, j), for j cases among the rows from i on (Gail, Lubin and
//! Rubinstein 1981). Its two parts are the odds that row i is a case when j are left, so one pass backward finds
//! those odds, and one pass forward follows them through the set.

use std::ops::RangeInclusive;

use crate::numeric::strip::OuterProducts;
use crate::numeric::summary::{add_scaled, dot};

/// A path this unlikely changes no digit, and following it would lead into slow subnormal numbers.
const NEGLIGIBLE: f64 = 1e-200;

/// One set's rows, with its cases first.
pub struct Set<'a> {
    /// The pooled rows.
    pub rows: &'a [usize],
    pub cases: usize,
    /// How often the set counts: once in the data, and any number of times in a draw.
    pub weight: f64,
    /// b(t_i) less that of the first row, row after row.
    pub terms: &'a [f64],
}

impl Set<'_> {
    /// The terms of one of the set's rows, counted from its first.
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
    /// E(D of the earlier rows × [this row is not as observed]).
    earlier: Vec<f64>,
    /// For each row of the last set, the probabilities that it is a case and that it is a control.
    pub probabilities: Vec<[f64; 2]>,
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
                let (branches, log_sum) = if left == 0 {
                    ([0.0, 1.0], 0.0)
                } else if left == size - row {
                    ([1.0, 0.0], eta + self.log_sums[left - 1])
                } else {
                    branch(eta + self.log_sums[left - 1], self.log_sums[left])
                };
                (self.branches[set.state(row, left)], self.log_sums[left]) = (branches, log_sum);
            }
            if row < set.cases {
                observed += eta;
            }
        }
        observed - self.log_sums[set.cases]
    }

    /// The pass forward, after [`Self::log_likelihood`] of the same set. Finds the probabilities, and adds the set's share
    /// to the score and the information.
    ///
    /// Let D be Σ b(t_i) over a random choice of cases, less the same over the observed ones. The score is −E(D) and
    /// the information is Var(D). A row adds to D only when it is not what it was observed to be, so no digits are
    /// lost when the observed choice is all but certain.
    pub fn add_derivatives(&mut self, set: &Set, score: &mut [f64], information: &mut OuterProducts) {
        let width = score.len();
        refill(&mut self.reached, set.cases + 1);
        refill(&mut self.so_far, (set.cases + 1) * width);
        self.reached[set.cases] = 1.0;
        self.probabilities.clear();
        for row in 0..set.rows.len() {
            let terms = set.terms_at(row);
            let (unobserved, sign) = if row < set.cases { (1, -1.0) } else { (0, 1.0) };
            // A lone case is the first row, whose terms are zero, and no two controls can both take its place.
            let meets_earlier = set.cases > 1;
            refill(&mut self.earlier, if meets_earlier { width } else { 0 });
            let mut probabilities = [0.0; 2];
            for left in set.cases_left(row) {
                let (reached, branches) = (self.reached[left], self.branches[set.state(row, left)]);
                if reached < NEGLIGIBLE {
                    continue;
                }
                probabilities =
                    [probabilities[0] + reached * branches[0], probabilities[1] + reached * branches[1]];
                if left == 0 {
                    // The row is a control, as it was observed to be.
                    continue;
                }

                // As a case the row leaves one fewer, and as a control it leaves as many.
                let (fewer, here) = self.so_far[(left - 1) * width..][..2 * width].split_at_mut(width);
                self.reached[left - 1] += reached * branches[0];
                self.reached[left] *= branches[1];
                if meets_earlier {
                    add_scaled(&mut self.earlier, branches[unobserved], here);
                    add_scaled(fewer, branches[0], here);
                    here.iter_mut().for_each(|sum| *sum *= branches[1]);
                }
                let changed = if row < set.cases { here } else { fewer };
                add_scaled(changed, sign * reached * branches[unobserved], terms);
            }
            // E(DD') gains this row's square, and its products with the earlier rows.
            if row > 0 {
                information.add(set.weight * probabilities[unobserved], terms, terms);
                if meets_earlier {
                    information.add(set.weight * sign, terms, &self.earlier);
                    information.add(set.weight * sign, &self.earlier, terms);
                }
            }
            self.probabilities.push(probabilities);
        }
        let mean = &self.so_far[..width];
        add_scaled(score, -set.weight, mean);
        information.add(-set.weight, mean, mean);
    }
}

/// The probabilities that a row is a case and a control, and log B, from the logarithms of B's two parts.
fn branch(as_case: f64, as_control: f64) -> ([f64; 2], f64) {
    let odds = (-(as_case - as_control).abs()).exp();
    let (likelier, other) = (1.0 / (1.0 + odds), odds / (1.0 + odds));
    if as_case > as_control {
        ([likelier, other], as_case + odds.ln_1p())
    } else {
        ([other, likelier], as_control + odds.ln_1p())
    }
}

fn refill(values: &mut Vec<f64>, length: usize) {
    values.clear();
    values.resize(length, 0.0);
}
