//! Natural cubic splines with knots at Harrell's quantiles: the span of R's `ns` on those knots.

use wide::f64x4;

use crate::model::study::{Study, Weights};
use crate::numeric::quantiles::quantiles;
use crate::numeric::simd::splat;
use crate::numeric::summary::has_distinct;
use crate::numeric::weighted::RowWeights;

pub const FEWEST_KNOTS: usize = 3;
/// A variable with fewer distinct values than this stays linear.
const FEWEST_VALUES: usize = 7;

/// The number of knots that the smallest group can carry.
pub fn knot_count(study: &Study) -> usize {
    let smallest = study.groups().map(|group| study.subjects(group)).fold(f64::INFINITY, f64::min);
    // Rounding can leave the size of equal survey weights a hair below a whole number.
    match smallest + 1e-9 {
        50.0.. => 5,
        30.0.. => 4,
        _ => FEWEST_KNOTS,
    }
}

/// `count` knots at quantiles of the pooled subjects, with a repeated knot counted once.
/// None when the variable must stay linear.
///
/// Survey weights do not move them: knots belong where the observations are, as with `ns` in `svyglm`.
pub fn knots(study: &Study, variable: usize, count: usize) -> Option<Vec<f64>> {
    let values = &study.measurement(variable)?.values;
    if !has_distinct(values, FEWEST_VALUES) {
        return None;
    }
    let edge = if count == FEWEST_KNOTS { 0.1 } else { 0.05 };
    let levels = (0..count).map(|knot| edge + (1.0 - 2.0 * edge) * knot as f64 / (count - 1) as f64);
    let subjects = match &study.weights {
        Weights::Counts(counts) => RowWeights::counts(counts),
        Weights::Equal | Weights::Survey(_) => RowWeights::equal(study.len()),
    };
    let mut knots = quantiles(values, subjects, &Vec::from_iter(levels));
    knots.dedup();
    (knots.len() >= FEWEST_KNOTS).then_some(knots)
}

/// One of a spline's bends. It is cubic between knots, and straight beyond the last.
///
/// With d_j(x) = ((x − t_j)₊³ − (x − t_k)₊³) / (t_k − t_j), it is (d_piece − d_{k−1}) / (t_k − t_1), in x's units.
pub struct Bend {
    /// t_piece, t_{k−1} and t_k.
    knots: [f64; 3],
    /// Of the cubes from the first two of those, and of the line from the last.
    factors: [f64; 3],
}

impl Bend {
    /// The `piece`-th of the `knots.len() − 2`.
    pub fn new(knots: &[f64], piece: usize) -> Self {
        let (first, own) = (knots[0], knots[piece]);
        let (before_last, last) = (knots[knots.len() - 2], knots[knots.len() - 1]);
        let scale = 1.0 / (last - first);
        let factors =
            [scale / (last - own), -scale / (last - before_last), 3.0 * (before_last - own) * scale];
        Self { knots: [own, before_last, last], factors }
    }

    /// The spline's column at four values: cubic between its knots, and straight beyond them.
    #[inline(always)]
    pub fn at(&self, x: f64x4) -> f64x4 {
        // Past the last knot the cubes cancel, and the straight line keeps the digits that they would lose.
        let within = x.fast_min(splat(self.knots[2]));
        let own = (within - splat(self.knots[0])).fast_max(f64x4::ZERO);
        let shared = (within - splat(self.knots[1])).fast_max(f64x4::ZERO);
        own * own * (own * splat(self.factors[0]))
            + shared * shared * (shared * splat(self.factors[1]))
            + (x - within) * splat(self.factors[2])
    }

    /// Its value at the last knot.
    pub fn height(&self) -> f64 {
        self.at(splat(self.knots[2])).to_array()[0]
    }
}
