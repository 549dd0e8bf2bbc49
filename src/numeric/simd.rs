//! Four-lane arithmetic for the inner loops.

use wide::{f32x4, f64x2};

/// Of 2^f − 1 on [−½, ½], from f to f⁵.
#[expect(clippy::approx_constant, reason = "a minimax coefficient, not the Taylor series' ln 2")]
const C: [f32; 5] = [0.693_147, 0.240_222_42, 0.055_507_336, 0.009_671_513, 0.001_326_472_7];

/// 2^x in each lane, for x ≤ 127, within a relative 3e-7 and exact at whole numbers.
///
/// Below −126.5 (and at −∞) the result is 0. Products with results near 2^−126 are subnormal, which is slow
/// on some processors: raise x to a floor first where that can happen.
#[inline(always)]
pub fn exp2(x: f32x4) -> f32x4 {
    // Adding 1.5 · 2^23 rounds to a whole number and leaves it, with the exponent's bias, in the low bits.
    const ROUNDER: f32x4 = f32x4::splat(12_582_912.0 + 127.0);
    let x = x.fast_max(f32x4::splat(-127.0));
    let rounded = x + ROUNDER;
    let f = x - (rounded - ROUNDER);
    let fraction = ((((f * C[4] + C[3]) * f + C[2]) * f + C[1]) * f + C[0]) * f + 1.0;
    fraction * f32x4::from_bits(rounded.to_bits() << 23)
}

/// The same, as closely, over the range of a double: for x from −1022 to 1023.
#[inline(always)]
pub fn wide_exp2(x: f64x2) -> f64x2 {
    const ROUNDER: f64x2 = f64x2::splat(6_755_399_441_055_744.0 + 1023.0);
    let c = |power: usize| f64::from(C[power]);
    let rounded = x + ROUNDER;
    let f = x - (rounded - ROUNDER);
    let fraction = ((((f * c(4) + c(3)) * f + c(2)) * f + c(1)) * f + c(0)) * f + 1.0;
    fraction * f64x2::from_bits(rounded.to_bits() << 52)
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
}
