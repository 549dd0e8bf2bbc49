//! Targets on a line along one axis, as the points of a curve are. One pass over the sources serves them all,
//! in any number of dimensions and with no tree.
//!
//! The kernel of the held axes is the same at every target, so it joins each source's mass. What is left is a sum
//! along one axis. Sources are gathered into narrow cells, and the kernel is expanded about each cell's centre.

mod cells;

use std::f64::consts::LOG2_E;
use std::ops::{Add, Mul, Range};

use wide::f64x2;

use super::cloud::Cloud;
use super::summation::{Answers, MassColumn, Summation};
use super::tree::{Span, greater};
use crate::numeric::simd::{ROUNDING_SHIFT, splat_pair, wide_exp2};
use crate::numeric::summary::quick_sum;
use cells::{CELL_WIDTH, CellMoments, LOG_FAINTEST, LineCells, Parabolas};

/// With fewer sources than this, the other paths are as quick.
const FEWEST_SOURCES: usize = 10_000;
/// Up to this many targets are summed one by one. More share their cell's parabolas.
pub const FEW_TARGETS: usize = 512;
/// A cell's parabolas cost about as much as this many rows on a grid.
const ROWS_FOR_A_CELL: f64 = 40.0;
/// The cells reach this many bandwidths beyond the targets. The kernel there is less than any double.
const WHOLE_REACH: f64 = 39.0;
/// In all columns together, at 64 bytes each.
const MOST_CELLS: f64 = 5e5;
/// A held kernel below 2^−this is raised to it, which keeps its products with most masses normal.
const FLOOR_HALVINGS: f64 = 900.0;
/// A cell that can add less than e^−this of a sum is left out of it.
const NEGLIGIBLE: f64 = 25.0;
const BATCH: usize = 256;

/// Some rows, two at a time: each one's cell, its offset from that cell's centre, and its held kernel.
struct Batch {
    cells: [[u64; 2]; BATCH / 2],
    offsets: [[f64; 2]; BATCH / 2],
    kernels: [[f64; 2]; BATCH / 2],
}

impl Batch {
    const EMPTY: Self = Self { cells: [[0; 2]; _], offsets: [[0.0; 2]; _], kernels: [[1.0; 2]; _] };

    /// Adds these rows of a column to their cells.
    #[inline(never)]
    fn add(&self, column: &MassColumn, rows: Range<usize>, per_mass: f64, cells: &mut [CellMoments]) {
        let (places, offsets, kernels) =
            (self.cells.as_flattened(), self.offsets.as_flattened(), self.kernels.as_flattened());
        let (masses, value) = (&column.mass[rows.clone()], column.values_at(rows));
        for at in 0..masses.len().min(BATCH) {
            let (weight, offset) = (masses[at] * per_mass * kernels[at], splat_pair(offsets[at]));
            let terms = f64x2::from_array([weight, weight * value(at)]);
            let cell = &mut cells[places[at] as u32 as usize];
            cell.moments[0] += terms;
            cell.moments[1] += terms * offset;
            cell.moments[2] += terms * offset * offset;
            cell.magnitudes += terms.abs();
        }
    }

    /// Sets the `sums` at these rows from their cells' parabolas. Returns whether they all have them.
    #[inline(never)]
    fn read(&self, parabolas: &[Parabolas], sums: &mut [[f64; 2]]) -> bool {
        let (places, offsets, mut is_whole) = (self.cells.as_flattened(), self.offsets.as_flattened(), true);
        for at in 0..sums.len().min(BATCH) {
            sums[at] = parabolas[places[at] as u32 as usize].at(offsets[at]);
            is_whole &= sums[at][0] != 0.0;
        }
        is_whole
    }
}

