//! The inner loop: a few hundred sources, laid out in lanes, against one target at a time.

use super::super::summation::Summation;
use super::super::tree::{MOST_DIMENSIONS, greater, lesser};
use crate::numeric::simd::exp2;
use std::ops::{Add, Mul};
use wide::{f32x4, f64x4};

/// Sources in a group: four vectors of four lanes.
const GROUP: usize = 16;
/// Few enough to stay in the fastest cache, and to add up in single precision.
const CHUNK: usize = 240;
/// √(log₂ e / 2). With offsets times this, the kernel is 2^−distance².
const TO_BASE_TWO: f64 = 0.849_321_800_288_019;
/// Smaller kernels are raised to 2^−this and smaller masses dropped, so that no product is subnormal.
const FLOOR_HALVINGS: f32 = 60.0;
/// A smaller share of the mass counts as zero, and the error bound allows for it.
pub const LIGHTEST: f64 = 1e-18;
/// Offsets are capped at this many bandwidths, far past the kernel's floor.
const OUT_OF_REACH: f64 = 100.0;

/// Four numbers in the precision in which terms are multiplied and added.
pub trait Lanes: Copy + Default + Add<Output = Self> + Mul<Output = Self> {
    fn widen(lanes: f32x4) -> Self;
    fn set(&mut self, lane: usize, value: f64);
    fn total(self) -> f64;
}

impl Lanes for f32x4 {
    fn widen(lanes: f32x4) -> Self {
        lanes
    }

    fn set(&mut self, lane: usize, value: f64) {
        self.as_mut_array()[lane] = value as f32;
    }

    fn total(self) -> f64 {
        f64::from(self.reduce_add())
    }
}

impl Lanes for f64x4 {
    fn widen(lanes: f32x4) -> Self {
        Self::from_array(lanes.to_array().map(f64::from))
    }

    fn set(&mut self, lane: usize, value: f64) {
        self.as_mut_array()[lane] = value;
    }

    fn total(self) -> f64 {
        self.reduce_add()
    }
}

/// The origin and mass units of one block of targets.
pub struct BlockScaling {
    pub origin: Vec<f64>,
    /// For each column, the reciprocal of the mass within reach.
    pub per_mass: Vec<f64>,
}

impl BlockScaling {
    /// Writes a point's distance from the block's origin on each axis, scaled and kept within reach.
    #[inline(always)]
    pub fn offset(&self, summation: &Summation, point: &[f64], offset: &mut [f64]) {
        for (((z, t), origin), scale) in offset.iter_mut().zip(point).zip(&self.origin).zip(&summation.scales)
        {
            *z = greater(lesser((t - origin) * scale, OUT_OF_REACH), -OUT_OF_REACH);
        }
    }
}

/// Sources packed for the inner loop of the direct sums.
pub struct Chunk<L> {
    /// The summation's terms, and after them perhaps mass · |value|.
    pub terms_per_column: usize,
    len: usize,
    /// For each group, its coordinates axis by axis, and its terms one by one.
    coordinates: Vec<[f32x4; 4]>,
    terms: Vec<[L; 4]>,
    sums: Vec<L>,
}

impl<L: Lanes> Chunk<L> {
    /// An empty chunk, with room for the terms that this sum needs.
    pub fn new(summation: &Summation, with_magnitudes: bool) -> Self {
        let terms_per_column = summation.terms + usize::from(with_magnitudes);
        let sums = vec![L::default(); summation.columns.len() * terms_per_column];
        Self { terms_per_column, len: 0, coordinates: Vec::new(), terms: Vec::new(), sums }
    }

    /// Drops the rows, and keeps the memory.
    pub fn clear(&mut self) {
        self.len = 0;
        self.coordinates.clear();
        self.terms.clear();
    }

    /// Whether it is time to sum the rows that it holds.
    pub fn is_full(&self) -> bool {
        self.len >= CHUNK
    }

