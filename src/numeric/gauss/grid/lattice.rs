//! The nodes of a region, and how a point is spread on them or read from them.

use super::super::cloud::Cloud;
use super::super::summation::Summation;
use super::super::tree::Span;
use super::plan::Region;
use super::scheme::{Scheme, Taps};
use crate::numeric::simd::splat_pair;
use std::array::from_fn;
use wide::f64x2;

/// Rows are located in batches, so that each grid then gets a tight loop of its own.
pub const BATCH: usize = 128;

/// Up to three axes, with `K` taps on each.
pub struct Lattice<'a, const D: usize, const K: usize> {
    pub scheme: &'a Scheme<K>,
    pub shape: [usize; D],
    /// The shape in the envelope's cells, which are twice as wide.
    pub wide_shape: [usize; D],
    region: &'a Region<D>,
    scales: [f64; D],
}

/// Where a point falls.
#[derive(Clone, Copy)]
pub struct Stencil<const D: usize> {
    pub row: u32,
    pub wide_cell: usize,
    /// From the region's anchor, in bandwidths.
    pub offset: [f64; D],
    first_node: usize,
    taps: [Taps; D],
}

/// A batch of rows, parted by whether they lie in a box.
pub struct LocatedRows<const D: usize> {
    stencils: Vec<Stencil<D>>,
    inside: usize,
    others: Vec<u32>,
    outside: usize,
}

impl<const D: usize> LocatedRows<D> {
    /// Room for a batch.
    pub fn new() -> Self {
        let stencil =
            Stencil { row: 0, wide_cell: 0, offset: [0.0; D], first_node: 0, taps: [Taps::ZERO; D] };
        Self { stencils: vec![stencil; BATCH], inside: 0, others: vec![0; BATCH], outside: 0 }
    }

    pub fn inside(&self) -> &[Stencil<D>] {
        &self.stencils[..self.inside]
    }

    pub fn outside(&self) -> &[u32] {
        &self.others[..self.outside]
    }
}

impl<'a, const D: usize, const K: usize> Lattice<'a, D, K> {
    /// The nodes that this scheme lays over the region.
    pub fn new(summation: &Summation, scheme: &'a Scheme<K>, region: &'a Region<D>) -> Self {
        let shape = region.shape(scheme).map(|nodes| nodes as usize);
        let wide_shape = shape.map(|nodes| nodes.div_ceil(2));
        Self { scheme, shape, wide_shape, region, scales: from_fn(|axis| summation.scales[axis]) }
    }

    /// Replaces `found` by a batch of `rows`, parted by `bounds`.
    #[inline(never)]
    pub fn locate(&self, cloud: &Cloud, rows: &[u32], bounds: &[Span; D], found: &mut LocatedRows<D>) {
        let (stencils, others) = (&mut found.stencils[..rows.len()], &mut found.others[..]);
        // A short loop of its own lets the processor fetch many scattered rows at once.
        for (stencil, &row) in stencils.iter_mut().zip(rows) {
            stencil.offset = cloud.fixed_point(row);
        }

        let (&Region { anchor, covered, .. }, scheme) = (self.region, self.scheme);
        let (per_spacing, mut inside, mut outside) = (scheme.spacing.recip(), 0, 0);
        for (place, &row) in rows.iter().enumerate() {
            let (mut offset, mut is_inside) = (stencils[place].offset, true);
            for axis in 0..D {
                offset[axis] = (offset[axis] - anchor[axis]) * self.scales[axis];
                is_inside &= (bounds[axis].low <= offset[axis]) & (offset[axis] <= bounds[axis].high);
            }
            if !is_inside {
                others[outside] = row;
                outside += 1;
                continue;
            }
            let (stencil, mut first_node, mut wide_cell) = (&mut stencils[inside], 0, 0);
            for axis in 0..D {
                let position = (offset[axis] - covered[axis].low) * per_spacing;
                let floor = position.floor();
                // Adding 2^52 leaves a whole number in the low bits, and is quicker than a saturating cast.
                let cell = (floor + (1_u64 << 52) as f64).to_bits() as u32 as usize;
                first_node = first_node * self.shape[axis] + cell;
                wide_cell = wide_cell * self.wide_shape[axis] + cell / 2;
                stencil.taps[axis] = scheme.taps(position - floor);
            }
            (stencil.row, stencil.offset) = (row, offset);
            (stencil.first_node, stencil.wide_cell) = (first_node, wide_cell);
            inside += 1;
        }
        (found.inside, found.outside) = (inside, outside);
    }

    /// Adds every `step`-th of `pairs` to the grid, one for each stencil.
    #[inline(never)]
    pub fn spread(&self, grid: &mut [f64x2], stencils: &[Stencil<D>], pairs: &[[f64; 2]], step: usize) {
        for (at, stencil) in stencils.iter().enumerate() {
            let [first, second] = pairs[at * step];
            if first == 0.0 && second == 0.0 {
                continue;
            }
            let mut amounts = const { [f64x2::ZERO; K] };
            for (tap, amount) in amounts.iter_mut().enumerate() {
                *amount = f64x2::from_array([first, second]) * splat_pair(stencil.taps[D - 1].at(tap));
            }
            for line in 0..Self::LINES {
                let (start, weight) = self.line(stencil, line);
                let nodes = &mut grid[start..][..K];
                for tap in 0..K {
                    nodes[tap] += amounts[tap] * weight;
                }
            }
        }
    }

    /// Reads the grid at each stencil, into every `step`-th of `pairs`.
    #[inline(never)]
    pub fn gather(&self, grid: &[f64x2], stencils: &[Stencil<D>], pairs: &mut [[f64; 2]], step: usize) {
        for (at, stencil) in stencils.iter().enumerate() {
            let mut sums = const { [f64x2::ZERO; K] };
            for line in 0..Self::LINES {
                let (start, weight) = self.line(stencil, line);
                let nodes = &grid[start..][..K];
                for tap in 0..K {
                    sums[tap] += nodes[tap] * weight;
                }
            }
            let mut total = f64x2::ZERO;
            for (tap, &sum) in sums.iter().enumerate() {
                total += sum * splat_pair(stencil.taps[D - 1].at(tap));
            }
            pairs[at * step] = total.to_array();
        }
    }

    /// A stencil covers this many runs of `K` nodes along the last axis.
    const LINES: usize = K.pow(D as u32 - 1);

    /// Where one of them starts, and its weight from the other axes.
    #[inline(always)]
    fn line(&self, stencil: &Stencil<D>, line: usize) -> (usize, f64x2) {
        let (outer, inner) = (line / K, line % K);
        let (lines, weight) = match stencil.taps.as_slice() {
            [first, second, _] => (outer * self.shape[D / 2] + inner, first.at(outer) * second.at(inner)),
            [first, _] => (inner, first.at(inner)),
            _ => (0, 1.0),
        };
        (stencil.first_node + lines * self.shape[D - 1], splat_pair(weight))
    }
}
