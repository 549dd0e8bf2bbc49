//! Chooses the penalties' weights by generalised cross-validation (GCV).
//!
//! With G = XᵀX, a diagonal penalty P = Σ exp(ρⱼ) Pⱼ and A = (G + P)⁻¹, the coefficients are AXᵀy and
//! the degrees of freedom are τ = tr(AG). Newton's method minimises log RSS − 2 log(n − τ) over ρ.

use super::eigen::eigen;
use nalgebra::{DMatrix, DVector};

/// A ridge of this share of G's diagonal settles what collinear covariates leave open.
const RIDGE: f64 = 1e-10;
/// Rounding blurs an RSS below this share of yᵀy. All such fits tie, so the smoothest wins.
const RSS_FLOOR: f64 = 1e-13;
/// How far ρ may go past the values at which a penalty equals G's diagonal.
const OVERSHOOT: f64 = 18.0;
const RUNGS: usize = 16;
const MAX_SCANS: usize = 4;
const MAX_ITERATIONS: usize = 100;
const MAX_HALVINGS: usize = 12;
const MAX_STEP: f64 = 2.0;
/// Slopes and curvatures of the score below this count as zero.
const FLAT: f64 = 1e-9;

/// The penalised least-squares fit at one ρ.
pub struct PenalisedFit {
    pub coefficients: DVector<f64>,
    pub degrees_of_freedom: f64,
    log_weights: DVector<f64>,
    penalty: DVector<f64>,
    /// R, where A = RᵀR.
    root: DMatrix<f64>,
    rss: f64,
    score: f64,
}

/// The fit with the least GCV score found, given [X y]ᵀ[X y] and the diagonal of each penalty.
pub fn choose(products: &DMatrix<f64>, penalties: Vec<DVector<f64>>, rows: usize) -> Option<PenalisedFit> {
    let problem = Problem::new(products, penalties, rows);
    let count = problem.spans.len();
    let rough = DVector::from_fn(count, |j, _| problem.spans[j].0);
    let mut fit = problem.descend(problem.fit(rough)?);
    // The score often has several minima, so look along each ρⱼ in turn until none offers a lower one.
    let mut unchanged = 0;
    for j in (0..count).cycle().take(MAX_SCANS * count) {
        match problem.scan(&fit, j) {
            Some(better) => (fit, unchanged) = (problem.descend(better), 0),
            None => unchanged += 1,
        }
        if unchanged == count {
            break;
        }
    }
    Some(fit)
}

struct Problem {
    gram: DMatrix<f64>,
    moments: DVector<f64>,
    total_squares: f64,
    rows: f64,
    ridge: DVector<f64>,
    penalties: Vec<DVector<f64>>,
    /// For each penalty, the ρ at which it starts to shrink its first coefficient and its last.
    spans: Vec<(f64, f64)>,
}

