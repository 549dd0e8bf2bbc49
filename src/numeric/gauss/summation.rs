//! What one call sums, and its answers.

use super::cloud::{Cloud, median_and_spread, reciprocal};
use super::plane::{self, FittedValue};
use super::tree::{greater, lesser, longest_side};
use std::f64::consts::TAU;
use std::ops::Range;
use wide::f64x4;

/// Masses with one value column. Inside the sums a value is standardised.
#[derive(Clone, Copy)]
pub struct MassColumn<'a> {
    pub mass: &'a [f64],
    values: Option<&'a [f64]>,
    centre: f64,
    deviation: f64,
    per_deviation: f64,
    /// How many times the standard deviation exceeds the spread of the bulk; at least 1.
    pub inflation: f64,
}

impl<'a> MassColumn<'a> {
    /// A mass at each row, and perhaps a value to average. Values are centred and scaled, to save digits.
    pub fn new(mass: &'a [f64], values: Option<&'a [f64]>) -> Self {
        let (centre, spread, deviation) = values.map_or((0.0, 1.0, 1.0), |values| {
            assert_eq!(values.len(), mass.len(), "each row has a value");
            // Unlike the mean, the median is not dragged off by an outlier, at a cost to the others' digits.
            let (centre, spread) = median_and_spread(values.len(), |row| values[row]);
            (centre, spread, standard_deviation(values, centre))
        });
        let inflation = if spread > 0.0 { (deviation / spread).clamp(1.0, 1e9) } else { 1.0 };
        Self { mass, values, centre, deviation, per_deviation: reciprocal(deviation), inflation }
    }

    /// Whether a mean is wanted as well as a density.
    pub fn has_values(&self) -> bool {
        self.values.is_some()
    }

    /// A row's value, centred and scaled. It is 0 if the column has none.
    #[inline(always)]
    pub fn value(&self, row: u32) -> f64 {
        self.values.map_or(0.0, |values| (values[row as usize] - self.centre) * self.per_deviation)
    }

    /// The same by place among `rows`, for a loop that must not branch.
    #[inline(always)]
    pub fn values_at(&self, rows: Range<usize>) -> impl Fn(usize) -> f64 + use<'a> {
        let (values, centre, scale) = match self.values {
            Some(values) => (&values[rows], self.centre, self.per_deviation),
            None => (&self.mass[rows], 0.0, 0.0),
        };
        #[inline(always)]
        move |place| (values[place] - centre) * scale
    }
}

#[inline(never)]
fn standard_deviation(values: &[f64], centre: f64) -> f64 {
    let in_units_of = |unit: f64| {
        let scale = reciprocal(unit);
        let (fours, rest) = values.as_chunks();
        let last = std::array::from_fn(|lane| rest.get(lane).copied().unwrap_or(centre));
        let (mut sums, mut squares) = (f64x4::ZERO, f64x4::ZERO);
        for four in fours.iter().chain([&last]) {
            let offsets = (f64x4::from_array(*four) - centre) * scale;
            (sums, squares) = (sums + offsets, squares + offsets * offsets);
        }
        let (sum, squares) = (sums.reduce_add(), squares.reduce_add());
        let count = values.len() as f64;
        (squares / count - (sum / count).powi(2)).sqrt() * unit
    };
    let deviation = in_units_of(1.0);
    if (1e-150..1e150).contains(&deviation) {
        return deviation;
    }
    // The squares overflowed or underflowed, or the column is constant.
    in_units_of(values.iter().map(|value| (value - centre).abs()).fold(0.0, greater))
}

/// One call's inputs. Each column has `terms` sums at a target: Σ mass K and Σ mass K value, and for a plane
/// its other moments.
pub struct Summation<'a> {
    pub sources: &'a Cloud,
    pub targets: &'a Cloud,
    pub columns: Vec<MassColumn<'a>>,
    /// The reciprocals of the bandwidths.
    pub scales: Vec<f64>,
    pub planar: bool,
    pub terms: usize,
    /// Half the longest side of the sources' box, in bandwidths.
    radius: f64,
    log_kernel_peak: f64,
}

