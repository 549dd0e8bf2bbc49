//! Exact sums in one or two dimensions, at a cost that is linear in the rows.
//!
//! In bandwidths, the kernel is an integral of two narrower ones: e^−(x−t)²/2 = √(2/π) ∫ e^−(x−u)² e^−(u−t)² du.
//! The trapezoidal rule takes it to a relative error that is the same for every pair, however far apart. So each
//! source is spread over the nodes u near it, and each target gathers from its own.

use std::array::from_fn;
use std::f64::consts::FRAC_2_PI;

use wide::{f64x2, f64x4};

use super::plane::FittedValue;
use super::summation::{Answers, Summation};
use super::weighted::Weighted;
use crate::numeric::simd::{small_exp, splat_pair};

/// Between nodes, in bandwidths.
const SPACING: f64 = 0.52;
/// The nodes that a point reaches along an axis.
const TAPS: usize = 20;
/// The nodes to each side of the box. Every point that shares a node with one in the box then has all of its own.
const MARGIN: usize = TAPS + TAPS / 2;
/// The rule's relative error in two dimensions: twice 2 exp(−π² / 2 `SPACING`²).
const RULE_ERROR: f64 = 4.8e-8;
/// The most that the nodes out of reach could add to a kernel: 4 exp(−(`TAPS` `SPACING` / 2)²).
const CUT_ERROR: f64 = 7.3e-12;
/// The most that an estimate may be off in standard deviations, and a density relative to itself.
const TOLERANCE: f64 = 4e-6;
/// In all columns together, at 16 bytes each.
const MOST_NODES: f64 = 5e6;
/// A smaller share of the mass counts as zero, so that no product is subnormal.
const LIGHTEST: f64 = 1e-200;
/// Rows are denser in the middle of their range, so direct sums visit about as many as lie in this many bandwidths of it.
const DIRECT_SPAN: f64 = 25.0;

/// Answers the targets that it can vouch for, if that is quicker than direct sums, and returns the others.
pub fn answer(sources: &Weighted<'_>, targets: Vec<u32>, answers: &mut Answers) -> Vec<u32> {
    let summation = sources.summation;
    let Some(nodes) = QuadratureNodes::if_quicker(sources, targets.len()) else { return targets };
    let mut is_doubtful = vec![false; summation.targets.len()];
    let (mut totals, mut reach) = (Vec::new(), NodesInReach::EMPTY);
    for (index, column) in summation.columns.iter().enumerate() {
        let load = sources.load(index, 0);
        let per_mass = load.mass.recip();
        totals.clear();
        totals.resize(nodes.count(), f64x2::ZERO);
        for leaf in sources.tree.leaves() {
            for rows in sources.tree.ties(leaf) {
                let mut terms = [0.0; 2];
                for &row in rows {
                    let mass = column.mass[row as usize] * per_mass;
                    terms = [terms[0] + mass, terms[1] + mass * column.value(row)];
                }
                if terms[0] > LIGHTEST && nodes.locate(summation.sources.point(rows[0]), &mut reach) {
                    nodes.spread(&reach, f64x2::from_array(terms), &mut totals);
                }
            }
        }

        let (unit, mut record) = (summation.unit(load.mass.ln()), answers.recorder(summation, index));
        for &target in &targets {
            let is_inside = nodes.locate(summation.targets.point(target), &mut reach);
            let [weight, weighted] = if is_inside { nodes.gather(&reach, &totals) } else { [0.0; 2] };
            let estimate = FittedValue::level(weighted / weight);
            let error = summation.omission_error(CUT_ERROR * load.influence * per_mass, &estimate);
            record(target, unit.density(weight), estimate.value);
            // Half of the tolerance is the rule's.
            let is_accurate = error <= 0.5 * TOLERANCE * weight;
            is_doubtful[target as usize] |= !is_accurate;
        }
    }
    targets.into_iter().filter(|&target| is_doubtful[target as usize]).collect()
}

/// The nodes of the rule, row after row. With one dimension there is one row.
struct QuadratureNodes<'a> {
    summation: &'a Summation<'a>,
    /// The lowest corner of the box that holds both targets and sources.
    corner: [f64; 2],
    shape: [usize; 2],
    /// The rows that a point reaches.
    rows_in_reach: usize,
    /// The weights of a point that lies midway between two nodes.
    midway: [f64; TAPS],
}

