//! Four-lane arithmetic for the inner loops.

use std::f64::consts::{FRAC_1_SQRT_2, LN_2, LOG2_E};

use wide::{f32x4, f64x2, f64x4};

/// Adding this, 1.5 · 2^52, rounds a double to a whole number and leaves that in the low bits.
pub const ROUNDING_SHIFT: f64 = (3_u64 << 51) as f64;

/// Of 2^f − 1 on [−½, ½], from f to f⁵.
#[expect(clippy::approx_constant, reason = "a minimax coefficient, not the Taylor series' ln 2")]
const EXP2_SERIES: [f32; 5] = [0.693_147, 0.240_222_42, 0.055_507_336, 0.009_671_513, 0.001_326_472_7];

/// 2^x in each lane, for x ≤ 127, within a relative 3e-7 and exact at whole numbers.
///
/// Below −126.5 (and at −∞) the result is 0. Products with results near 2^−126 are subnormal, which is slow
/// on some processors: raise x to a floor first where that can happen.
#[inline(always)]
pub fn exp2(x: f32x4) -> f32x4 {
    // Adding 1.5 · 2^23 rounds to a whole number and leaves it, with the exponent's bias, in the low bits.
    const ROUNDER: f32x4 = f32x4::splat(12_582_912.0 + 127.0);
    const C: [f32; 5] = EXP2_SERIES;
    let x = x.fast_max(f32x4::splat(-127.0));
    let rounded = x + ROUNDER;
    let f = x - (rounded - ROUNDER);
    let fraction = ((((f * C[4] + C[3]) * f + C[2]) * f + C[1]) * f + C[0]) * f + 1.0;
    fraction * f32x4::from_bits(rounded.to_bits() << 23)
}

/// The same, as closely, over the range of a double: for x from −1022 to 1023.
#[inline(always)]
pub fn wide_exp2(x: f64x2) -> f64x2 {
    const ROUNDER: f64x2 = splat_pair(ROUNDING_SHIFT + 1023.0);
    let c = |power: usize| f64::from(EXP2_SERIES[power]);
    let rounded = x + ROUNDER;
    let f = x - (rounded - ROUNDER);
    let fraction = ((((f * c(4) + c(3)) * f + c(2)) * f + c(1)) * f + c(0)) * f + 1.0;
    fraction * f64x2::from_bits(rounded.to_bits() << 52)
}

/// `x` in every lane. Unlike `wide`'s own `splat`, it has no loop that the compiler must first unroll.
#[inline(always)]
pub const fn splat(x: f64) -> f64x4 {
    f64x4::from_array([x, x, x, x])
}

/// The same for two lanes.
#[inline(always)]
pub const fn splat_pair(x: f64) -> f64x2 {
    f64x2::from_array([x, x])
}

/// c₀ + c₁x + c₂x² + c₃x³, grouped so that few steps wait for each other.
#[inline(always)]
fn cubic(x: f64x4, c: [f64; 4]) -> f64x4 {
    (splat(c[0]) + splat(c[1]) * x) + (splat(c[2]) + splat(c[3]) * x) * (x * x)
}

/// r and 2^k in each lane, where x = k ln 2 + r and r is as small as can be. For |x| ≤ 700.
#[inline(always)]
pub fn split_exponent(x: f64x4) -> (f64x4, f64x4) {
    const ROUNDER: f64x4 = splat(ROUNDING_SHIFT + 1023.0);
    // ln 2 in two parts, of which the first has so few bits that its multiples are exact.
    const LN_2_PARTS: [f64; 2] = [0.693_145_751_953_125, 1.428_606_820_309_417_3e-6];
    let rounded = x * splat(LOG2_E) + ROUNDER;
    let doublings = rounded - ROUNDER;
    let r = x - doublings * splat(LN_2_PARTS[0]) - doublings * splat(LN_2_PARTS[1]);
    (r, f64x4::from_bits(rounded.to_bits() << 52_u32))
}

/// e^r for such an r, within a relative 1e-15 and exactly 1 at zero. It is Padé's approximant of degree six.
#[inline(always)]
pub fn small_exp(r: f64x4) -> f64x4 {
    let r2 = r * r;
    let even = ((r2 + splat(840.0)) * r2 + splat(75_600.0)) * r2 + splat(665_280.0);
    let odd = ((r2 * splat(42.0) + splat(10_080.0)) * r2 + splat(332_640.0)) * r;
    (even + odd) / (even - odd)
}

/// ln x in each lane, for finite x ≥ 1, within a relative 1e-15.
#[inline(always)]
pub fn ln(x: f64x4) -> f64x4 {
    const WHOLE: f64x4 = splat((1_u64 << 52) as f64);
    // x = 2^doublings · m, with m between √½ and √2.
    let doublings = (x.to_bits() - splat(FRAC_1_SQRT_2).to_bits()) >> 52_u32;
    let m = f64x4::from_bits(x.to_bits() - (doublings << 52_u32));
    let doublings = f64x4::from_bits(doublings | WHOLE.to_bits()) - WHOLE;
    // ln m = 2 artanh s, by its series to s¹⁹.
    let s = (m - f64x4::ONE) / (m + f64x4::ONE);
    let s2 = s * s;
    let s8 = (s2 * s2) * (s2 * s2);
    let low = cubic(s2, [2.0, 2.0 / 3.0, 2.0 / 5.0, 2.0 / 7.0]);
    let middle = cubic(s2, [2.0 / 9.0, 2.0 / 11.0, 2.0 / 13.0, 2.0 / 15.0]);
    let high = splat(2.0 / 17.0) + splat(2.0 / 19.0) * s2;
    doublings * splat(LN_2) + s * (low + (middle + high * s8) * s8)
}

#[cfg(test)]
mod tests {
    use super::*;
    #[cfg(target_arch = "wasm32")]
    use wasm_bindgen_test::wasm_bindgen_test as test;

    #[test]
    fn exp2_matches_the_library() {
        for step in -125_000..=127_000 {
            let x = step as f32 / 1000.0;
            let found = f64::from(exp2(f32x4::splat(x)).to_array()[0]);
            assert!((found / f64::from(x).exp2() - 1.0).abs() < 3e-7, "2^{x} = {found}");
        }
        for step in -102_200..=102_200 {
            let x = f64::from(step) / 100.0;
            assert!((wide_exp2(f64x2::splat(x)).to_array()[1] / x.exp2() - 1.0).abs() < 3e-7, "2^{x}");
        }
        assert_eq!(exp2([0.0, -3.0, -200.0, f32::NEG_INFINITY].into()).to_array(), [1.0, 0.125, 0.0, 0.0]);
    }

    #[test]
    fn exp_and_ln_match_the_library() {
        let exp = |x| small_exp(split_exponent(x).0) * split_exponent(x).1;
        for step in -100_000..=100_000 {
            let x = 700.0 * (f64::from(step) / 1e5).powi(3);
            let found = exp(f64x4::splat(x)).to_array()[0];
            assert!((found / x.exp() - 1.0).abs() < 1e-15, "e^{x} = {found}");
            let x = x.abs().exp();
            let found = ln(f64x4::splat(x)).to_array()[0];
            assert!((found - x.ln()).abs() <= 1e-15 * x.ln(), "ln {x} = {found}");
        }
        assert_eq!(exp(f64x4::ZERO), f64x4::ONE);
    }
}
