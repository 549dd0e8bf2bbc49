//! Direct sums for blocks of nearby targets, over the sources nearest first until the rest cannot matter.

mod chunk;

use super::log_space::LogSpace;
use super::measure::Accuracy;
use super::summation::Answers;
use super::tree::{MOST_DIMENSIONS, Span, Tree, greater};
use super::weighted::{Surroundings, Weighted};
use chunk::{BlockScaling, Chunk, LIGHTEST, Lanes};
use wide::{f32x4, f64x4};

const BLOCK_POINTS: usize = 64;
/// In bandwidths. Offsets from a block's centre must be small to keep their digits in single precision.
const BLOCK_WIDTH: f64 = 12.0;
/// The relative error of a single-precision weight, as far out as `Limits::faintest` allows.
const WEIGHT_ERROR: f64 = 1.2e-6;
/// That error counts in proportion to the values. Past this size, it is worth summing how large they are.
const LARGE_VALUE: f64 = 4.5;
/// A plane leaves out this many times less than a mean, to make room for its leverage.
const PLANE_MARGIN: f64 = 100.0;

struct Limits {
    /// The most that an estimate may be off, in standard deviations.
    error: f64,
    /// A target stops once the sources left can add no more than this share to its sums.
    omitted: f64,
    /// Sources beyond this many bandwidths are only bounded.
    reach: f64,
    /// The least weight, as a share of the mass within reach. Less may mean that the weight comes from afar,
    /// where the exponent's rounding shows.
    faintest: f64,
}

impl Limits {
    fn new(accuracy: Accuracy, planar: bool) -> Self {
        let limits = match accuracy {
            Accuracy::Exact => Self { error: 7e-6, omitted: 4e-7, reach: 8.5, faintest: 1e-7 },
            Accuracy::Fastest => Self { error: 1e-3, omitted: 2e-4, reach: 7.5, faintest: 1e-11 },
            Accuracy::FastestDensity => Self { error: 1e-3, omitted: 5e-4, reach: 7.5, faintest: 0.0 },
        };
        Self { omitted: limits.omitted / if planar { PLANE_MARGIN } else { 1.0 }, ..limits }
    }
}

pub fn answer(weighted: Weighted<'_>, targets: Vec<u32>, answers: &mut Answers) {
    let summation = weighted.summation;
    let blocks =
        Tree::new(&summation.targets.coordinates, targets, &summation.scales, BLOCK_POINTS, BLOCK_WIDTH);
    // A plane's moments cancel, so they are multiplied and added in double precision.
    if summation.planar {
        Direct::<f64x4>::new(weighted).answer(&blocks, answers);
    } else {
        Direct::<f32x4>::new(weighted).answer(&blocks, answers);
    }
}

struct Direct<'a, L> {
    weighted: Weighted<'a>,
    limits: Limits,
    /// For each column, a mass that its peak is known to exceed, when only that scale matters.
    peaks: Option<Vec<f64>>,
    frame: BlockScaling,
    /// With the nearest leaves first.
    around: Surroundings,
    /// For each near leaf and one more, and each column: the most that all sources from there on can add.
    rest: Vec<f64>,
    chunk: Chunk<L>,
    /// For each point of the block: its sums, laid out as the chunk's, and how many near leaves they cover.
    sums: Vec<f64>,
    covered: Vec<usize>,
    log_space: LogSpace,
}

impl<'a, L: Lanes> Direct<'a, L> {
    fn new(weighted: Weighted<'a>) -> Self {
        let Weighted { summation, accuracy, largest_value, .. } = weighted;
        let heaviest = summation.columns.iter().map(|column| column.mass.iter().copied().fold(0.0, greater));
        Self {
            weighted,
            limits: Limits::new(accuracy, summation.planar),
            peaks: (accuracy == Accuracy::FastestDensity).then(|| heaviest.collect()),
            frame: BlockScaling {
                origin: vec![0.0; summation.scales.len()],
                per_mass: vec![0.0; summation.columns.len()],
            },
            around: Surroundings::default(),
            rest: Vec::new(),
            chunk: Chunk::new(summation, summation.planar || largest_value > LARGE_VALUE),
            sums: Vec::new(),
            covered: Vec::new(),
            log_space: LogSpace::default(),
        }
    }

