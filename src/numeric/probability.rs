//! Tail areas, quantiles and seeded randomness.

use std::f64::consts::SQRT_2;

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;
use statrs::function::{beta, erf, gamma};

/// The generator behind every draw. It gives the same stream on every machine.
pub type Random = Pcg64Mcg;

/// A generator fixed by `seed` and `path` alone, so a draw is the same whichever worker makes it.
pub fn random(seed: u64, path: &[u64]) -> Random {
    let key = path.iter().fold(seed, |key, part| Random::seed_from_u64(key).random::<u64>() ^ part);
    Random::seed_from_u64(key)
}

/// Φ(z).
pub fn normal_cdf(z: f64) -> f64 {
    0.5 * erf::erfc(-z / SQRT_2)
}

/// The z at which Φ reaches this probability.
pub fn normal_quantile(probability: f64) -> f64 {
    -SQRT_2 * erf::erfc_inv(2.0 * probability)
}

/// P(χ² ≥ statistic).
pub fn chi_squared_tail(statistic: f64, degrees: usize) -> f64 {
    gamma::checked_gamma_ur(degrees as f64 / 2.0, statistic / 2.0).unwrap_or(f64::from(statistic <= 0.0))
}

/// P(F ≥ statistic), with these degrees of freedom above and below.
pub fn f_tail(statistic: f64, above: usize, below: usize) -> f64 {
    let (above, below) = (above as f64, below as f64);
    let share = below / (below + above * statistic);
    beta::checked_beta_reg(below / 2.0, above / 2.0, share).unwrap_or(f64::from(statistic <= 0.0))
}

/// The 97.5% quantile of Student's t, with at least one degree of freedom.
pub fn t_quantile(degrees: usize) -> f64 {
    // It lies between the normal's 1.96 and the Cauchy's 12.71.
    let (mut low, mut high) = (1.9_f64, 12.8);
    for _ in 0..50 {
        let middle = low.midpoint(high);
        *(if f_tail(middle * middle, 1, degrees) > 0.05 { &mut low } else { &mut high }) = middle;
    }
    low
}
