//! One region's grids: spread the sources, convolve, and read off the targets with a bound on their error.

use super::super::plane::{self, FittedValue};
use super::super::summation::{Answers, Summation};
use super::super::weighted::{Surroundings, Weighted};
use super::convolve::convolve;
use super::lattice::{BATCH, Lattice, LocatedRows, Stencil};
use super::plan::Region;
use super::scheme::{Scheme, gaussian};
use wide::{f32x4, f64x2};

/// The most that an estimate may be off in standard deviations, and a density relative to itself.
const TOLERANCE: f64 = 1e-3;
/// Lighter shares of the mass would be subnormal in the envelope.
const LIGHTEST: f64 = 1e-20;

/// Answers those of `targets` that lie in the region, and returns the others. Targets whose error may be too
/// large go to `doubtful`.
pub fn answer<const D: usize, const K: usize>(
    sources: &Weighted<'_>,
    scheme: &Scheme<K>,
    region: &Region<D>,
    targets: &[u32],
    doubtful: &mut Vec<u32>,
    answers: &mut Answers,
) -> Vec<u32> {
    let summation = sources.summation;
    let lattice = Lattice::new(summation, scheme, region);
    let mut around = Surroundings::default();
    // Out to the grid's corners, so that no source on it is heavier than the unit of mass.
    sources.look_around(&region.target_bounds(summation), scheme.reach * (D as f64).sqrt(), &mut around);
    let sheet = |column| GridValues::new(sources, column, &around, &lattice);
    let mut sheets: Vec<_> = (0..summation.columns.len()).map(sheet).collect();

    // Three axes outgrow the caches, so there it pays to take the rows in the tree's order and not their own.
    let (mut own_order, mut located) = ([0; BATCH], LocatedRows::new());
    for (start, in_tree_order) in (0..).step_by(BATCH).zip(sources.tree.all_rows().chunks(BATCH)) {
        own_order.iter_mut().zip(start..).for_each(|(slot, row)| *slot = row);
        let rows = if D == 3 { in_tree_order } else { &own_order[..in_tree_order.len()] };
        lattice.locate(summation.sources, rows, &region.covered, &mut located);
        sheets.iter_mut().for_each(|sheet| sheet.spread(located.inside()));
    }
    for sheet in &mut sheets {
        sheet.convolve();
    }

    let mut outside = Vec::new();
    for batch in targets.chunks(BATCH) {
        lattice.locate(summation.targets, batch, &region.targets, &mut located);
        outside.extend_from_slice(located.outside());
        let (stencils, mut accurate) = (located.inside(), [true; BATCH]);
        sheets.iter_mut().for_each(|sheet| sheet.read(stencils, &mut accurate, answers));
        if accurate.contains(&false) {
            let failed = stencils.iter().zip(accurate).filter(|(_, accurate)| !accurate);
            doubtful.extend(failed.map(|(stencil, _)| stencil.row));
        }
    }
    outside
}

/// One column's grids.
struct GridValues<'a, const D: usize, const K: usize> {
    summation: &'a Summation<'a>,
    lattice: &'a Lattice<'a, D, K>,
    column: usize,
    per_mass: f64,
    /// The most that sources too far or too light for the grids can add to either sum.
    omitted: f64,
    /// Two terms to a grid.
    grids: Vec<Vec<f64x2>>,
    /// Mass times 1, value and value², on the wide cells. Empty when errors are not checked.
    envelope: Vec<f32x4>,
    /// For each row of a batch, a pair of terms for each grid.
    pairs: Vec<[f64; 2]>,
}

impl<'a, const D: usize, const K: usize> GridValues<'a, D, K> {
    fn new(sources: &'a Weighted, column: usize, around: &Surroundings, lattice: &'a Lattice<D, K>) -> Self {
        let summation = sources.summation;
        let (per_mass, beyond) = sources.unit_and_remainder(column, around);
        let influence: f64 = around.near.iter().map(|&(_, leaf)| sources.load(column, leaf).influence).sum();
        let light = LIGHTEST * summation.sources.len() as f64 * (1.0 + sources.largest_value);
        let wide_cells = lattice.scheme.envelope.as_ref().map_or(0, |_| lattice.wide_shape.iter().product());
        let grids = summation.terms.div_ceil(2);
        Self {
            summation,
            lattice,
            column,
            per_mass,
            omitted: beyond + gaussian(lattice.scheme.reach) * influence * per_mass + light,
            grids: (0..grids).map(|_| vec![f64x2::ZERO; lattice.shape.iter().product()]).collect(),
            envelope: vec![f32x4::ZERO; wide_cells],
            pairs: vec![[0.0; 2]; BATCH * grids],
        }
    }