impl<'a> Summation<'a> {
    /// The sums over `sources` at each of `targets`. With `planar`, also those that a local plane needs.
    pub fn new(
        sources: &'a Cloud,
        columns: Vec<MassColumn<'a>>,
        targets: &'a Cloud,
        bandwidths: &[f64],
        planar: bool,
    ) -> Self {
        let dimensions = bandwidths.len();
        assert!([sources, targets].iter().all(|c| c.bounds().len() == dimensions), "one bandwidth an axis");
        assert!(columns.iter().all(|column| column.mass.len() == sources.len()), "each row has a mass");
        let scales: Vec<f64> = bandwidths.iter().map(|&h| reciprocal(h)).collect();
        Self {
            sources,
            targets,
            columns,
            radius: longest_side(sources.bounds(), &scales).map_or(0.0, |(_, width)| 0.5 * width),
            scales,
            planar,
            terms: if planar { plane::term_count(dimensions) } else { 2 },
            log_kernel_peak: -bandwidths.iter().map(|h| h.ln() + 0.5 * TAU.ln()).sum::<f64>(),
        }
    }

    /// Hands `put` each term of a source, in order. `offset` is from any fixed origin, in bandwidths.
    #[inline(always)]
    pub fn for_terms(&self, mass: f64, value: f64, offset: &[f64], mut put: impl FnMut(f64)) {
        put(mass);
        put(mass * value);
        if self.planar {
            plane::for_moments(mass, value, offset, put);
        }
    }

    /// A column's estimate from its sums, at a target whose offset is from the same origin.
    #[inline(always)]
    pub fn estimate(&self, sums: &[f64], offset: &[f64]) -> FittedValue {
        if self.planar {
            plane::fit(sums, offset, self.radius)
        } else {
            FittedValue::level(sums[1] / sums[0])
        }
    }

    /// How far, times Σ mass K, sources that could add `influence` to the sums could move an estimate.
    #[inline(always)]
    pub fn omission_error(&self, influence: f64, estimate: &FittedValue) -> f64 {
        let lever = if self.planar { plane::LONGEST_LEVER } else { 1.0 };
        influence * (1.0 + estimate.mean.abs() + estimate.rise) * estimate.leverage * lever
    }

    /// The unit of sums in which a source of mass e^`log_mass` on the target counts 1.
    pub fn unit(&self, log_mass: f64) -> Unit {
        let log = log_mass + self.log_kernel_peak;
        Unit { log, density: log.exp() }
    }
}

/// What a kernel sum of 1 is worth as a density, and its log for when that is out of range.
#[derive(Clone, Copy)]
pub struct Unit {
    log: f64,
    density: f64,
}

impl Unit {
    /// A kernel sum as a density, never negative or infinite.
    #[inline(always)]
    pub fn density(self, sum: f64) -> f64 {
        let sum = greater(sum, 0.0);
        lesser(
            if self.density.is_normal() { sum * self.density } else { (sum.ln() + self.log).exp() },
            f64::MAX,
        )
    }
}

/// For each column, its density and estimate at each target.
pub struct Answers {
    pub densities: Vec<Vec<f64>>,
    pub estimates: Vec<Vec<f64>>,
}

impl Answers {
    /// Zeros for every column and target.
    pub fn new(summation: &Summation) -> Self {
        let zeros = || summation.columns.iter().map(|_| vec![0.0; summation.targets.len()]).collect();
        Self { densities: zeros(), estimates: zeros() }
    }

    /// Records a column's density and mean at each target from `first` on, given Σ mass K and Σ mass K value.
    #[inline(never)]
    pub fn record_means(
        &mut self,
        summation: &Summation,
        column: usize,
        first: usize,
        unit: Unit,
        sums: &[[f64; 2]],
    ) {
        let MassColumn { centre, deviation, .. } = summation.columns[column];
        for (estimate, [weight, weighted]) in self.estimates[column][first..].iter_mut().zip(sums) {
            *estimate = centre + deviation * (weighted / weight);
        }
        let densities = self.densities[column][first..].iter_mut().zip(sums);
        // Deciding once keeps calls out of the usual loop.
        if unit.density.is_normal() {
            densities.for_each(|(density, sums)| *density = lesser(sums[0] * unit.density, f64::MAX));
        } else {
            densities.for_each(|(density, sums)| *density = unit.density(sums[0]));
        }
    }

    /// Records a column's density and standardised estimate at a target.
    #[inline(always)]
    pub fn recorder<'a>(
        &'a mut self,
        summation: &Summation,
        column: usize,
    ) -> impl FnMut(u32, f64, f64) + use<'a> {
        let MassColumn { centre, deviation, .. } = summation.columns[column];
        let (densities, estimates) = (&mut self.densities[column][..], &mut self.estimates[column][..]);
        #[inline(always)]
        move |target, density, estimate| {
            densities[target as usize] = density;
            estimates[target as usize] = centre + deviation * estimate;
        }
    }
}
