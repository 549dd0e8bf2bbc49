//! The normal-reference AMISE and its minimum.

use std::f64::consts::PI;
use std::ops::Range;

use nalgebra::DMatrix;

use crate::numeric::weighted::RowWeights;

/// A variable with less of its variance left unexplained by the earlier ones makes the covariance singular.
const MIN_UNEXPLAINED: f64 = 1e-12;

/// With z_j = h_j/σ_j and x_j = z_j², AMISE = (4π)^(−p/2)/Πσ · (1/(n Πz) + x'Qx).
pub struct Amise {
    /// σ: the group's standard deviations, or a positive stand-in where a variable is constant.
    pub spreads: Vec<f64>,
    pub effective_size: f64,
    /// Q, from the correlations; from none when they are singular.
    curvature: DMatrix<f64>,
    singular: bool,
}

impl Amise {
    /// `weights` are those of the group's `own` rows.
    pub fn new(columns: &[&[f64]], own: Range<usize>, weights: RowWeights, effective_size: f64) -> Self {
        let p = columns.len();
        let standardised: Vec<_> =
            columns.iter().map(|x| Standardised::new(&x[own.clone()], weights)).collect();
        let spread = |(x, group): (&&[f64], &Option<Standardised>)| match group {
            Some(group) => group.spread,
            None => Standardised::new(x, RowWeights::equal(x.len()))
                .map_or(if x[0].is_normal() { x[0].abs() } else { 1.0 }, |all| all.spread),
        };
        let spreads = columns.iter().zip(&standardised).map(spread).collect();

        // Only the lower triangle is read.
        let correlation = DMatrix::from_fn(p, p, |j, k| match (&standardised[j], &standardised[k]) {
            (Some(x), Some(y)) if j > k => x.correlation(y),
            (Some(_), _) if j == k => 1.0,
            _ => 0.0,
        });
        let factor = correlation.cholesky().filter(|factor| {
            own.len() > p && (0..p).all(|k| factor.l_dirty()[(k, k)].powi(2) > MIN_UNEXPLAINED)
        });
        let (inverse, determinant) =
            factor.as_ref().map_or((DMatrix::identity(p, p), 1.0), |f| (f.inverse(), f.determinant()));
        let curvature = DMatrix::from_fn(p, p, |j, k| {
            (2.0 * inverse[(j, k)].powi(2) + inverse[(j, j)] * inverse[(k, k)]) / (16.0 * determinant.sqrt())
        });
        Self { spreads, effective_size, curvature, singular: factor.is_none() }
    }

    /// The criterion at these bandwidths. It is infinite if the variables' covariance is singular.
    pub fn value(&self, bandwidths: &[f64]) -> f64 {
        if self.singular {
            return f64::INFINITY;
        }
        let z: Vec<f64> = bandwidths.iter().zip(&self.spreads).map(|(h, spread)| h / spread).collect();
        let (variance, bias) = self.terms(&z);
        let log_volume: f64 = self.spreads.iter().map(|spread| spread.ln() + 0.5 * (4.0 * PI).ln()).sum();
        ((variance + bias).ln() - log_volume).exp()
    }

    /// The minimum, which is unique: AMISE is convex in log h.
    pub fn best(&self, common: bool) -> Vec<f64> {
        let p = self.spreads.len() as f64;
        // Along a ray t·z the terms go as t^−p and t⁴.
        let best_multiple = |z: &[f64]| {
            let (variance, bias) = self.terms(z);
            (p * variance / (4.0 * bias)).powf(1.0 / (p + 4.0))
        };
        if common {
            let least = self.spreads.iter().copied().fold(f64::INFINITY, f64::min);
            // The limit keeps Πz from underflowing.
            let z: Vec<f64> = self.spreads.iter().map(|spread| (least / spread).max(1e-25)).collect();
            return vec![least * best_multiple(&z); z.len()];
        }
        let z = self.best_direction();
        let multiple = best_multiple(&z);
        z.iter().zip(&self.spreads).map(|(z, spread)| multiple * z * spread).collect()
    }

    /// At the minimum x_j (Qx)_j is the same for every j. That is Sinkhorn's scaling of Q, and as Q is positive
    /// definite each round at least halves the error.
    fn best_direction(&self) -> Vec<f64> {
        let mut x = vec![1.0; self.spreads.len()];
        for _ in 0..50 {
            x = (0..x.len()).map(|j| (x[j] / self.curvature_times(j, &x)).sqrt()).collect();
        }
        x.into_iter().map(f64::sqrt).collect()
    }

    fn terms(&self, z: &[f64]) -> (f64, f64) {
        let x: Vec<f64> = z.iter().map(|z| z * z).collect();
        let bias = (0..x.len()).map(|j| x[j] * self.curvature_times(j, &x)).sum();
        (1.0 / (self.effective_size * z.iter().product::<f64>()), bias)
    }

    fn curvature_times(&self, row: usize, x: &[f64]) -> f64 {
        self.curvature.column(row).iter().zip(x).map(|(q, x)| q * x).sum()
    }
}

/// A variable that is not constant, with its mean and standard deviation.
struct Standardised<'a> {
    values: &'a [f64],
    weights: RowWeights<'a>,
    mean: f64,
    spread: f64,
}

impl<'a> Standardised<'a> {
    fn new(values: &'a [f64], weights: RowWeights<'a>) -> Option<Self> {
        // Measuring from the first value, in units of the farthest, keeps the digits of any offset and scale.
        let origin = values[0];
        let unit = values.iter().fold(0.0, |most: f64, x| most.max((x - origin).abs()));
        let scale = unit.recip();
        let offset = weights.sum(values.iter().map(|x| (x - origin) * scale)) / weights.total;
        let squares = weights.sum(values.iter().map(|x| ((x - origin) * scale - offset).powi(2)));
        let spread = unit * (squares / weights.variance_divisor()).sqrt();
        spread.is_normal().then_some(Self { values, weights, mean: origin + offset * unit, spread })
    }

    fn scores(&self) -> impl Iterator<Item = f64> {
        let scale = self.spread.recip();
        self.values.iter().map(move |x| (x - self.mean) * scale)
    }

    fn correlation(&self, other: &Self) -> f64 {
        self.weights.sum(self.scores().zip(other.scores()).map(|(x, y)| x * y))
            / self.weights.variance_divisor()
    }
}
