//! Sums of the products of every two columns, which is most of the work of a fit.

use nalgebra::DMatrix;
use wide::{bytemuck, f64x2};

use super::lanes::{ROWS, Strip, VECTORS};

/// Adds Σ_i `weights`_i · `columns`_ia · `columns`_ib to `sums` at `corner` + (a, b), for every a and b.
pub fn add_products(sums: &mut DMatrix<f64>, corner: [usize; 2], weights: &Strip, columns: &[Strip]) {
    add_symmetric(sums, corner, weights, columns, columns);
}

/// The same with one factor from `left` and one from `right`. Only b ≤ a is summed, and the rest is its mirror.
#[inline(never)]
fn add_symmetric(
    sums: &mut DMatrix<f64>,
    corner: [usize; 2],
    weights: &Strip,
    left: &[Strip],
    right: &[Strip],
) {
    let (width, stride) = (left.len(), sums.nrows());
    let sums = &mut sums.as_mut_slice()[corner[0] + corner[1] * stride..];
    // An odd column out is paired with itself.
    let next = |column: usize| (column + 1).min(width - 1);
    let (mut upper, mut lower) = (Strip::ZERO, Strip::ZERO);
    for a in (0..width.div_ceil(2)).map(|pair| 2 * pair) {
        let (first, second) = (&left[a], &left[next(a)]);
        upper.set(|i| weights[i] * first[i]);
        lower.set(|i| weights[i] * second[i]);
        for b in (0..a / 2 + 1).map(|pair| 2 * pair) {
            let four = four_dots([&upper, &lower], [&right[b], &right[next(b)]]);
            for (place, sum) in four.into_iter().enumerate() {
                let (a, b) = (a + place / 2, b + place % 2);
                if b <= a && a < width {
                    let total = sums[b + a * stride] + sum;
                    (sums[b + a * stride], sums[a + b * stride]) = (total, total);
                }
            }
        }
    }
}

/// Each `left` strip against each `right` one. Every number that is read serves twice.
#[inline(always)]
fn four_dots(left: [&Strip; 2], right: [&Strip; 2]) -> [f64; 4] {
    #[inline(always)]
    fn halves(strip: &Strip, i: usize) -> [f64x2; 2] {
        bytemuck::cast(strip[i])
    }
    #[inline(always)]
    fn total(lanes: f64x2) -> f64 {
        lanes.to_array()[0] + lanes.to_array()[1]
    }
    let (mut ac, mut ad, mut bc, mut bd) = (f64x2::ZERO, f64x2::ZERO, f64x2::ZERO, f64x2::ZERO);
    for i in 0..VECTORS {
        let (a, b, c, d) = (halves(left[0], i), halves(left[1], i), halves(right[0], i), halves(right[1], i));
        ac += a[0] * c[0] + a[1] * c[1];
        ad += a[0] * d[0] + a[1] * d[1];
        bc += b[0] * c[0] + b[1] * c[1];
        bd += b[0] * d[0] + b[1] * d[1];
    }
    [total(ac), total(ad), total(bc), total(bd)]
}

/// Replaces each of the `vectors`, which lie end to end, by the square `matrix` times it.
pub fn multiply_each(matrix: &DMatrix<f64>, vectors: &mut [f64]) {
    let (size, transposed) = (matrix.nrows(), matrix.transpose());
    let (mut entries, mut product) = (vec![Strip::ZERO; size], Strip::ZERO);
    for block in vectors.chunks_mut(ROWS * size) {
        for (i, vector) in block.chunks(size).enumerate() {
            entries.iter_mut().zip(vector).for_each(|(entries, &entry)| entries.values_mut()[i] = entry);
        }
        for (place, row) in transposed.as_slice().chunks(size).enumerate() {
            product.combine(0.0, row, &entries);
            block.chunks_mut(size).zip(product.values()).for_each(|(vector, &entry)| vector[place] = entry);
        }
    }
}

/// A symmetric sum Σ w u v', of vectors that come one pair at a time.
pub struct OuterProducts {
    sums: DMatrix<f64>,
    /// The pairs that are not yet in `sums`, one in each row.
    waiting: usize,
    weights: Strip,
    left: Vec<Strip>,
    right: Vec<Strip>,
}

impl OuterProducts {
    pub fn new(width: usize) -> Self {
        let columns = vec![Strip::ZERO; width];
        let sums = DMatrix::zeros(width, width);
        Self { sums, waiting: 0, weights: Strip::ZERO, left: columns.clone(), right: columns }
    }

    /// Adds `weight` · `left` `right`'.
    pub fn add(&mut self, weight: f64, left: &[f64], right: &[f64]) {
        let (row, width) = (self.waiting % ROWS, self.left.len());
        let (left, right) = (&left[..width], &right[..width]);
        let (lefts, rights) = (&mut self.left[..width], &mut self.right[..width]);
        for column in 0..width {
            lefts[column].values_mut()[row] = left[column];
            rights[column].values_mut()[row] = right[column];
        }
        self.weights.values_mut()[row] = weight;
        self.waiting += 1;
        if self.waiting == ROWS {
            self.flush();
        }
    }

    /// The sums, with the rows that were still waiting.
    pub fn total(mut self) -> DMatrix<f64> {
        self.flush();
        self.sums
    }

    fn flush(&mut self) {
        self.weights.keep(self.waiting);
        add_symmetric(&mut self.sums, [0, 0], &self.weights, &self.left, &self.right);
        self.waiting = 0;
    }
}