/// The nodes that one point reaches, from the first, with its weights on them along each axis.
struct NodesInReach {
    first: usize,
    weights: [f64x2; TAPS],
}

impl NodesInReach {
    const EMPTY: Self = Self { first: 0, weights: [f64x2::ZERO; TAPS] };
}

impl<'a> QuadratureNodes<'a> {
    /// None if the rule does not apply, or direct sums at so many `targets` would cost less.
    fn if_quicker(sources: &Weighted<'a>, targets: usize) -> Option<Self> {
        let (summation, dimensions) = (sources.summation, sources.summation.scales.len());
        // A mean is off by the rule's error times how far the values lie from it.
        let is_tame =
            |inflation: f64| 2.0 * RULE_ERROR * sources.largest_value * inflation <= 0.5 * TOLERANCE;
        if dimensions > 2
            || summation.planar
            || !summation.columns.iter().all(|column| is_tame(column.inflation))
        {
            return None;
        }
        let distinct = sources.tree.points(0).len();
        let (mut corner, mut shape, mut direct_pairs) =
            ([0.0; 2], [1.0; 2], distinct as f64 * targets as f64);
        for axis in 0..dimensions {
            let (own, scale) = (summation.sources.bounds()[axis], summation.scales[axis]);
            let shared = own.meet(summation.targets.bounds()[axis]);
            corner[axis] = shared.low;
            shape[axis] = (shared.width() * scale / SPACING).ceil() + (2 * MARGIN + 2) as f64;
            direct_pairs /= (own.width() * scale / DIRECT_SPAN).max(1.0);
        }
        let (columns, nodes) = (summation.columns.len() as f64, shape[0] * shape[1]);
        let rows_in_reach = if dimensions == 2 { TAPS } else { 1 };
        // Each of those pairs costs about a nanosecond, and so does a node.
        let for_each_point = 50.0 + 0.4 * (TAPS * rows_in_reach) as f64;
        let cost = columns * (nodes + (distinct + targets) as f64 * for_each_point);
        let is_quicker =
            shape.iter().all(|&side| side >= 1.0) && nodes * columns <= MOST_NODES && cost < direct_pairs;
        is_quicker.then(|| {
            let midway = from_fn(|tap| (-(SPACING * (tap as f64 - 0.5 * (TAPS - 1) as f64)).powi(2)).exp());
            Self { summation, corner, shape: shape.map(|side| side as usize), rows_in_reach, midway }
        })
    }

    fn count(&self) -> usize {
        self.shape[0] * self.shape[1]
    }

    /// Sets `reach` for a point. Returns whether the nodes hold all of it.
    #[inline(never)]
    fn locate(&self, point: &[f64], reach: &mut NodesInReach) -> bool {
        let (mut firsts, mut offsets) = ([0; 2], [0.0; 2]);
        for axis in 0..point.len().min(2) {
            let place = (point[axis] - self.corner[axis]) * self.summation.scales[axis] / SPACING;
            let first = place.floor() + (MARGIN + 1 - TAPS / 2) as f64;
            let is_inside = first >= 0.0 && first + TAPS as f64 <= self.shape[axis] as f64;
            if !is_inside {
                return false;
            }
            (firsts[axis], offsets[axis]) = (first as usize, place - place.floor() - 0.5);
        }
        reach.first = firsts[1] * self.shape[0] + firsts[0];

        // A point f nodes past midway has the weights there times e^(−s²f²) e^(2s²fk), k nodes from the middle.
        let ([f, g], square) = (offsets, SPACING * SPACING);
        let exponents = f64x4::from_array([f * (1.0 - f), g * (1.0 - g), 2.0 * f, 2.0 * g]) * square;
        let [a, b, c, d] = small_exp(exponents).to_array();
        let (mut upward, ratio) = (f64x2::from_array([a, b]), f64x2::from_array([c, d]));
        let (mut downward, inverse) = (upward, f64x2::ONE / ratio);
        for step in 0..TAPS / 2 {
            let midway = splat_pair(self.midway[TAPS / 2 + step]);
            downward *= inverse;
            reach.weights[TAPS / 2 + step] = midway * upward;
            reach.weights[TAPS / 2 - 1 - step] = midway * downward;
            upward *= ratio;
        }
        if self.rows_in_reach == 1 {
            reach.weights[0].as_mut_array()[1] = 1.0;
        }
        true
    }

