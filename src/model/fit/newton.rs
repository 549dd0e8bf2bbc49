//! Newton's method with step halving, for any concave likelihood.

use nalgebra::{DMatrix, DVector};

/// A far outlier gives way at about one unit of log odds an iteration.
const MAX_ITERATIONS: usize = 300;
const MAX_HALVINGS: i32 = 60;

/// A log-likelihood and its first two derivatives at θ.
pub struct Evaluation {
    pub theta: Vec<f64>,
    pub value: f64,
    pub score: DVector<f64>,
    pub information: DMatrix<f64>,
}

/// Why no maximum was found.
pub enum Stopped {
    /// The likelihood rises for ever along this direction.
    Unbounded(Vec<f64>),
    Stalled,
}

/// What Newton's method needs to know of a likelihood.
pub trait Likelihood {
    fn evaluate(&self, theta: Vec<f64>) -> Evaluation;

    /// Whether `step` is too small to change any row's log ratio at `theta`.
    fn is_negligible(&self, step: &[f64], theta: &[f64]) -> bool;

    /// Whether the likelihood is sure to rise for ever along `direction`.
    fn is_unbounded_along(&self, direction: &[f64]) -> bool;
}

/// Climbs from `start` to the maximum.
pub fn maximise(likelihood: &impl Likelihood, start: Vec<f64>) -> Result<Evaluation, Stopped> {
    let mut current = likelihood.evaluate(start);
    for _ in 0..MAX_ITERATIONS {
        let (step, damped) = newton_step(&current).ok_or(Stopped::Stalled)?;
        let moved = |length: f64| current.theta.iter().zip(&step).map(|(t, s)| t + length * s).collect();
        if !damped && likelihood.is_negligible(&step, &current.theta) {
            return Ok(likelihood.evaluate(moved(1.0)));
        }
        for direction in [&current.theta, &step] {
            if likelihood.is_unbounded_along(direction) {
                return Err(Stopped::Unbounded(direction.clone()));
            }
        }
        let floor = current.value - 1e-12 * (1.0 + current.value.abs());
        let mut trials = (0..MAX_HALVINGS).map(|halvings| likelihood.evaluate(moved(0.5_f64.powi(halvings))));
        current = trials.find(|next| next.value >= floor).ok_or(Stopped::Stalled)?;
    }
    Err(Stopped::Stalled)
}

/// The step, and whether the information was too ill-conditioned to use without a ridge.
fn newton_step(at: &Evaluation) -> Option<(Vec<f64>, bool)> {
    [0.0, 1e-13, 1e-10, 1e-6].into_iter().find_map(|ridge| {
        let mut information = at.information.clone();
        information.set_diagonal(&(at.information.diagonal() * (1.0 + ridge)));
        let step = information.cholesky()?.solve(&at.score);
        step.iter().all(|value| value.is_finite()).then(|| (step.as_slice().to_vec(), ridge > 0.0))
    })
}