/// One axis of a batch's `points`, two rows at a time. An odd row at the end is paired with itself.
#[inline(always)]
fn each_pair(
    points: &[f64],
    dimensions: usize,
    axis: usize,
    slots: &mut [[f64; 2]],
    mut set: impl FnMut(&mut [f64; 2], f64x2),
) {
    let mut at = axis;
    for slot in slots {
        let Some(&first) = points.get(at) else { break };
        set(slot, f64x2::from_array([first, points.get(at + dimensions).copied().unwrap_or(first)]));
        at += 2 * dimensions;
    }
}

/// The kernel of the `held` axes at each of a batch's `points`.
#[inline(always)]
fn held_kernels(
    points: &[f64],
    dimensions: usize,
    held: &[(usize, f64, f64)],
    kernels: &mut [[f64; 2]; BATCH / 2],
) {
    // They first hold the squared distances.
    *kernels = [[0.0; 2]; _];
    for &(axis, centre, scale) in held {
        let (centre, scale) = (splat_pair(centre), splat_pair(scale));
        each_pair(points, dimensions, axis, kernels, |squared, pair| {
            let offset = (pair - centre) * scale;
            *squared = (f64x2::from_array(*squared) + offset * offset).to_array();
        });
    }
    for eight in kernels.as_chunks_mut::<4>().0 {
        for pair in eight {
            let halvings = f64x2::from_array(*pair) * splat_pair(-0.5 * LOG2_E);
            *pair = wide_exp2(halvings.fast_max(splat_pair(-FLOOR_HALVINGS))).to_array();
        }
    }
}

/// The place of what lies so many bandwidths above the lowest target.
#[inline(always)]
fn in_cells<T: Add<f64, Output = T> + Mul<f64, Output = T>>(bandwidths: T) -> T {
    (bandwidths + WHOLE_REACH) * (1.0 / CELL_WIDTH)
}

/// The targets' line, cut into cells.
pub struct TargetLine<'a> {
    summation: &'a Summation<'a>,
    axis: usize,
    /// The lowest target. Places are in cells from `WHOLE_REACH` below it.
    anchor: f64,
    cells: usize,
    /// The cells from the lowest target's to the highest's, with one to spare at each end for rounding.
    targeted: Range<usize>,
}

impl<'a> TargetLine<'a> {
    /// None unless the summation's targets lie on such a line, and this path pays.
    pub fn of(summation: &'a Summation<'a>) -> Option<Self> {
        let (sources, targets) = (summation.sources.len(), summation.targets.len());
        if summation.planar || sources < FEWEST_SOURCES {
            return None;
        }
        let mut free = summation.targets.bounds().iter().enumerate().filter(|(_, span)| span.high > span.low);
        let (axis, span): (usize, &Span) = free.next().filter(|_| free.next().is_none())?;
        let length = span.width() * summation.scales[axis];
        let cells = (length + 2.0 * WHOLE_REACH) / CELL_WIDTH;
        let fits = cells * summation.columns.len() as f64 <= MOST_CELLS;
        let pays =
            targets <= FEW_TARGETS || length / CELL_WIDTH * ROWS_FOR_A_CELL <= (sources + targets) as f64;
        (fits && pays).then(|| {
            let targeted = in_cells(0.0) as usize - 1..in_cells(length) as usize + 2;
            Self { summation, axis, anchor: span.low, cells: cells as usize + 1, targeted }
        })
    }

    /// Answers the targets that it can vouch for, and returns the others.
    pub fn answer(&self, answers: &mut Answers) -> Vec<u32> {
        let (summation, targets) = (self.summation, self.summation.targets.len());
        let per_masses: Vec<f64> =
            summation.columns.iter().map(|column| quick_sum(column.mass).recip()).collect();
        let mut left = Vec::new();
        for (column, cells) in self.gather(&per_masses).into_iter().map(LineCells::new).enumerate() {
            let mut singles = match targets {
                ..=FEW_TARGETS => (0..targets as u32).collect(),
                _ => self.answer_by_cell(column, per_masses[column], &cells, answers),
            };
            if singles.len() > FEW_TARGETS {
                left.append(&mut singles);
            }
            let (mut found, mut sparse) = (Vec::new(), Vec::new());
            for target in singles {
                match cells.sums_at(self.placer(summation.targets)(target)) {
                    Some(sums) => found.push(TargetSums { target, log_unit: 0.0, sums }),
                    None => sparse.push(target),
                }
            }
            found.extend(self.sum_rows(column, per_masses[column], &cells.cells, &sparse, &mut left));
            let mut record = answers.recorder(summation, column);
            for TargetSums { target, log_unit, sums: [weight, weighted] } in found {
                let unit = summation.unit(log_unit - per_masses[column].ln());
                record(target, unit.density(weight), weighted / weight);
            }
        }
        left.sort_unstable();
        left.dedup();
        left
    }

