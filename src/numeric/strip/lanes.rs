//! One column's values at a block of rows.

use std::ops::{Index, IndexMut, Range};

use wide::{bytemuck, f64x4, u64x4};

use crate::numeric::simd::splat;

/// The rows of a block.
pub const ROWS: usize = 128;
/// How many vectors of four make a strip.
pub const VECTORS: usize = ROWS / 4;

/// `rows` rows, block by block. The last may be short.
pub fn blocks(rows: usize) -> impl Iterator<Item = Range<usize>> {
    (0..rows.div_ceil(ROWS)).map(move |block| block * ROWS..rows.min((block + 1) * ROWS))
}

/// A number for each row of a block. An index gives four rows at once.
#[derive(Clone)]
pub struct Strip([f64x4; VECTORS]);

impl Index<usize> for Strip {
    type Output = f64x4;

    #[inline(always)]
    fn index(&self, i: usize) -> &f64x4 {
        &self.0[i]
    }
}

impl IndexMut<usize> for Strip {
    #[inline(always)]
    fn index_mut(&mut self, i: usize) -> &mut f64x4 {
        &mut self.0[i]
    }
}

impl Strip {
    pub const ZERO: Self = Self([f64x4::ZERO; VECTORS]);

    /// The strip as one number a row.
    #[inline(always)]
    pub fn values(&self) -> &[f64; ROWS] {
        bytemuck::cast_ref(&self.0)
    }

    #[inline(always)]
    pub fn values_mut(&mut self) -> &mut [f64; ROWS] {
        bytemuck::cast_mut(&mut self.0)
    }

    /// Takes these `values`, and then zeros.
    pub fn load(&mut self, values: &[f64]) {
        self.values_mut()[..values.len()].copy_from_slice(values);
        self.keep(values.len());
    }

    /// Takes 1 where `codes` has `wanted` and 0 elsewhere, and then zeros.
    pub fn load_indicator(&mut self, codes: &[u16], wanted: u16) {
        // Each lane reads the same four codes, and keeps its own.
        const OWN: u64x4 = u64x4::from_array([0xffff, 0xffff << 16, 0xffff << 32, 0xffff << 48]);
        let mut padded = [[0; 4]; VECTORS];
        padded.as_flattened_mut()[..codes.len()].copy_from_slice(codes);
        let in_every_lane = |codes: [u16; 4]| splat(bytemuck::cast(codes)).to_bits();
        let wanted = in_every_lane([wanted; 4]);
        self.set(|i| {
            let unlike = (in_every_lane(padded[i]) ^ wanted) & OWN;
            f64x4::from_bits(unlike.simd_eq(f64x4::ZERO.to_bits())) & f64x4::ONE
        });
        self.keep(codes.len());
    }

    /// Sets all but the first `rows` to zero.
    pub fn keep(&mut self, rows: usize) {
        if rows < ROWS {
            self.values_mut()[rows..].fill(0.0);
        }
    }

    /// Sets the vector at each index.
    #[inline(always)]
    pub fn set(&mut self, value: impl Fn(usize) -> f64x4) {
        self.update(|i, _| value(i));
    }

    /// The same, given also what was there.
    #[inline(always)]
    pub fn update(&mut self, value: impl Fn(usize, f64x4) -> f64x4) {
        for i in 0..VECTORS {
            self.0[i] = value(i, self.0[i]);
        }
    }

    /// The total over a block's rows, given the vector at each index.
    #[inline(always)]
    pub fn sum(value: impl Fn(usize) -> f64x4) -> f64 {
        let mut totals = f64x4::ZERO;
        for i in 0..VECTORS {
            totals += value(i);
        }
        let [a, b, c, d] = totals.to_array();
        (a + c) + (b + d)
    }

    /// Sets each row to `offset` + Σ_j `coefficients`_j · `columns`_j, as far as the shorter of those reaches.
    #[inline(never)]
    pub fn combine(&mut self, offset: f64, coefficients: &[f64], columns: &[Self]) {
        let (offset, width) = (splat(offset), coefficients.len().min(columns.len()));
        // Sixteen totals stay in registers while the columns pass.
        for i in (0..VECTORS / 4).map(|four| 4 * four) {
            let (mut a, mut b, mut c, mut d) = (offset, offset, offset, offset);
            for j in 0..width {
                let (coefficient, column) = (splat(coefficients[j]), &columns[j]);
                a += coefficient * column[i];
                b += coefficient * column[i + 1];
                c += coefficient * column[i + 2];
                d += coefficient * column[i + 3];
            }
            (self.0[i], self.0[i + 1], self.0[i + 2], self.0[i + 3]) = (a, b, c, d);
        }
    }

    /// Sets each row to the sum of the squares of the `columns` there.
    pub fn sum_squares(&mut self, columns: &[Self]) {
        self.set(|_| f64x4::ZERO);
        for column in columns {
            self.update(|i, sum| sum + column[i] * column[i]);
        }
    }
}
