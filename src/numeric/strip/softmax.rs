//! Shares from their logarithms.

use wide::f64x4;

use super::lanes::{Strip, VECTORS};
use crate::numeric::simd::{exp, ln};

/// Keeps every share above zero, yet too small to count beside any number that data can have.
const LEAST_LOG: f64x4 = f64x4::splat(-650.0);

/// Turns each row's `logs` η_l into its shares p_l = e^η_l / Σ_k e^η_k, and returns Σ_i Σ_l `weights`_il ln p_il.
/// With no weights, it saves the logarithms.
#[inline(never)]
pub fn softmax(logs: &mut [Strip], weights: &[Strip]) -> f64 {
    // Relative to each row's largest, nothing overflows.
    let mut largest = logs[0].clone();
    for logs in &logs[1..] {
        largest.update(|i, top| top.fast_max(logs[i]));
    }
    let (mut value, mut row_weights) = (0.0, Strip::ZERO);
    logs.iter_mut().for_each(|logs| logs.update(|i, log| log - largest[i]));
    for (logs, weights) in logs.iter().zip(weights) {
        value += Strip::sum(|i| weights[i] * logs[i]);
        row_weights.update(|i, sum| sum + weights[i]);
    }

    let mut sums = Strip::ZERO;
    if let [first, second] = logs {
        // One of the two is zero, so one exponential serves.
        sums.set(|i| exp((first[i] + second[i]).fast_max(LEAST_LOG)));
        first.update(|i, log| log.simd_eq(f64x4::ZERO).select(f64x4::ONE, sums[i]));
        second.update(|i, log| log.simd_eq(f64x4::ZERO).select(f64x4::ONE, sums[i]));
        sums.update(|_, lesser| lesser + f64x4::ONE);
    } else {
        for logs in logs.iter_mut() {
            logs.update(|_, log| exp(log.fast_max(LEAST_LOG)));
            sums.update(|i, sum| sum + logs[i]);
        }
    }
    for shares in logs {
        shares.update(|i, share| share / sums[i]);
    }
    if weights.is_empty() { 0.0 } else { value - weighted_logs(&row_weights, &sums) }
}

/// Σ_i `weights`_i ln `sums`_i, where each sum is between 1 and a few hundred.
fn weighted_logs(weights: &Strip, sums: &Strip) -> f64 {
    if Strip::sum(|i| (weights[i] - f64x4::ONE).abs()) > 0.0 {
        return Strip::sum(|i| weights[i] * ln(sums[i]));
    }
    // A lane's product fits, and needs one logarithm.
    let mut products = f64x4::ONE;
    for i in 0..VECTORS {
        products *= sums[i];
    }
    let [a, b, c, d] = ln(products).to_array();
    a + b + c + d
}
