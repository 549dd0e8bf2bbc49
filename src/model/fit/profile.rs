//! The profile of Firth's penalised likelihood (Heinze and Schemper 2002). Some βs are held, the rest are
//! fitted again, and the penalty is always that of the whole model.

use nalgebra::{DMatrix, DVector};

use super::firth::Penalised;
use super::fitter::Fitter;
use super::multinomial::Multinomial;
use super::newton::{Evaluation, Likelihood, locate_maximum, maximise};
use super::restricted::Restricted;
use super::tilt::Tilt;
use crate::model::study::{GroupWeights, Study};

/// Multiplications that take about two seconds. A count, unlike a clock, gives every machine the same answer.
const AFFORDABLE: f64 = 5e9;
/// About how often the likelihood is evaluated for one β's interval and p-value.
const EVALUATIONS: f64 = 9.0;
const MAX_TRIALS: usize = 100;
/// Of the root of the likelihood ratio, so in standard errors.
const TOLERANCE: f64 = 1e-8;
/// Newton's steps end when the next should be shorter than this many standard errors.
const LAST_STEP: f64 = 1e-6;
/// Or when a step promises less likelihood ratio than this. That gain is counted, so little of it is lost.
const LAST_GAIN: f64 = 1e-5;
const NEWTON_STEPS: usize = 8;
/// With fewer, the safeguarded searches cost little.
const MANY_ROWS: usize = 1_000;
/// The likelihood is far from quadratic where Wald's interval moves some row's log odds by more than this.
const WIDE_REACH: f64 = 1.0;

/// Whether profiling every β of this tilt takes no more than about two seconds.
pub fn is_affordable(study: &Study, tilt: &Tilt) -> bool {
    let parameters = tilt.theta.len() as f64;
    let for_each_row = 1.5 * parameters * parameters + 20.0 * parameters + 100.0;
    let evaluation = study.len() as f64 * for_each_row + 4.0 * parameters.powi(3);
    tilt.slope_count() as f64 * EVALUATIONS * evaluation <= AFFORDABLE
}

/// A penalised fit, ready to be repeated with βs held. A β is named by its group and its column.
pub struct ProfileLikelihood<'a> {
    study: &'a Study,
    fitter: Fitter,
    weights: GroupWeights,
    /// The maximum, with its penalised intercepts.
    best: Evaluation,
}

impl<'a> ProfileLikelihood<'a> {
    /// `tilt` must be the study's fit under the penalty.
    pub fn new(study: &'a Study, tilt: &Tilt) -> Option<Self> {
        let (fitter, weights) = (Fitter::new(study, &tilt.specification).ok()?, study.group_weights());
        let plain = Multinomial::new(fitter.design.columns(study), &weights);
        let best = maximise(&Penalised(&plain), tilt.theta.clone()).ok()?;
        Some(Self { study, fitter, weights, best })
    }

    /// Twice what ℓ* loses when these `betas` are zero.
    pub fn likelihood_ratio(&self, betas: &[[usize; 2]]) -> Option<f64> {
        let held: Vec<DVector<f64>> = betas.iter().map(|&beta| self.combination(beta)).collect();
        let plain = self.plain();
        let smaller = Penalised(&plain).highest_maximum(DMatrix::from_columns(&held)).ok()?;
        Some(2.0 * (self.best.value - smaller.value))
    }

    /// The same for one β. Where ℓ* is nearly quadratic, a few steps from the first-order answer find it.
    pub fn likelihood_ratio_of(&self, beta: [usize; 2]) -> Option<f64> {
        let from_nearby = || {
            let (combination, best) = (self.combination(beta), DVector::from_column_slice(&self.best.theta));
            let plain = self.plain();
            let (line, error) = self.line(&combination)?;
            let mut theta = &best - line * (combination.dot(&best) / error);
            let penalised = Penalised(&plain);
            let held = Restricted::new(&penalised, DMatrix::from_columns(&[combination]));
            for _ in 0..NEWTON_STEPS {
                let at = held.evaluate(theta.as_slice().to_vec());
                let step = at.information.cholesky()?.solve(&at.score);
                let gain = step.dot(&at.score);
                if gain < LAST_GAIN {
                    return Some(2.0 * (self.best.value - at.value) - gain).filter(|ratio| ratio.is_finite());
                }
                theta += step;
            }
            None
        };
        self.suits_newton(beta).then(from_nearby).flatten().or_else(|| self.likelihood_ratio(&[beta]))
    }

    /// Whether Wald's interval for `beta` may be poor, as it is for a level with few rows.
    pub fn is_far_from_quadratic(&self, beta: [usize; 2]) -> bool {
        let Some((line, _)) = self.line(&self.combination(beta)) else { return true };
        let plain = self.plain();
        2.0 * plain.largest_change(&vec![0.0; line.len()], line.as_slice()) > WIDE_REACH
    }