    /// Answers the targets whose cells have parabolas, and returns the others, whose answers must be replaced.
    #[inline(never)]
    fn answer_by_cell(
        &self,
        column: usize,
        per_mass: f64,
        cells: &LineCells,
        answers: &mut Answers,
    ) -> Vec<u32> {
        let (targets, unit) = (self.summation.targets, self.summation.unit(-per_mass.ln()));
        let (parabolas, mut batch, mut sums) =
            (cells.parabolas(self.targeted.clone()), Batch::EMPTY, [[0.0; 2]; BATCH]);
        let mut others = Vec::new();
        for first in (0..targets.len()).step_by(BATCH) {
            let rows = first..targets.len().min(first + BATCH);
            let sums = &mut sums[..rows.len()];
            self.locate(targets, rows, &[], &mut batch);
            if !batch.read(&parabolas, sums) {
                let failed = (first as u32..).zip(&*sums).filter(|(_, [weight, _])| *weight == 0.0);
                others.extend(failed.map(|(target, _)| target));
            }
            answers.record_means(self.summation, column, first, unit, sums);
        }
        others
    }

    /// Gives the place of each of a cloud's rows.
    #[inline(always)]
    fn placer<'c>(&self, cloud: &'c Cloud) -> impl Fn(u32) -> f64 + use<'c> {
        let (values, step) = (&cloud.coordinates[self.axis..], self.summation.scales.len());
        let (anchor, scale) = (self.anchor, self.summation.scales[self.axis]);
        #[inline(always)]
        move |row| in_cells((values[row as usize * step] - anchor) * scale)
    }

    /// Each held axis, with its value and its scale.
    fn held_axes(&self) -> Vec<(usize, f64, f64)> {
        let others = (0..self.summation.scales.len()).filter(|&axis| axis != self.axis);
        others
            .map(|axis| (axis, self.summation.targets.point(0)[axis], self.summation.scales[axis]))
            .collect()
    }

    /// Each column's cells, with weights as shares of its total mass.
    fn gather(&self, per_masses: &[f64]) -> Vec<Vec<CellMoments>> {
        let (summation, held) = (self.summation, self.held_axes());
        let mut columns = vec![vec![CellMoments::default(); self.cells]; summation.columns.len()];
        let mut batch = Batch::EMPTY;
        for first in (0..summation.sources.len()).step_by(BATCH) {
            let rows = first..summation.sources.len().min(first + BATCH);
            self.locate(summation.sources, rows.clone(), &held, &mut batch);
            for ((column, &per_mass), cells) in summation.columns.iter().zip(per_masses).zip(&mut columns) {
                batch.add(column, rows.clone(), per_mass, cells);
            }
        }
        columns
    }

    /// Each step is a short loop of its own, which lets the processor work on many rows at once.
    #[inline(never)]
    fn locate(&self, cloud: &Cloud, rows: Range<usize>, held: &[(usize, f64, f64)], batch: &mut Batch) {
        const ROUNDER: f64x2 = splat_pair(ROUNDING_SHIFT);
        let dimensions = self.summation.scales.len();
        let points = &cloud.coordinates[rows.start * dimensions..rows.end * dimensions];
        let Batch { cells, offsets, kernels } = batch;

        if !held.is_empty() {
            held_kernels(points, dimensions, held, kernels);
        }

        let (anchor, scale) = (splat_pair(self.anchor), splat_pair(self.summation.scales[self.axis]));
        each_pair(points, dimensions, self.axis, offsets, |place, pair| {
            *place = ((pair - anchor) * scale).to_array()
        });
        let last_cell = splat_pair((self.cells - 1) as f64);
        for (offsets, cells) in offsets.as_chunks_mut::<4>().0.iter_mut().zip(cells.as_chunks_mut::<4>().0) {
            for (offset, cell) in offsets.iter_mut().zip(cells) {
                let places = in_cells(f64x2::from_array(*offset)) - 0.5;
                // Rows beyond the cells join the end ones, where they are still too far to count.
                let places = places.fast_max(f64x2::ZERO).fast_min(last_cell);
                let rounded = places + ROUNDER;
                *offset = ((places - (rounded - ROUNDER)) * CELL_WIDTH).to_array();
                // The low half of these bits is the cell's number.
                *cell = rounded.to_bits().to_array();
            }
        }
    }

    /// For targets far from their nearest sources: a second pass, over only the rows whose cells can matter,
    /// in log space. Targets too faint even for that are added to `left`.
    #[inline(never)]
    fn sum_rows(
        &self,
        column: usize,
        per_mass: f64,
        cells: &[CellMoments],
        targets: &[u32],
        left: &mut Vec<u32>,
    ) -> Vec<TargetSums> {
        if targets.is_empty() {
            return Vec::new();
        }
        let all = cells.iter().map(|cell| cell.magnitudes.to_array()).enumerate();
        let logs: Vec<(usize, f64, f64)> = all
            .filter(|(_, [weight, _])| *weight > 0.0)
            .map(|(at, [weight, magnitude])| (at, weight.ln(), (weight + magnitude).ln()))
            .collect();
        let (mut found, mut interested) = (Vec::new(), vec![Vec::new(); cells.len()]);
        for &target in targets {
            let place = self.placer(self.summation.targets)(target);
            let exponent = |at: usize, edge: f64| {
                0.5 * (greater((place - at as f64 - 0.5).abs() + edge, 0.0) * CELL_WIDTH).powi(2)
            };
            let least = logs.iter().fold(f64::NEG_INFINITY, |least, &(at, log_weight, _)| {
                greater(least, log_weight - exponent(at, 0.5))
            });
            if least < LOG_FAINTEST {
                left.push(target);
                continue;
            }
            for &(at, _, log_influence) in &logs {
                if log_influence - exponent(at, -0.5) > least - NEGLIGIBLE {
                    interested[at].push(found.len());
                }
            }
            found.push(TargetSums { target, log_unit: least, sums: [0.0; 2] });
        }

        let (column, held, scale) =
            (self.summation.columns[column], self.held_axes(), self.summation.scales[self.axis]);
        let place_of = self.placer(self.summation.sources);
        for row in 0..self.summation.sources.len() {
            let place = place_of(row as u32);
            let Some(interested) =
                interested.get(place as usize).filter(|all| place >= 0.0 && !all.is_empty())
            else {
                continue;
            };
            let point = self.summation.sources.point(row as u32);
            let squared =
                |&(axis, centre, scale): &(usize, f64, f64)| ((point[axis] - centre) * scale).powi(2);
            let log_weight = (column.mass[row] * per_mass).ln() - 0.5 * held.iter().map(squared).sum::<f64>();
            for &index in interested {
                let TargetSums { target, log_unit, sums } = &mut found[index];
                let offset = (point[self.axis] - self.summation.targets.point(*target)[self.axis]) * scale;
                let weight = (log_weight - 0.5 * offset * offset - *log_unit).exp();
                *sums = [sums[0] + weight, sums[1] + weight * column.value(row as u32)];
            }
        }
        found
    }
}

/// Σ w K and Σ w K v at one target, in units of e^`log_unit`.
struct TargetSums {
    target: u32,
    log_unit: f64,
    sums: [f64; 2],
}
