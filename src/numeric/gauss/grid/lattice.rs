//! The nodes of a region, and how a point is spread on them or read from them.

use super::super::cloud::Cloud;
use super::super::summation::Summation;
use super::super::tree::Span;
use super::plan::Region;
use super::scheme::Scheme;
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
pub struct Stencil<const D: usize, const K: usize> {
    pub row: u32,
    pub wide_cell: usize,
    /// From the region's anchor, in bandwidths.
    pub offset: [f64; D],
    first_node: usize,
    taps: [[f64; K]; D],
}

impl<'a, const D: usize, const K: usize> Lattice<'a, D, K> {
    /// The nodes that this scheme lays over the region.
    pub fn new(summation: &Summation, scheme: &'a Scheme<K>, region: &'a Region<D>) -> Self {
        let shape = region.shape(scheme).map(|nodes| nodes as usize);
        let wide_shape = shape.map(|nodes| nodes.div_ceil(2));
        Self { scheme, shape, wide_shape, region, scales: from_fn(|axis| summation.scales[axis]) }
    }

    /// Replaces `stencils` by those of a batch's rows inside `bounds`, and hands its other rows to `outside`.
    #[inline(never)]
    pub fn locate(
        &self,
        cloud: &Cloud,
        rows: impl Iterator<Item = u32>,
        bounds: &[Span; D],
        stencils: &mut Vec<Stencil<D, K>>,
        mut outside: impl FnMut(u32),
    ) {
        // A short loop of its own lets the processor fetch many scattered rows at once.
        let mut points = [(0, [0.0; D]); BATCH];
        let fetch = |(slot, row): (&mut (u32, [f64; D]), u32)| *slot = (row, cloud.fixed_point(row));
        let count = points.iter_mut().zip(rows).map(fetch).count();

        let (&Region { anchor, covered, .. }, scheme) = (self.region, self.scheme);
        let (per_spacing, bounds, scales) = (scheme.spacing.recip(), *bounds, self.scales);
        stencils.clear();
        for &(row, point) in &points[..count] {
            let (mut offset, mut is_inside) = (point, true);
            for axis in 0..D {
                offset[axis] = (point[axis] - anchor[axis]) * scales[axis];
                is_inside &= (bounds[axis].low <= offset[axis]) & (offset[axis] <= bounds[axis].high);
            }
            if !is_inside {
                outside(row);
                continue;
            }
            let (mut first_node, mut wide_cell, mut taps) = (0, 0, const { [[0.0; K]; D] });
            for axis in 0..D {
                let position = (offset[axis] - covered[axis].low) * per_spacing;
                let floor = position.floor();
                // Adding 2^52 leaves a whole number in the low bits, and is quicker than a saturating cast.
                let cell = (floor + (1_u64 << 52) as f64).to_bits() as u32 as usize;
                first_node = first_node * self.shape[axis] + cell;
                wide_cell = wide_cell * self.wide_shape[axis] + cell / 2;
                taps[axis] = scheme.taps(position - floor);
            }
            stencils.push(Stencil { row, wide_cell, offset, first_node, taps });
        }
    }

    /// Adds every `step`-th of `pairs` to the grid, one for each stencil.
    #[inline(never)]
    pub fn spread(&self, grid: &mut [f64x2], stencils: &[Stencil<D, K>], pairs: &[[f64; 2]], step: usize) {
        for (at, stencil) in stencils.iter().enumerate() {
            let [first, second] = pairs[at * step];
            if first == 0.0 && second == 0.0 {
                continue;
            }
            let mut amounts = const { [f64x2::ZERO; K] };
            for (tap, amount) in amounts.iter_mut().enumerate() {
                *amount = f64x2::from_array([first, second]) * splat_pair(stencil.taps[D - 1][tap]);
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
    pub fn gather(&self, grid: &[f64x2], stencils: &[Stencil<D, K>], pairs: &mut [[f64; 2]], step: usize) {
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
                total += sum * splat_pair(stencil.taps[D - 1][tap]);
            }
            pairs[at * step] = total.to_array();
        }
    }

    /// A stencil covers this many runs of `K` nodes along the last axis.
    const LINES: usize = K.pow(D as u32 - 1);

    /// Where one of them starts, and its weight from the other axes.
    #[inline(always)]
    fn line(&self, stencil: &Stencil<D, K>, line: usize) -> (usize, f64x2) {
        let (outer, inner) = (line / K, line % K);
        let (lines, weight) = match stencil.taps.as_slice() {
            [first, second, _] => (outer * self.shape[D / 2] + inner, first[outer] * second[inner]),
            [first, _] => (inner, first[inner]),
            _ => (0, 1.0),
        };
        (stencil.first_node + lines * self.shape[D - 1], splat_pair(weight))
    }
}
