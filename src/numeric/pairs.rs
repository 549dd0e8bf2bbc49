//! A Gaussian sum over all pairs of rows, with its gradient, in one symmetric pass.

use std::array;
use std::f64::consts::{LN_2, LOG2_E};

use wide::f32x4;

use super::simd::exp2;

const LANES: usize = 4;
const MAX_VARIABLES: usize = 12;
/// Pairs whose kernel is below 2^−REACH are skipped or counted at that value, which also avoids subnormals.
const REACH: f32 = 40.0;
/// Packs summed in f32 before the total moves to f64.
const RUN: usize = 128;

/// A row's three weights in [`Pairs::sum`].
#[derive(Clone, Copy, Default)]
pub struct PairWeights {
    pub a: f64,
    pub b: f64,
    pub c: f64,
}

/// Weighted rows, sorted, with tied rows merged.
pub struct Pairs {
    /// Four rows a pack: a, b and c, then each coordinate's high and low part. One f32 would lose the
    /// distances within a cluster far from the centre.
    packs: Vec<f32x4>,
    /// What each variable was divided by.
    units: Vec<f64>,
    /// Each row's first coordinate, ascending.
    leading: Vec<f64>,
    /// Σ a_i a_j and Σ b_i c_j over the pairs that were merged.
    tied: [f64; 2],
}

impl Pairs {
    /// Takes the listed `rows` of 1 to 12 `columns`. There must be a row.
    pub fn new(columns: &[&[f64]], mut rows: Vec<(usize, PairWeights)>) -> Self {
        let order = |i: usize, j: usize| {
            columns
                .iter()
                .map(|x| x[i].total_cmp(&x[j]))
                .find(|o| o.is_ne())
                .unwrap_or(std::cmp::Ordering::Equal)
        };
        rows.sort_unstable_by(|x, y| order(x.0, y.0));
        let mut tied = [0.0; 2];
        rows.dedup_by(|(i, new), (j, kept)| {
            let same = order(*i, *j).is_eq();
            if same {
                tied[0] += 2.0 * kept.a * new.a;
                tied[1] += kept.b * new.c + kept.c * new.b;
                *kept = PairWeights { a: kept.a + new.a, b: kept.b + new.b, c: kept.c + new.c };
            }
            same
        });

        let (coordinates, units): (Vec<_>, Vec<_>) =
            columns.iter().map(|x| standardise(rows.iter().map(|row| x[row.0]).collect())).unzip();
        let mut packs = Vec::new();
        for first in (0..rows.len()).step_by(LANES) {
            let mut push = |value: &dyn Fn(usize) -> f64| {
                let lane = |i| if first + i < rows.len() { value(first + i) as f32 } else { 0.0 };
                packs.push(f32x4::from_array(array::from_fn(lane)));
            };
            push(&|i| rows[i].1.a);
            push(&|i| rows[i].1.b);
            push(&|i| rows[i].1.c);
            for x in &coordinates {
                push(&|i| x[i]);
                push(&|i| x[i] - f64::from(x[i] as f32));
            }
        }
        Self { packs, units, leading: coordinates.into_iter().next().unwrap_or_default(), tied }
    }

    /// Σ_{i≠j} (`wide`·a_i a_j e_ij + `narrow`·b_i c_j e_ij²), where e_ij = exp(−¼ Σ_k ((x_ik − x_jk)/h_k)²),
    /// and its gradient in log h.
    pub fn sum(&self, wide: f64, narrow: f64, h: &[f64]) -> (f64, Vec<f64>) {
        // A constant number of variables lets the compiler unroll the inner loop.
        match self.units.len() {
            1 => self.pass::<1>(wide, narrow, h),
            2 => self.pass::<2>(wide, narrow, h),
            3 => self.pass::<3>(wide, narrow, h),
            4 => self.pass::<4>(wide, narrow, h),
            _ => self.pass::<MAX_VARIABLES>(wide, narrow, h),
        }
    }

    /// `P` is the number of variables, or else room for any number.
    #[inline(never)]
    fn pass<const P: usize>(&self, wide: f64, narrow: f64, h: &[f64]) -> (f64, Vec<f64>) {
        let p = if P == MAX_VARIABLES { self.units.len() } else { P };
        let stride = 3 + 2 * p;
        let stretch = |k: usize| (self.units[k] / h[k] * (LOG2_E / 4.0).sqrt()).min(1e30);
        let window = f64::from(REACH).sqrt() / stretch(0);
        let per_variable = |value: &dyn Fn(usize) -> f32| -> [f32x4; P] {
            array::from_fn(|k| f32x4::splat(if k < p { value(k) } else { 0.0 }))
        };
        let stretches = per_variable(&|k| stretch(k) as f32);
        let reach = f32x4::splat(REACH);
        let (mut total, mut gradient) = (wide * self.tied[0] + narrow * self.tied[1], vec![0.0; p]);

        for (i, position) in self.leading.iter().enumerate() {
            let field = |f: usize| self.packs[i / LANES * stride + f].as_array()[i % LANES];
            // PairWeights are near 1/n each: scaling one side by n² keeps their products normal.
            let boost = (self.leading.len() as f64).powi(2);
            let weight = |f, factor: f64| f32x4::splat((f64::from(field(f)) * factor * boost) as f32);
            let (a, b, c) = (weight(0, 2.0 * wide), weight(1, narrow), weight(2, narrow));
            let (high, low) = (per_variable(&|k| field(3 + 2 * k)), per_variable(&|k| field(4 + 2 * k)));
            let end = self.leading.partition_point(|x| x - position <= window).max(i + 1);
            let mut later = f32x4::from_array(array::from_fn(|lane| f32::from(lane > i % LANES)));

            for run in self.packs[i / LANES * stride..end.div_ceil(LANES) * stride].chunks(RUN * stride) {
                let (mut sum, mut slopes, mut squares) = (f32x4::ZERO, [f32x4::ZERO; P], [f32x4::ZERO; P]);
                for pack in run.chunks_exact(stride) {
                    let mut distance = f32x4::ZERO;
                    for k in 0..p {
                        let d = ((pack[3 + 2 * k] - high[k]) + (pack[4 + 2 * k] - low[k])) * stretches[k];
                        squares[k] = (d * d).fast_min(reach);
                        distance += squares[k];
                    }
                    let e = exp2(-distance.fast_min(reach)) * later;
                    later = f32x4::ONE;
                    let cross = (b * pack[2] + c * pack[1]) * (e * e);
                    let term = a * pack[0] * e + cross;
                    sum += term;
                    for k in 0..p {
                        slopes[k] += (term + cross) * squares[k];
                    }
                }
                total += f64::from(sum.reduce_add()) / boost;
                for k in 0..p {
                    gradient[k] += 2.0 * LN_2 * f64::from(slopes[k].reduce_add()) / boost;
                }
            }
        }
        (total, gradient)
    }
}

/// The values less their median, divided by the largest distance from it; and that distance.
fn standardise(values: Vec<f64>) -> (Vec<f64>, f64) {
    let centre = *values.clone().select_nth_unstable_by(values.len() / 2, f64::total_cmp).1;
    let unit = values.iter().fold(f64::MIN_POSITIVE, |most, x| most.max((x - centre).abs()));
    (values.into_iter().map(|x| (x - centre) / unit).collect(), unit)
}
