//! The sums at a place on the line, from the moments of the cells around it.

use std::f64::consts::LN_2;
use std::ops::Range;

use wide::f64x2;

use crate::numeric::simd::{splat_pair, wide_exp2};

/// In bandwidths, as is the reach.
pub const CELL_WIDTH: f64 = 1.0 / 32.0;
/// Cells beyond this from a target are only bounded.
const NEAR_REACH: f64 = 8.0;
const NEAR_CELLS: usize = (NEAR_REACH / CELL_WIDTH) as usize + 1;
/// The most that an estimate may be off in standard deviations, and a density relative to itself.
const TOLERANCE: f64 = 5e-4;
/// Sums below e^this of the total mass could be upset by the held kernel's floor, and are left to the other paths.
pub const LOG_FAINTEST: f64 = -550.0;

/// With w a source's weight, v its value and u its offset from the cell's centre.
/// Aligned, so that a cell is one line of the cache.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub struct CellMoments {
    /// Σ w and Σ w v, times 1, u and u².
    pub moments: [f64x2; 3],
    /// Σ w and Σ w |v|.
    pub magnitudes: f64x2,
}

/// One column's cells, with weights as shares of its total mass.
pub struct LineCells {
    pub cells: Vec<CellMoments>,
    /// The most that the cells beyond the near reach can add to either sum.
    beyond: f64x2,
}

/// Both sums across one cell: their coefficients of 1, t and t², with t the offset from its centre in bandwidths.
#[derive(Clone, Copy, Default)]
pub struct Parabolas([f64x2; 3]);

impl Parabolas {
    /// Both sums at this offset.
    #[inline(always)]
    pub fn at(&self, offset: f64) -> [f64; 2] {
        let ([level, slope, curve], offset) = (self.0, splat_pair(offset));
        (level + (slope + curve * offset) * offset).to_array()
    }
}

impl LineCells {
    /// From the cells of the whole line.
    pub fn new(cells: Vec<CellMoments>) -> Self {
        let everything = cells.iter().fold(f64x2::ZERO, |total, cell| total + cell.magnitudes);
        Self { cells, beyond: everything * (-0.5 * NEAR_REACH * NEAR_REACH).exp() }
    }

    fn around(&self, cell: usize) -> &[CellMoments] {
        &self.cells[cell - NEAR_CELLS..][..2 * NEAR_CELLS + 1]
    }

    /// Both sums at a place, unless their error may be too large.
    pub fn sums_at(&self, place: f64) -> Option<[f64; 2]> {
        let (mut sums, mut errors) = (f64x2::ZERO, self.beyond);
        for (at, cell) in (place as usize - NEAR_CELLS..).zip(self.around(place as usize)) {
            let z = (place - at as f64 - 0.5) * CELL_WIDTH;
            let kernel = wide_exp2(f64x2::splat(-0.5 / LN_2 * z * z));
            let [level, slope, curve] = cell.moments;
            sums += kernel * (level + slope * z + curve * (0.5 * (z * z - 1.0)));
            errors += kernel * cell.magnitudes * remainder(z, CELL_WIDTH / 2.0);
        }
        is_close(sums.to_array(), errors).then(|| sums.to_array())
    }

    /// For very many targets: the sums across each cell up to the last that is `wanted`. They are zero where they are
    /// not wanted, or where their error may be too large anywhere in the cell.
    #[inline(never)]
    pub fn parabolas(&self, wanted: Range<usize>) -> Vec<Parabolas> {
        let expansion = |at: usize| {
            let z = (NEAR_CELLS as f64 - at as f64) * CELL_WIDTH;
            let kernel = (-0.5 * z * z).exp();
            [1.0, z, 0.5 * (z * z - 1.0), remainder(z, CELL_WIDTH)].map(|factor| splat_pair(kernel * factor))
        };
        let expansions = Vec::from_iter((0..2 * NEAR_CELLS + 1).map(expansion));
        let parabolas = |cell: usize| {
            let ([mut level, mut fall, mut curve], mut errors) = ([f64x2::ZERO; 3], self.beyond);
            for (cell, &[kernel, first, second, error]) in self.around(cell).iter().zip(&expansions) {
                let [plain, by_offset, by_square] = cell.moments;
                level += plain * kernel + by_offset * first + by_square * second;
                fall += plain * first + by_offset * (second + second);
                curve += plain * second;
                errors += cell.magnitudes * error;
            }
            let half = splat_pair(CELL_WIDTH / 2.0);
            let ([weight, weighted], sway) =
                (level.to_array(), ((fall.abs() + curve.abs() * half) * half).to_array());
            is_close([weight - sway[0], weighted.abs() + sway[1]], errors)
                .then_some(Parabolas([level, -fall, curve]))
        };
        (0..wanted.end)
            .map(|cell| wanted.contains(&cell).then(|| parabolas(cell)).flatten().unwrap_or_default())
            .collect()
    }
}

/// The most by which the expansion about `z` is off within `reach` of it, as a share of the kernel at `z`.
#[inline(always)]
fn remainder(z: f64, reach: f64) -> f64 {
    // Up to a cell's width from a near cell, the kernel is at most this many times as high.
    let (growth, farthest) = (1.0 + 9.2 * reach, z.abs() + reach);
    // The last term is for the kernel's own rounding.
    growth * farthest * (farthest * farthest + 3.0) * reach * reach * reach / 6.0 + 1e-6
}

/// Whether sums with these `errors` give a density and a mean that are close enough.
fn is_close([weight, weighted]: [f64; 2], errors: f64x2) -> bool {
    let [of_weight, of_weighted] = errors.to_array();
    let error = of_weight * (1.0 + (weighted / weight).abs()) + of_weighted;
    weight > LOG_FAINTEST.exp() && error <= TOLERANCE * weight
}