    /// Adds a leaf's records. The spare lanes of the last group have no mass.
    #[inline(never)]
    pub fn extend<'r>(
        &mut self,
        summation: &Summation,
        frame: &BlockScaling,
        records: impl ExactSizeIterator<Item = &'r [f64]>,
    ) {
        let (dimensions, width) = (summation.scales.len(), self.sums.len());
        let groups = (self.len + records.len()).div_ceil(GROUP);
        self.coordinates.resize(groups * dimensions, Default::default());
        self.terms.resize(groups * width, Default::default());
        let offset = &mut [0.0; MOST_DIMENSIONS][..dimensions];
        let (all_coordinates, all_terms) = (&mut self.coordinates[..], &mut self.terms[..]);
        let per_column = self.terms_per_column;
        let places = self.len..self.len + records.len();
        self.len = places.end;
        for (place, record) in places.zip(records) {
            let (group, vector, lane) = (place / GROUP, place / 4 % 4, place % 4);
            frame.offset(summation, record, offset);
            for (axis, z) in all_coordinates[group * dimensions..].iter_mut().zip(&*offset) {
                axis[vector].set(lane, z * TO_BASE_TWO);
            }
            let mut first = group * width;
            for (&[mass, value], per_mass) in record[dimensions..].as_chunks().0.iter().zip(&frame.per_mass) {
                let mass = if mass * per_mass < LIGHTEST { 0.0 } else { mass * per_mass };
                match &mut all_terms[first..first + per_column] {
                    [masses, products] => {
                        masses[vector].set(lane, mass);
                        products[vector].set(lane, mass * value);
                    }
                    terms => Self::set_many(summation, terms, [vector, lane], [mass, value], offset),
                }
                first += per_column;
            }
        }
    }

    /// One source's terms in a column that has a plane's moments, or magnitudes, or both.
    #[inline(never)]
    fn set_many(
        summation: &Summation,
        terms: &mut [[L; 4]],
        [vector, lane]: [usize; 2],
        [mass, value]: [f64; 2],
        offset: &[f64],
    ) {
        let mut term = 0;
        summation.for_terms(
            mass,
            value,
            offset,
            #[inline(always)]
            |amount| {
                terms[term][vector].set(lane, amount);
                term += 1;
            },
        );
        if let Some(magnitudes) = terms.get_mut(term) {
            magnitudes[vector].set(lane, mass * value.abs());
        }
    }

    /// Adds the chunk's sums at a target to `totals`.
    #[inline(never)]
    pub fn add_at(
        &mut self,
        summation: &Summation,
        frame: &BlockScaling,
        target: &[f64],
        totals: &mut [f64],
    ) {
        let dimensions = target.len();
        let offset = &mut [0.0; MOST_DIMENSIONS][..dimensions];
        frame.offset(summation, target, offset);
        let place = &mut [f32x4::ZERO; MOST_DIMENSIONS][..dimensions];
        place.iter_mut().zip(offset).for_each(|(x, z)| *x = f32x4::splat((*z * TO_BASE_TWO) as f32));

        let groups = self.coordinates.chunks_exact(dimensions).zip(self.terms.chunks_exact(self.sums.len()));
        for (coordinates, terms) in groups {
            let mut exponents = [f32x4::ZERO; 4];
            for (axis, &x) in coordinates.iter().zip(&*place) {
                for (exponent, &t) in exponents.iter_mut().zip(axis) {
                    *exponent -= (t - x) * (t - x);
                }
            }
            let kernel = |at: usize| L::widen(exp2(exponents[at].fast_max(f32x4::splat(-FLOOR_HALVINGS))));
            let k = [kernel(0), kernel(1), kernel(2), kernel(3)];
            for (sum, q) in self.sums.iter_mut().zip(terms) {
                *sum = *sum + ((k[0] * q[0] + k[1] * q[1]) + (k[2] * q[2] + k[3] * q[3]));
            }
        }
        totals.iter_mut().zip(&mut self.sums).for_each(|(total, sum)| *total += std::mem::take(sum).total());
    }
}
