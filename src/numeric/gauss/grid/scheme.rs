//! The approximation along one axis: spread with a B-spline, convolve, and gather with the same B-spline.

use crate::numeric::simd::splat_pair;
use std::array::from_fn;
use wide::f64x2;

/// Positions tried within a cell, for a source and for a target, in measuring the error.
const PROBES: usize = 4;

/// The most taps that a scheme has, halved.
const MOST_PAIRS: usize = 3;

/// A number for each tap, two to a vector.
#[derive(Clone, Copy)]
pub struct Taps([f64x2; MOST_PAIRS]);

impl Taps {
    pub const ZERO: Self = Self([f64x2::ZERO; _]);

    #[inline(always)]
    pub fn at(&self, tap: usize) -> f64 {
        self.0[tap / 2].as_array()[tap % 2]
    }
}

/// B-splines of `K` taps, an even number, on nodes `spacing` bandwidths apart.
pub struct Scheme<const K: usize> {
    pub spacing: f64,
    /// The kernel is cut off at this many bandwidths.
    pub reach: f64,
    /// For each power of the position within a cell, highest first, its coefficient in each tap.
    polynomials: [Taps; K],
    /// What to convolve the nodes with, from lag 0 outwards.
    pub kernel: Vec<f64>,
    /// None when only the error relative to the peak matters, which the spacing settles.
    pub envelope: Option<Envelope>,
}

/// A bound on the scheme's error by lag, on cells twice as wide as the grid's.
///
/// Along one axis the kernel is at most `shape` and its error at most `height · shape`, so the error of a
/// product of D kernels is at most D · `height` · Π `shape`.
pub struct Envelope {
    pub height: f64,
    pub shape: Vec<f64>,
}

impl<const K: usize> Scheme<K> {
    /// A scheme with this spacing and reach, in bandwidths. One that `is_checked` measures its own error.
    pub fn new(spacing: f64, reach: f64, is_checked: bool) -> Self {
        let kernel = (0..=(reach / spacing) as usize).map(|lag| sharpened(lag as f64, spacing, K)).collect();
        let scheme = Self { spacing, reach, polynomials: polynomials(), kernel, envelope: None };
        Self { envelope: is_checked.then(|| scheme.measure_error()), ..scheme }
    }

    /// The weights on `K` consecutive nodes of a point `fraction` of the way across the middle cell.
    #[inline(always)]
    pub fn taps(&self, fraction: f64) -> Taps {
        let (mut taps, fraction) = (Taps::ZERO, splat_pair(fraction));
        for pair in 0..K / 2 {
            let mut sum = self.polynomials[0].0[pair];
            for power in 1..K {
                sum = sum * fraction + self.polynomials[power].0[pair];
            }
            taps.0[pair] = sum;
        }
        taps
    }

    fn measure_error(&self) -> Envelope {
        let lags = self.kernel.len() + K;
        let mut errors = vec![0.0_f64; lags];
        let fractions = (0..=PROBES).map(|probe| probe as f64 / PROBES as f64);
        for (from, to) in fractions.clone().flat_map(|from| fractions.clone().map(move |to| (from, to))) {
            let (spread, gather) = (self.taps(from), self.taps(to));
            for (lag, error) in errors.iter_mut().enumerate() {
                let between = |i: usize, j: usize| self.kernel.get((lag + j).abs_diff(i)).unwrap_or(&0.0);
                let found: f64 =
                    (0..K * K).map(|n| spread.at(n / K) * gather.at(n % K) * between(n / K, n % K)).sum();
                *error = error.max((found - gaussian((lag as f64 + to - from) * self.spacing)).abs());
            }
        }
        let height = errors.iter().copied().fold(0.0, f64::max);
        let shape = |wide_lag: usize| {
            let nearest = (2 * wide_lag).saturating_sub(1);
            let error = errors[nearest..].iter().take(3).copied().fold(0.0, f64::max);
            gaussian(nearest.saturating_sub(1) as f64 * self.spacing).max(error / height)
        };
        Envelope { height, shape: (0..=lags / 2).map(shape).collect() }
    }
}

/// exp(−z²/2), with no normalising constant.
pub fn gaussian(z: f64) -> f64 {
    (-0.5 * z * z).exp()
}

/// The Gaussian with the blur of two B-splines taken out, at a lag in nodes.
///
/// The two act as a sum of 2 · `order` uniform variables. An Edgeworth series subtracts their cumulants.
fn sharpened(lag: f64, spacing: f64, order: usize) -> f64 {
    let uniforms = 2.0 * order as f64;
    let deviation = (1.0 - uniforms * spacing * spacing / 12.0).sqrt();
    let step = spacing / deviation;
    let z = lag * step;
    let mut hermite = [1.0, z, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0];
    (2..hermite.len()).for_each(|n| hermite[n] = z * hermite[n - 1] - (n - 1) as f64 * hermite[n - 2]);
    let fourth = uniforms * step.powi(4) / (120.0 * 24.0);
    let sixth = -uniforms * step.powi(6) / (252.0 * 720.0);
    let series = 1.0 + fourth * hermite[4] + sixth * hermite[6] + 0.5 * fourth * fourth * hermite[8];
    gaussian(z) / deviation * series
}

/// Tap i is B(f + K − 1 − i), where B(x) = Σ_{j ≤ x} (−1)^j C(K, j) (x − j)^(K−1) / (K − 1)!.
fn polynomials<const K: usize>() -> [Taps; K] {
    const { assert!(K <= 2 * MOST_PAIRS) };
    let factorial = |n: usize| (1..=n).product::<usize>() as f64;
    let choose = |n: usize, k: usize| factorial(n) / (factorial(k) * factorial(n - k));
    from_fn(|lowered| {
        let coefficient = |tap: usize| {
            let piece = K - 1 - tap;
            let term = |j: usize| {
                (-1.0_f64).powi(j as i32) * choose(K, j) * ((piece - j) as f64).powi(lowered as i32)
            };
            (0..=piece).map(term).sum::<f64>() * choose(K - 1, lowered) / factorial(K - 1)
        };
        let mut taps = Taps::ZERO;
        (0..K / 2).for_each(|pair| taps.0[pair] = [coefficient(2 * pair), coefficient(2 * pair + 1)].into());
        taps
    })
}
