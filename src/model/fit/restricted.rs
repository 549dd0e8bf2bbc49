//! A likelihood with some linear combinations of θ held where the search starts.

use nalgebra::{DMatrix, DVector};

use super::newton::{Evaluation, Likelihood};

/// Newton's steps on this likelihood change none of the held combinations.
pub struct Restricted<'a> {
    whole: &'a dyn Likelihood,
    /// Projects onto the directions in which θ must not move.
    held: DMatrix<f64>,
}

impl<'a> Restricted<'a> {
    /// Holds a'θ for each column a of `combinations`. Those must be linearly independent.
    pub fn new(whole: &'a dyn Likelihood, combinations: DMatrix<f64>) -> Self {
        // Gram-Schmidt keeps a single held β exact. A far row's score would magnify any rounding there.
        let mut basis = combinations;
        for column in 0..basis.ncols() {
            let mut rest = basis.column(column).into_owned();
            for earlier in basis.column_iter().take(column) {
                rest -= earlier * earlier.dot(&rest);
            }
            basis.set_column(column, &rest.normalize());
        }
        Self { whole, held: &basis * basis.transpose() }
    }
}

impl Likelihood for Restricted<'_> {
    fn has_exact_curvature(&self) -> bool {
        self.whole.has_exact_curvature()
    }

    fn evaluate(&self, theta: Vec<f64>) -> Evaluation {
        let whole = self.whole.evaluate(theta);
        let free = DMatrix::identity(self.held.nrows(), self.held.nrows()) - &self.held;
        // The held directions have no score, so any curvature serves there. This one is of a like size.
        let stiffness = whole.information.diagonal().min().max(f64::MIN_POSITIVE);
        let information = &free * &whole.information * &free + &self.held * stiffness;
        Evaluation { score: free * &whole.score, information, ..whole }
    }

    fn is_negligible(&self, step: &[f64], theta: &[f64]) -> bool {
        self.whole.is_negligible(step, theta)
    }

    fn is_unbounded_along(&self, direction: &[f64]) -> bool {
        let direction = DVector::from_column_slice(direction);
        self.whole.is_unbounded_along((&direction - &self.held * &direction).as_slice())
    }
}
