//! What a fit is asked for, and what it answers.

use nalgebra::DMatrix;

use super::newton::Evaluation;

/// For each unit of total weight. It leaves an empty cell a probability of about 1e-8, and moves the rest by less.
pub(super) const LIMIT_RIDGE: f64 = 1e-12;

#[derive(Clone, Copy)]
pub enum Purpose<'a> {
    /// Its coefficients, which must be finite. A refusal names its cause.
    Coefficients,
    /// The same for a fit that nobody asked for, so that a refusal needs no cause. The search starts from this θ.
    Rival(&'a [f64]),
    /// Only its probabilities, as in a bootstrap draw. The search starts from this θ. Where a level has an empty cell,
    /// β is infinite but the probabilities have a limit, and that is the answer.
    Probabilities(&'a [f64]),
    /// Only its likelihood, when a fit with more terms exists. The search starts from this θ.
    Likelihood(&'a [f64]),
}

pub struct Solution {
    /// The coefficients of the standardised columns, group by group, each led by its intercept.
    ///
    /// A parameter that is not fitted has zeros here and in `information`. That is the intercept under matched sets,
    /// and in a draw or a limit any that the others determine.
    pub theta: Vec<f64>,
    /// Without any penalty.
    pub information: DMatrix<f64>,
    /// With the penalty, if there is one.
    pub log_likelihood: f64,
    /// The same when every β is zero.
    pub null_log_likelihood: f64,
    /// π_l(t_i), indexed by group and then by pooled row. Empty where only the likelihood was asked for.
    pub probabilities: Vec<Vec<f64>>,
}

impl Solution {
    /// At the maximum `best`. `probabilities` is asked for those at a θ, unless `purpose` has no use for them.
    pub(super) fn at(
        best: Evaluation,
        null_log_likelihood: f64,
        purpose: Purpose,
        probabilities: &dyn Fn(&[f64]) -> Vec<Vec<f64>>,
    ) -> Self {
        Self {
            probabilities: if matches!(purpose, Purpose::Likelihood(_)) {
                Vec::new()
            } else {
                probabilities(&best.theta)
            },
            log_likelihood: best.value,
            null_log_likelihood,
            information: best.information,
            theta: best.theta,
        }
    }

    /// As a solution in `size` parameters, of which it has those at `places`. The rest are zero.
    pub(super) fn spread_over(self, places: &[usize], size: usize) -> Self {
        let mut information = DMatrix::zeros(size, size);
        for (j, &place) in places.iter().enumerate() {
            for (k, &other) in places.iter().enumerate() {
                information[(place, other)] = self.information[(j, k)];
            }
        }
        Self { theta: spread(&self.theta, places, size), information, ..self }
    }

    /// With zeros for a parameter that is not fitted. None if the information of the rest is singular.
    pub(super) fn inverse_information(&self) -> Option<DMatrix<f64>> {
        let unfitted = DMatrix::from_diagonal(&self.information.diagonal().map(|own| f64::from(own == 0.0)));
        Some((&self.information + &unfitted).cholesky()?.inverse() - unfitted)
    }
}

/// A vector of this `size`, with the `values` at their `places` and zeros elsewhere.
pub(super) fn spread(values: &[f64], places: &[usize], size: usize) -> Vec<f64> {
    let mut spread = vec![0.0; size];
    places.iter().zip(values).for_each(|(&place, &value)| spread[place] = value);
    spread
}
