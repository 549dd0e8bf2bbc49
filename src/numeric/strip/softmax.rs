//! Shares from their logarithms.

use wide::f64x4;

use super::lanes::{Strip, VECTORS};
use crate::numeric::simd::{ln, small_exp, splat, split_exponent};

/// Keeps every share above zero, yet too small to count beside any number that data can have.
const LEAST_LOG: f64x4 = f64x4::splat(-650.0);

/// Turns each row's `logs` η_l into its shares p_l = e^η_l / Σ_k e^η_k, and returns Σ_i Σ_l `weights`_il ln p_il.
/// With no weights, it saves the logarithms.
#[inline(never)]
pub fn softmax(logs: &mut [Strip], weights: &[Strip]) -> f64 {
    // Each row's Σ_k e^η_k, relative to its largest term so that nothing overflows.
    let mut sums = Strip::ZERO;
    let value = match logs {
        [first, second] => two_shares([first, second], weights, &mut sums),
        _ => many_shares(logs, weights, &mut sums),
    };
    if weights.is_empty() {
        return 0.0;
    }
    let mut row_weights = Strip::ZERO;
    weights.iter().for_each(|weights| row_weights.update(|i, sum| sum + weights[i]));
    value - weighted_logs(&mut row_weights, &sums)
}

/// Sets the shares and the `sums`, and returns the weighted total of each log less its row's largest.
fn many_shares(logs: &mut [Strip], weights: &[Strip], sums: &mut Strip) -> f64 {
    let mut largest = logs[0].clone();
    for logs in &logs[1..] {
        largest.update(|i, top| top.fast_max(logs[i]));
    }
    logs.iter_mut().for_each(|logs| logs.update(|i, log| log - largest[i]));
    let value = logs.iter().zip(weights).map(|(logs, weights)| Strip::sum(|i| weights[i] * logs[i])).sum();
    for logs in logs.iter_mut() {
        exponentiate(logs, &mut largest);
        sums.update(|i, sum| sum + logs[i]);
    }
    logs.iter_mut().for_each(|shares| shares.update(|i, share| share / sums[i]));
    value
}

/// The same for two groups, where one exponential serves.
fn two_shares([first, second]: [&mut Strip; 2], weights: &[Strip], sums: &mut Strip) -> f64 {
    first.update(|i, log| log - second[i]);
    sums.set(|i| -first[i].abs());
    let value = match weights {
        [of_first, of_second] => {
            Strip::sum(|i| of_first[i] * (sums[i] + first[i]) + of_second[i] * (sums[i] - first[i])) / 2.0
        }
        _ => 0.0,
    };
    exponentiate(sums, second);
    for i in 0..VECTORS {
        let (lesser, is_first_more) = (sums[i], first[i].simd_ge(f64x4::ZERO));
        sums[i] = lesser + f64x4::ONE;
        let more = f64x4::ONE / sums[i];
        (first[i], second[i]) =
            (is_first_more.select(more, lesser * more), is_first_more.select(lesser * more, more));
    }
    value
}

/// In two short loops, since the processor then works on many rows at once. It writes over `spare`.
#[inline(never)]
fn exponentiate(logs: &mut Strip, spare: &mut Strip) {
    for i in 0..VECTORS {
        (logs[i], spare[i]) = split_exponent(logs[i].fast_max(LEAST_LOG));
    }
    logs.update(|i, rest| small_exp(rest) * spare[i]);
}

/// Σ_i `weights`_i ln `sums`_i, where each sum is between 1 and a few hundred. It uses up the weights.
///
/// Most weights are small whole numbers. The product of a lane's rows that have one binary digit fits, and needs one
/// logarithm.
fn weighted_logs(weights: &mut Strip, sums: &Strip) -> f64 {
    let (mut fours, mut twos, mut ones) = (f64x4::ONE, f64x4::ONE, f64x4::ONE);
    for i in 0..VECTORS {
        fours *= take(&mut weights[i], 4.0).select(sums[i], f64x4::ONE);
        twos *= take(&mut weights[i], 2.0).select(sums[i], f64x4::ONE);
        ones *= take(&mut weights[i], 1.0).select(sums[i], f64x4::ONE);
    }
    let mut total = f64x4::ZERO;
    for products in [fours, twos, ones] {
        total = total + total + ln(products);
    }
    let [a, b, c, d] = total.to_array();
    let is_all = Strip::sum(|i| weights[i]) == 0.0;
    a + b + c + d + if is_all { 0.0 } else { Strip::sum(|i| weights[i] * ln(sums[i])) }
}

/// Takes `amount` from the lanes that have as much, and returns their mask.
#[inline(always)]
fn take(weights: &mut f64x4, amount: f64) -> f64x4 {
    let has_it = weights.simd_ge(splat(amount));
    *weights -= has_it & splat(amount);
    has_it
}