    #[inline(never)]
    fn spread(&mut self, batch: &[Stencil<D>]) {
        let (summation, per_mass, grids) = (self.summation, self.per_mass, self.grids.len());
        let (column, envelope) = (summation.columns[self.column], &mut self.envelope[..]);
        let pairs = &mut self.pairs[..];
        for (at, stencil) in batch.iter().enumerate() {
            let (mass, value) = (column.mass[stencil.row as usize] * per_mass, column.value(stencil.row));
            let mass = if mass < LIGHTEST { 0.0 } else { mass };
            pairs[at * grids] = [mass, mass * value];
            if let Some(cell) = envelope.get_mut(stencil.wide_cell) {
                let value = value as f32;
                *cell += f32x4::from_array([1.0, value, value * value, 0.0]) * mass as f32;
            }
        }
        if summation.planar {
            for (stencil, pairs) in batch.iter().zip(pairs.chunks_exact_mut(grids)) {
                let (terms, mut term) = (pairs.as_flattened_mut(), 2);
                plane::for_moments(terms[0], column.value(stencil.row), &stencil.offset, |amount| {
                    terms[term] = amount;
                    term += 1;
                });
            }
        }
        for (at, grid) in self.grids.iter_mut().enumerate() {
            self.lattice.spread(grid, batch, &self.pairs[at..], grids);
        }
    }

    fn convolve(&mut self) {
        let Lattice { scheme, shape, wide_shape, .. } = self.lattice;
        let kernel: Vec<f64x2> = scheme.kernel.iter().map(|&tap| f64x2::splat(tap)).collect();
        for grid in &mut self.grids {
            convolve(grid, shape, &kernel);
        }
        if let Some(envelope) = &scheme.envelope {
            let kernel: Vec<f32x4> = envelope.shape.iter().map(|&tap| f32x4::splat(tap as f32)).collect();
            convolve(&mut self.envelope, wide_shape, &kernel);
        }
    }

    /// Records each target's answer, and clears its flag if the error may be too large.
    #[inline(never)]
    fn read(&mut self, batch: &[Stencil<D>], accurate: &mut [bool], answers: &mut Answers) {
        let (summation, scheme, grids) = (self.summation, self.lattice.scheme, self.grids.len());
        for (at, grid) in self.grids.iter().enumerate() {
            self.lattice.gather(grid, batch, &mut self.pairs[at..], grids);
        }
        let mut moments = [f32x4::ZERO; BATCH];
        for (moments, stencil) in moments.iter_mut().zip(batch) {
            *moments = self.envelope.get(stencil.wide_cell).copied().unwrap_or_default();
        }

        let unit = summation.unit(-self.per_mass.ln());
        let per_height = scheme.envelope.as_ref().map(|envelope| (D as f64 * envelope.height).recip());
        let mut record = answers.recorder(summation, self.column);
        let rows = batch.iter().zip(self.pairs.chunks_exact(grids)).zip(moments.iter().zip(accurate));
        for ((stencil, pairs), (moments, accurate)) in rows {
            let sums = pairs.as_flattened();
            let estimate = summation.estimate(sums, &stencil.offset);
            record(stencil.row, unit.density(sums[0]), estimate.value);
            if let Some(per_height) = per_height {
                let allowed =
                    (TOLERANCE * sums[0] - summation.omission_error(self.omitted, &estimate)) * per_height;
                *accurate &= is_within(allowed, moments, &estimate);
            }
        }
    }
}

/// With e_i the envelope's weights, a density is off by at most Σ e_i. A mean is off by at most
/// Σ e_i |value_i − mean|, which the Cauchy-Schwarz inequality bounds in turn.
#[inline(always)]
fn is_within(allowed: f64, moments: &f32x4, estimate: &FittedValue) -> bool {
    let [mass, first, second, _] = moments.to_array().map(f64::from);
    // The last term allows for cancellation in single precision.
    let squares = second + estimate.mean * (estimate.mean * mass - 2.0 * first) + 1e-3 * second;
    let squares = (squares + mass * estimate.rise.powi(2)) * estimate.leverage.powi(2);
    (mass <= allowed) & (mass * squares <= allowed * allowed)
}
