//! Newton's method with step halving, for any likelihood whose information is positive definite.

use nalgebra::{DMatrix, DVector};

use crate::numeric::summary::dot;

/// Newton converges quadratically, so the step after one this small is lost in rounding.
pub const CONVERGED: f64 = 1e-7;
/// A far outlier gives way at about one unit of log odds an iteration.
const MAX_ITERATIONS: usize = 300;
const MAX_HALVINGS: i32 = 60;
/// An approximate curvature that has not reached the maximum in this many steps is corrected by secants.
const PLAIN_ITERATIONS: usize = 8;
const SECANTS: usize = 4;
/// A far row leaves a determinant with few digits, so a step that promises less than this cannot be judged by the value.
const UNSEEN_GAIN: f64 = 1e-6;
/// Such a step is taken unless it loses this much.
const ROUNDED_VALUE: f64 = 1e-3;
/// When this many such steps bring the maximum no nearer, the score too is down to its rounding.
const IDLE_STEPS: usize = 3;
/// So it is when a step is halved to this length, and to an unseen gain, and still loses.
const LOST_STEP: f64 = 1e-2;

/// A log-likelihood and its first two derivatives at θ.
pub struct Evaluation {
    pub theta: Vec<f64>,
    pub value: f64,
    pub score: DVector<f64>,
    pub information: DMatrix<f64>,
}

impl Evaluation {
    /// Of −½ · ridge · |θ|², to which a likelihood adds its rows.
    pub fn of_ridge(theta: Vec<f64>, ridge: f64) -> Self {
        Self {
            value: -0.5 * ridge * dot(&theta, &theta),
            score: DVector::from_column_slice(&theta) * -ridge,
            information: DMatrix::identity(theta.len(), theta.len()) * ridge,
            theta,
        }
    }
}

/// Why no maximum was found.
pub enum Stopped {
    /// The likelihood rises for ever along this direction.
    Unbounded(Vec<f64>),
    Stalled,
}

/// What Newton's method needs to know of a likelihood.
pub trait Likelihood {
    /// Whether the information is minus the second derivative, and not only near it.
    fn has_exact_curvature(&self) -> bool {
        true
    }

    fn evaluate(&self, theta: Vec<f64>) -> Evaluation;

    /// Whether `step` is too small to change any row's log ratio at `theta`.
    fn is_negligible(&self, step: &[f64], theta: &[f64]) -> bool;

    /// Whether the likelihood is sure to rise for ever along `direction`.
    fn is_unbounded_along(&self, direction: &[f64]) -> bool;
}

/// Climbs from `start` to the maximum.
pub fn maximise(likelihood: &dyn Likelihood, start: Vec<f64>) -> Result<Evaluation, Stopped> {
    Ok(likelihood.evaluate(locate_maximum(likelihood, start)?.theta))
}

/// The same for one evaluation less. The value and the derivatives are from before the last, negligible step.
pub fn locate_maximum(likelihood: &dyn Likelihood, start: Vec<f64>) -> Result<Evaluation, Stopped> {
    let mut current = likelihood.evaluate(start);
    if !current.value.is_finite() {
        return Err(Stopped::Stalled);
    }
    let (mut secants, mut least_gain, mut idle_steps) = (Vec::new(), f64::INFINITY, 0);
    for iteration in 0..MAX_ITERATIONS {
        for secant in &secants[secants.len().saturating_sub(SECANTS)..] {
            correct(&mut current.information, secant);
        }
        let (step, damped) = newton_step(&current).ok_or(Stopped::Stalled)?;
        let moved = |length: f64| current.theta.iter().zip(&step).map(|(t, s)| t + length * s).collect();
        if !damped && likelihood.is_negligible(&step, &current.theta) {
            return Ok(Evaluation { theta: moved(1.0), ..current });
        }
        for direction in [&current.theta, &step] {
            if direction.iter().any(|&entry| entry != 0.0) && likelihood.is_unbounded_along(direction) {
                return Err(Stopped::Unbounded(direction.clone()));
            }
        }
        let gain = 0.5 * dot(&step, current.score.as_slice());
        let is_unseen = !likelihood.has_exact_curvature() && gain < UNSEEN_GAIN;
        idle_steps = if is_unseen && gain >= least_gain { idle_steps + 1 } else { 0 };
        least_gain = least_gain.min(gain);
        if idle_steps == IDLE_STEPS {
            return Ok(current);
        }
        let floor =
            current.value - if is_unseen { ROUNDED_VALUE } else { 1e-12 * (1.0 + current.value.abs()) };
        let mut halvings = 0..MAX_HALVINGS;
        let next = loop {
            let length = 0.5_f64.powi(halvings.next().ok_or(Stopped::Stalled)?);
            if !likelihood.has_exact_curvature() && length < LOST_STEP && length * gain < UNSEEN_GAIN {
                return if gain < ROUNDED_VALUE { Ok(current) } else { Err(Stopped::Stalled) };
            }
            let trial = likelihood.evaluate(moved(length));
            if trial.value >= floor {
                break trial;
            }
        };
        if !likelihood.has_exact_curvature() && iteration >= PLAIN_ITERATIONS {
            let taken = DVector::from_fn(step.len(), |j, _| next.theta[j] - current.theta[j]);
            secants.push([taken, &current.score - &next.score]);
        }
        current = next;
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

/// The BFGS update: makes `information` agree with how far the score fell over an earlier step.
fn correct(information: &mut DMatrix<f64>, [step, fall]: &[DVector<f64>; 2]) {
    let expected = &*information * step;
    if step.dot(fall) > 0.0 {
        information.ger(1.0 / step.dot(fall), fall, fall, 1.0);
        information.ger(-1.0 / step.dot(&expected), &expected, &expected, 1.0);
    }
}

#[cfg(test)]
mod tests {
    use std::cell::Cell;

    use super::*;

    /// Its score promises a gain that its value never shows, as under a far row's rounding.
    struct Rounded {
        score: f64,
        evaluations: Cell<usize>,
    }

    impl Likelihood for Rounded {
        fn has_exact_curvature(&self) -> bool {
            false
        }

        fn evaluate(&self, theta: Vec<f64>) -> Evaluation {
            self.evaluations.set(self.evaluations.get() + 1);
            let value = if theta[0] == 1.0 { 0.0 } else { -1e-4 };
            let score = DVector::from_element(1, self.score);
            Evaluation { value, score, ..Evaluation::of_ridge(theta, 1.0) }
        }

        fn is_negligible(&self, _: &[f64], _: &[f64]) -> bool {
            false
        }

        fn is_unbounded_along(&self, _: &[f64]) -> bool {
            false
        }
    }

    #[test]
    fn a_search_that_is_lost_in_rounding_ends_at_once_and_succeeds_only_if_little_was_promised() {
        for (score, found) in [(0.005, Some(vec![1.0])), (1.0, None)] {
            let likelihood = Rounded { score, evaluations: Cell::new(0) };
            assert_eq!(locate_maximum(&likelihood, vec![1.0]).ok().map(|peak| peak.theta), found);
            assert!(likelihood.evaluations.get() < 25);
        }
    }
}
