//! Natural cubic splines with knots at Harrell's quantiles: the span of R's `ns` on those knots.

use wide::f64x4;

use super::term::Term;
use crate::model::study::Study;
use crate::numeric::quantiles::quantiles;
use crate::numeric::simd::splat;
use crate::numeric::summary::{has_distinct, sorted};
use crate::numeric::weighted::RowWeights;

pub const FEWEST_KNOTS: usize = 3;
/// A variable with fewer distinct values than this stays linear.
pub const FEWEST_VALUES: usize = 7;
/// A value that more than this share of the subjects have is a heap.
pub const HEAP_SHARE: f64 = 0.2;
/// A value with more than that share of the subjects is at least two of these quantiles, unless there are only a few.
const HEAP_PROBES: [f64; 11] = [0.0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1.0];

/// The number of knots that the smallest group can carry.
pub fn knot_count(study: &Study) -> usize {
    // Rounding can leave the size of equal survey weights a hair below a whole number.
    match study.fewest_subjects() + 1e-9 {
        50.0.. => 5,
        30.0.. => 4,
        _ => FEWEST_KNOTS,
    }
}

/// Those of a term, where a whole spline has `count`. None for a term that has no knots or cannot bend.
pub fn knots_of(study: &Study, term: Term, count: usize) -> Option<Vec<f64>> {
    knots(study, *term.splined()?, if matches!(term, Term::Spline(_)) { count } else { FEWEST_KNOTS })
}

/// Whether a variable is a measurement with enough values for a spline.
pub fn can_bend(study: &Study, variable: usize) -> bool {
    study.measurement(variable).is_some_and(|measurement| has_distinct(&measurement.values, FEWEST_VALUES))
}

/// `count` knots at quantiles of the pooled subjects, with a repeated knot counted once.
/// None when the variable has too few values.
///
/// A heap, such as zero for a dose, is one knot, and the others are quantiles of the remaining subjects.
/// Survey weights do not move them: knots belong where the observations are, as with `ns` in `svyglm`.
pub fn knots(study: &Study, variable: usize, count: usize) -> Option<Vec<f64>> {
    let values = can_bend(study, variable).then(|| study.column(variable))?;
    let edge = if count == FEWEST_KNOTS { 0.1 } else { 0.05 };
    let levels =
        Vec::from_iter((0..count).map(|knot| edge + (1.0 - 2.0 * edge) * knot as f64 / (count - 1) as f64));
    let subjects = study.subjects_by_row();
    let mut knots = quantiles(values, subjects, &[&levels[..], &HEAP_PROBES].concat());
    if let Some(heap) = heap(values, subjects, &knots.split_off(count)) {
        knots = knots_around(heap, values, subjects, &levels);
    }
    knots.dedup();
    if knots.len() < FEWEST_KNOTS {
        // Several heaps hold nearly all the rows.
        let mut distinct = sorted(values.to_vec());
        distinct.dedup();
        knots = quantiles(&distinct, RowWeights::equal(distinct.len()), &levels);
    }
    Some(knots)
}

/// The commonest value, if more than a fifth of the subjects have it. `probes` are the quantiles at `HEAP_PROBES`.
fn heap(values: &[f64], subjects: RowWeights, probes: &[f64]) -> Option<f64> {
    let share =
        |heap: f64| subjects.sum(values.iter().map(|&value| f64::from(value == heap))) / subjects.total;
    let repeated = probes.chunk_by(f64::eq).filter(|run| run.len() > 1);
    let (heap, share) = repeated.map(|run| (run[0], share(run[0]))).max_by(|a, b| a.1.total_cmp(&b.1))?;
    (share > HEAP_SHARE).then_some(heap)
}

/// The other subjects' quantiles at `levels`, with the `heap` in place of the one that is nearest in rank.
fn knots_around(heap: f64, values: &[f64], subjects: RowWeights, levels: &[f64]) -> Vec<f64> {
    let others = (0..values.len()).filter(|&row| values[row] != heap);
    let (others, counts): (Vec<f64>, Vec<f64>) = others.map(|row| (values[row], subjects.of(row))).unzip();
    let subjects = RowWeights::counts(&counts);
    let rank = subjects.sum(others.iter().map(|&value| f64::from(value < heap))) / subjects.total;
    let nearest = levels.windows(2).filter(|pair| pair[0].midpoint(pair[1]) < rank).count();
    let mut knots = quantiles(&others, subjects, levels);
    knots[nearest] = heap;
    sorted(knots)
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