    fn answer(mut self, blocks: &Tree, answers: &mut Answers) {
        let targets = self.weighted.summation.targets;
        let mut points = Vec::new();
        for block in blocks.leaves() {
            points.clear();
            points.extend(blocks.ties(block).map(|rows| targets.point(rows[0])));
            self.prepare(blocks.bounds(block));
            self.sum(&points);
            self.record(blocks, block, answers);
        }
    }

    /// Sets `frame`, `around` and `rest` for a block.
    fn prepare(&mut self, bounds: &[Span]) {
        self.weighted.look_around(bounds, self.limits.reach, &mut self.around);
        self.around.near.sort_unstable_by_key(|(gap, _)| gap.to_bits());
        self.frame.origin.iter_mut().zip(bounds).for_each(|(x, span)| *x = span.low + 0.5 * span.width());
        let (near, columns) = (&self.around.near, self.frame.per_mass.len());
        self.rest.resize((near.len() + 1) * columns, 0.0);
        for column in 0..columns {
            let (per_mass, mut rest) = self.weighted.unit_and_remainder(column, &self.around);
            self.frame.per_mass[column] = per_mass;
            for place in (0..=near.len()).rev() {
                rest += near.get(place).map_or(0.0, |&leaf| self.weighted.most_added(column, leaf, per_mass));
                self.rest[place * columns + column] = rest;
            }
        }
    }

    /// Sets `sums` and `covered` for the block's points.
    fn sum(&mut self, points: &[&[f64]]) {
        let (summation, near) = (self.weighted.summation, &self.around.near);
        let (columns, terms) = (summation.columns.len(), self.chunk.terms_per_column);
        self.sums.clear();
        self.sums.resize(points.len() * columns * terms, 0.0);
        self.covered.clear();
        self.covered.resize(points.len(), 0);
        let mut unfinished: Vec<usize> = (0..points.len()).collect();
        let mut place = 0;
        while !unfinished.is_empty() && place < near.len() {
            self.chunk.clear();
            while place < near.len() && !self.chunk.is_full() {
                self.chunk.extend(summation, &self.frame, self.weighted.records(near[place].1));
                place += 1;
            }
            unfinished.retain(|&point| {
                let sums = &mut self.sums[point * columns * terms..][..columns * terms];
                self.chunk.add_at(summation, &self.frame, points[point], sums);
                self.covered[point] = place;
                (0..columns).any(|column| {
                    let peak = self.peaks.as_ref().map_or(0.0, |p| p[column] * self.frame.per_mass[column]);
                    self.rest[place * columns + column]
                        > self.limits.omitted * greater(sums[column * terms], peak)
                })
            });
        }
    }

    /// Records the sums that are accurate enough, and redoes the others in log space.
    fn record(&mut self, blocks: &Tree, block: usize, answers: &mut Answers) {
        let summation = self.weighted.summation;
        let (columns, terms) = (summation.columns.len(), self.chunk.terms_per_column);
        let offset = &mut [0.0; MOST_DIMENSIONS][..summation.scales.len()];
        let floors = LIGHTEST * summation.sources.len() as f64 * (1.0 + self.weighted.largest_value);
        for (column, per_mass) in self.frame.per_mass.iter().enumerate() {
            let (unit, mut record) = (summation.unit(-per_mass.ln()), answers.recorder(summation, column));
            for (point, rows) in blocks.ties(block).enumerate() {
                let target = summation.targets.point(rows[0]);
                let sums = &self.sums[(point * columns + column) * terms..][..terms];
                self.frame.offset(summation, target, offset);
                let estimate = summation.estimate(sums, offset);
                let omitted = self.rest[self.covered[point] * columns + column];
                let magnitude =
                    sums.get(summation.terms).copied().unwrap_or(sums[0] * self.weighted.largest_value);
                let rounding = WEIGHT_ERROR * (magnitude + sums[0] * estimate.rise) * estimate.leverage;
                let error = summation.omission_error(omitted + floors, &estimate) + rounding;
                let is_accurate = sums[0] > self.limits.faintest && error <= self.limits.error * sums[0];
                let (density, value) = if is_accurate || self.peaks.is_some() {
                    (unit.density(sums[0]), estimate.value)
                } else {
                    self.log_space.answer(&mut self.weighted, column, target)
                };
                rows.iter().for_each(|&row| record(row, density, value));
            }
        }
    }
}