    fn suits_newton(&self, beta: [usize; 2]) -> bool {
        self.study.len() >= MANY_ROWS && !self.is_far_from_quadratic(beta)
    }

    /// The way in which a'θ rises by one standard error and the rest follow to first order, and that error.
    fn line(&self, combination: &DVector<f64>) -> Option<(DVector<f64>, f64)> {
        let line = self.best.information.clone().cholesky()?.solve(combination);
        let error = line.dot(combination).sqrt();
        Some((line / error, error))
    }

    /// The value of `beta` at which the signed root of the likelihood ratio is `root`: ∓1.96 for a 95% interval.
    pub fn limit(&self, beta: [usize; 2], root: f64) -> Option<f64> {
        let combination = self.combination(beta);
        let by_newton = self.suits_newton(beta).then(|| self.limit_by_newton(&combination, root));
        by_newton.flatten().or_else(|| self.limit_by_bracketing(&combination, root))
    }

    /// Each step goes to where the quadratic model of ℓ* has that limit (Venzon and Moolgavkar 1988). It takes two or
    /// three in a large study. None if they do not settle quickly.
    fn limit_by_newton(&self, combination: &DVector<f64>, root: f64) -> Option<f64> {
        let plain = self.plain();
        let mut theta = DVector::from_column_slice(&self.best.theta) + self.line(combination)?.0 * root;
        let mut last_length = 0.0;
        for _ in 0..NEWTON_STEPS {
            let at = Penalised(&plain).evaluate(theta.as_slice().to_vec());
            let inverse = at.information.clone().cholesky()?;
            let (to_peak, along) = (inverse.solve(&at.score), inverse.solve(combination));
            let above = 2.0 * (at.value - self.best.value) + to_peak.dot(&at.score) + root * root;
            let step = to_peak + &along * (above / along.dot(combination)).sqrt().copysign(root);
            theta += &step;
            let squared_length = step.dot(&(&at.information * &step));
            if squared_length <= LAST_STEP * last_length {
                return Some(combination.dot(&theta));
            }
            last_length = squared_length.sqrt();
        }
        None
    }

    fn limit_by_bracketing(&self, combination: &DVector<f64>, root: f64) -> Option<f64> {
        let held = DMatrix::from_columns(std::slice::from_ref(combination));
        let estimate = combination.dot(&DVector::from_column_slice(&self.best.theta));
        let (line, error) = self.line(combination)?;
        let (mut line, error) = (line * root.signum(), error.copysign(root));

        // The root is nearly straight in β, so secants find it. Halving the bracket is the safeguard.
        let (mut inside, mut outside) = (0.0, f64::INFINITY);
        let (mut last, mut last_root, mut theta) = (0.0, 0.0, DVector::from_column_slice(&self.best.theta));
        let mut distance = root.abs();
        for _ in 0..MAX_TRIALS {
            let start = &theta + &line * (distance - last);
            let Some(found) = self.maximum(held.clone(), start.as_slice().to_vec()) else {
                distance = distance.midpoint(last);
                continue;
            };
            let found_root = (2.0 * (self.best.value - found.value)).max(0.0).sqrt();
            *(if found_root < root.abs() { &mut inside } else { &mut outside }) = distance;
            let secant = distance + (root.abs() - found_root) * (distance - last) / (found_root - last_root);
            if (found_root - root.abs()).abs() < TOLERANCE {
                return Some(estimate + distance * error);
            }
            let reached = DVector::from_vec(found.theta);
            line = (&reached - &theta) / (distance - last);
            (last, last_root, theta) = (distance, found_root, reached);
            let farthest = outside.min(3.0 * distance);
            distance = if inside < secant && secant < farthest { secant } else { inside.midpoint(farthest) };
        }
        None
    }

    fn plain(&self) -> Multinomial<'_> {
        Multinomial::new(self.fitter.design.columns(self.study), &self.weights)
    }

    /// The vector a for which this β is a'θ.
    fn combination(&self, [group, column]: [usize; 2]) -> DVector<f64> {
        let to_raw = self.fitter.design.layout.to_raw();
        let mut combination = DVector::zeros(self.best.theta.len());
        combination.rows_mut(group * to_raw.ncols(), to_raw.ncols()).tr_copy_from(&to_raw.row(column + 1));
        combination
    }

    fn maximum(&self, held: DMatrix<f64>, start: Vec<f64>) -> Option<Evaluation> {
        let plain = self.plain();
        locate_maximum(&Restricted::new(&Penalised(&plain), held), start).ok()
    }
}