impl Problem {
    fn new(products: &DMatrix<f64>, penalties: Vec<DVector<f64>>, rows: usize) -> Problem {
        let width = products.nrows() - 1;
        let gram = products.view((0, 0), (width, width)).into_owned();
        // A product of splines can vanish at every row, and it too needs a ridge.
        let sizes = gram.diagonal().add_scalar(1e-6 * gram[(0, 0)]);
        let span = |penalty: &DVector<f64>| {
            let balances = penalty.iter().zip(&sizes).filter(|(p, _)| **p > 0.0).map(|(p, g)| (g / p).ln());
            balances.fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), v| (low.min(v), high.max(v)))
        };
        Problem {
            moments: DVector::from_fn(width, |i, _| products[(i, width)]),
            total_squares: products[(width, width)],
            rows: rows as f64,
            spans: penalties.iter().map(span).collect(),
            ridge: sizes * RIDGE,
            gram,
            penalties,
        }
    }

    fn fit(&self, log_weights: DVector<f64>) -> Option<PenalisedFit> {
        let mut penalty = self.ridge.clone();
        for (part, log_weight) in self.penalties.iter().zip(&log_weights) {
            penalty.axpy(log_weight.exp(), part, 1.0);
        }
        let factor = (&self.gram + DMatrix::from_diagonal(&penalty)).cholesky()?;
        let (coefficients, root) = (factor.solve(&self.moments), invert_lower(factor.l_dirty()));
        let shrinkage: f64 =
            root.column_iter().zip(&penalty).map(|(column, p)| p * column.dot(&column)).sum();
        let degrees_of_freedom = penalty.len() as f64 - shrinkage;
        let explained = coefficients.dot(&(&self.moments + penalty.component_mul(&coefficients)));
        let rss = (self.total_squares - explained).max(RSS_FLOOR * self.total_squares);
        let score = rss.ln() - 2.0 * (self.rows - degrees_of_freedom).ln();
        let finite = coefficients.iter().all(|c| c.is_finite());
        finite.then_some(PenalisedFit {
            coefficients,
            degrees_of_freedom,
            log_weights,
            penalty,
            root,
            rss,
            score,
        })
    }

    /// The best fit on a ladder of ρⱼ from rough to smooth, if it beats `fit`.
    fn scan(&self, fit: &PenalisedFit, j: usize) -> Option<PenalisedFit> {
        let (low, high) = (self.spans[j].0 - 3.0, self.spans[j].1 + 6.0);
        let rung = |i: usize| {
            let mut log_weights = fit.log_weights.clone();
            log_weights[j] = low + (high - low) * i as f64 / (RUNGS - 1) as f64;
            self.fit(log_weights)
        };
        let better = (0..RUNGS).filter_map(rung).filter(|trial| trial.score < fit.score - FLAT);
        better.min_by(|a, b| a.score.total_cmp(&b.score))
    }

    fn descend(&self, mut fit: PenalisedFit) -> PenalisedFit {
        for _ in 0..MAX_ITERATIONS {
            let Some(better) = self.improve(&fit) else { break };
            fit = better;
        }
        fit
    }

    /// One Newton step, halved until the score falls. `None` at a minimum.
    fn improve(&self, fit: &PenalisedFit) -> Option<PenalisedFit> {
        if self.penalties.is_empty() {
            return None;
        }
        let (gradient, hessian) = self.derivatives(fit);
        let (curvatures, axes) = eigen(hessian)?;
        // Taking each curvature as positive keeps the step downhill.
        let along_axes = axes.tr_mul(&gradient).zip_map(&curvatures, |slope, curvature| {
            if slope.abs() < FLAT { 0.0 } else { (-slope / curvature.abs()).clamp(-MAX_STEP, MAX_STEP) }
        });
        let mut step = axes * along_axes;
        for _ in 0..MAX_HALVINGS {
            if -step.dot(&gradient) < FLAT * 1e-3 {
                break;
            }
            let mut log_weights = &fit.log_weights + &step;
            for (value, (low, high)) in log_weights.iter_mut().zip(&self.spans) {
                *value = value.max(low - OVERSHOOT).min(high + OVERSHOOT);
            }
            if let Some(better) = self.fit(log_weights).filter(|trial| trial.score < fit.score) {
                return Some(better);
            }
            step /= 2.0;
        }
        None
    }

    /// The score's gradient and Hessian in ρ.
    fn derivatives(&self, fit: &PenalisedFit) -> (DVector<f64>, DMatrix<f64>) {
        let PenalisedFit { coefficients, root, penalty, .. } = fit;
        let inverse = &(root.transpose() * root);
        let (width, count) = (penalty.len(), self.penalties.len());
        let weights = fit.log_weights.map(f64::exp);
        let parts = DMatrix::from_fn(width, count, |i, j| weights[j] * self.penalties[j][i]);
        let scale_rows = |matrix: &DMatrix<f64>, by: &DVector<f64>| {
            DMatrix::from_fn(width, matrix.ncols(), |i, j| by[i] * matrix[(i, j)])
        };

        // Column j of `shifts` is ∂β/∂ρⱼ, and Xᵀ(y − Xβ) = Pβ.
        let shifts = -(inverse * scale_rows(&parts, coefficients));
        let residual_moments = penalty.component_mul(coefficients);
        let rss_slopes = shifts.tr_mul(&residual_moments) * -2.0;
        let mixed = scale_rows(&parts, &(inverse * residual_moments)).tr_mul(&shifts);
        let rss_bends = (shifts.tr_mul(&(&self.gram * &shifts)) + mixed.transpose() + mixed) * 2.0;

        // AGA = A − APA.
        let sandwich = inverse - inverse * scale_rows(inverse, penalty);
        let trace_slopes = -parts.tr_mul(&sandwich.diagonal());
        let trace_bends = parts.tr_mul(&(inverse.component_mul(&sandwich) * &parts)) * 2.0;

        let spare = self.rows - fit.degrees_of_freedom;
        let (rss_slopes, trace_slopes) = (rss_slopes / fit.rss, trace_slopes / spare);
        let gradient = &rss_slopes + &trace_slopes * 2.0;
        let hessian = DMatrix::from_fn(count, count, |j, k| {
            let from_rss = rss_bends[(j, k)] / fit.rss - rss_slopes[j] * rss_slopes[k];
            let from_trace = trace_bends[(j, k)] / spare + trace_slopes[j] * trace_slopes[k];
            from_rss + 2.0 * from_trace + if j == k { gradient[j] } else { 0.0 }
        });
        (gradient, hessian)
    }
}

/// The inverse of a matrix's lower triangle. Skipping the zeros makes it three times quicker than a solve.
fn invert_lower(matrix: &DMatrix<f64>) -> DMatrix<f64> {
    let size = matrix.nrows();
    let mut inverse = DMatrix::identity(size, size);
    for (j, column) in inverse.as_mut_slice().chunks_exact_mut(size).enumerate() {
        for (i, known) in matrix.as_slice().chunks_exact(size).enumerate().skip(j) {
            let solved = column[i] / known[i];
            column[i] = solved;
            column[i + 1..].iter_mut().zip(&known[i + 1..]).for_each(|(rest, k)| *rest -= solved * k);
        }
    }
    inverse
}