    #[inline(never)]
    fn spread(&self, reach: &NodesInReach, terms: f64x2, totals: &mut [f64x2]) {
        let (mut along, weights) = ([f64x2::ZERO; TAPS], &reach.weights);
        for tap in 0..TAPS {
            along[tap] = terms * splat_pair(weights[tap].to_array()[0]);
        }
        for row in 0..self.rows_in_reach.min(TAPS) {
            let weight = splat_pair(reach.weights[row].to_array()[1]);
            let totals = &mut totals[reach.first + row * self.shape[0]..][..TAPS];
            for tap in 0..TAPS {
                totals[tap] += weight * along[tap];
            }
        }
    }

    /// Σ mass K and Σ mass K value.
    #[inline(never)]
    fn gather(&self, reach: &NodesInReach, totals: &[f64x2]) -> [f64; 2] {
        let mut along = [f64x2::ZERO; TAPS];
        for row in 0..self.rows_in_reach.min(TAPS) {
            let weight = splat_pair(reach.weights[row].to_array()[1]);
            let totals = &totals[reach.first + row * self.shape[0]..][..TAPS];
            for tap in 0..TAPS {
                along[tap] += weight * totals[tap];
            }
        }
        let (mut sums, weights) = (f64x2::ZERO, &reach.weights);
        for tap in 0..TAPS {
            sums += along[tap] * splat_pair(weights[tap].to_array()[0]);
        }
        let for_an_axis = SPACING * FRAC_2_PI.sqrt();
        (sums * splat_pair(if self.rows_in_reach == 1 { for_an_axis } else { for_an_axis * for_an_axis }))
            .to_array()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numeric::gauss::summation::MassColumn;
    use crate::numeric::gauss::{Accuracy, Cloud};
    use std::f64::consts::{PI, TAU};
    #[cfg(target_arch = "wasm32")]
    use wasm_bindgen_test::wasm_bindgen_test as test;

    #[test]
    fn the_stated_errors_follow_from_the_spacing_and_the_taps() {
        assert!(4.0 * (-PI * PI / (2.0 * SPACING * SPACING)).exp() <= RULE_ERROR);
        assert!(4.0 * (-(0.5 * TAPS as f64 * SPACING).powi(2)).exp() <= CUT_ERROR);
    }

    #[test]
    fn it_answers_the_bulk_within_its_bound_and_leaves_the_far_targets() {
        let wave = |count: u32, step: f64, size: f64| {
            Vec::from_iter((0..count).map(|row| size * (f64::from(row) * step).sin()))
        };
        let rows = [wave(1_500, 0.71, 3.0), wave(1_500, 1.37, 3.0)];
        let points = [wave(900, 0.93, 6.0), wave(900, 2.11, 6.0)];
        let (values, mass) =
            (wave(1_500, 0.3, 1.0), Vec::from_iter(wave(1_500, 5.0, 1.0).iter().map(|x| x * x)));
        for bandwidths in [&[0.4][..], &[0.4, 0.7]] {
            let cloud =
                |columns: &[Vec<f64>; 2]| Cloud::new(&[&columns[0][..], &columns[1]][..bandwidths.len()]);
            let (sources, targets) = (cloud(&rows), cloud(&points));
            let columns = vec![MassColumn::new(&mass, Some(&values))];
            let summation = Summation::new(&sources, columns, &targets, bandwidths, false);
            let (weighted, mut answers) =
                (Weighted::new(&summation, Accuracy::Exact), Answers::new(&summation));
            let left = answer(&weighted, (0..900).collect(), &mut answers);
            assert!((1..600).contains(&left.len()), "{} are left", left.len());

            for target in (0..900).filter(|&target| !left.contains(&(target as u32))) {
                let (mut density, mut total) = (0.0, 0.0);
                for row in 0..1_500 {
                    let kernel = |(axis, h): (usize, &f64)| {
                        (-0.5 * ((rows[axis][row] - points[axis][target]) / h).powi(2)).exp()
                            / (h * TAU.sqrt())
                    };
                    let weight = mass[row] * bandwidths.iter().enumerate().map(kernel).product::<f64>();
                    (density, total) = (density + weight, total + weight * values[row]);
                }
                assert!((answers.densities[0][target] / density - 1.0).abs() < 2e-7, "{target}");
                assert!((answers.estimates[0][target] - total / density).abs() < 2e-7, "{target}");
            }
        }
    }
}
