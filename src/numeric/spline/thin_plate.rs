//! Thin-plate regression splines in one variable (Wood 2003).
//!
//! The full spline is a line plus Σ δⱼ|x − xⱼ|³ over the knots, with δ orthogonal to lines. The
//! regression spline confines δ to the leading eigenvectors of the matrix |xᵢ − xⱼ|³.

use super::basis::{SplineBasis, Splines, UNPENALISED};
use super::cubic;
use super::eigen::eigen;
use nalgebra::{DMatrix, DVector};

const MAX_KNOTS: usize = 2000;
/// The eigenvalues fall as the fourth power of their rank, so ten converge well within this.
const LANCZOS_STEPS: usize = 24;
/// An eigenvalue below this share of the largest has lost too many digits to use.
const SMALLEST_EIGENVALUE: f64 = 1e-10;

/// `size` splines for the ascending `distinct` values.
///
/// Cubic regression splines have the same penalty. They stand in where they span the same functions,
/// and where far rows drown the eigenvectors in rounding.
pub fn basis(distinct: &[f64], size: usize) -> Option<SplineBasis> {
    let truncates = UNPENALISED < size && size < distinct.len();
    truncates.then(|| truncated(distinct, size)).flatten().or_else(|| cubic::basis(distinct, size))
}

fn truncated(distinct: &[f64], size: usize) -> Option<SplineBasis> {
    let knots = knots(distinct);
    let leading = leading_eigenvectors(&knots, size)?;

    let mut lines = Splines::starting_with_line(&knots, UNPENALISED);
    lines.orthonormalise();
    let overlap = lines.values * &leading;
    let (_, directions) = eigen(overlap.transpose() * overlap)?;
    let weights = leading * directions.columns_range(UNPENALISED..).into_owned();

    let mut splines = Splines::starting_with_line(&knots, size);
    for (i, delta) in weights.as_slice().chunks_exact(knots.len()).enumerate() {
        sum_cubes(&knots, delta, |j, [value, slope, curvature]| {
            let cell = (UNPENALISED + i, j);
            splines.values[cell] += value;
            splines.slopes[cell] += slope;
            splines.curvatures[cell] += curvature;
        });
    }
    SplineBasis::new(knots, splines)
}

/// The distinct values, or evenly spaced quantiles of them when there are too many.
fn knots(distinct: &[f64]) -> Vec<f64> {
    // Knots at the very ends would give the tails more than their share of the basis. Far rows keep
    // theirs, as otherwise they would dictate the slope at the last knot.
    let last = distinct.len() - 1;
    let trim = last / MAX_KNOTS;
    let (low, high) = (distinct[trim], distinct[last - trim]);
    let start = if low - distinct[0] > high - low { 0 } else { trim };
    let end = if distinct[last] - high > high - low { last } else { last - trim };
    cubic::quantiles(&distinct[start..=end], (end + 1 - start).min(MAX_KNOTS))
}

/// The Lanczos method, with each new vector made orthogonal to all before it.
fn leading_eigenvectors(knots: &[f64], count: usize) -> Option<DMatrix<f64>> {
    let steps = LANCZOS_STEPS.min(knots.len());
    let mut vectors = DMatrix::zeros(knots.len(), steps);
    let mut tridiagonal = DMatrix::zeros(steps, steps);
    // A start with no symmetry has a share in every eigenvector.
    let mut next = DVector::from_fn(knots.len(), |i, _| ((i * i + 1) as f64).sin());
    for step in 0..steps {
        let length = next.norm();
        let current = next / length;
        vectors.set_column(step, &current);
        next = DVector::zeros(knots.len());
        sum_cubes(knots, current.as_slice(), |j, [value, ..]| next[j] += value);
        tridiagonal[(step, step)] = next.dot(&current);
        if step > 0 {
            tridiagonal[(step, step - 1)] = length;
            tridiagonal[(step - 1, step)] = length;
        }
        for earlier in (0..=step).chain(0..=step).map(|i| vectors.column(i)) {
            next.axpy(-next.dot(&earlier), &earlier, 1.0);
        }
    }
    let (values, directions) = eigen(tridiagonal)?;
    (values[count - 1].abs() > SMALLEST_EIGENVALUE * values[0].abs())
        .then(|| vectors * directions.columns(0, count).into_owned())
}

/// Σ wⱼ|x − xⱼ|³ and its first two derivatives at each knot, in linear time. `add` gets each knot
/// twice: with the part from the knots to its left, and with the part from those to its right.
fn sum_cubes(knots: &[f64], weights: &[f64], mut add: impl FnMut(usize, [f64; 3])) {
    let last = knots.len() - 1;
    for rightwards in [true, false] {
        let (mut previous, sign) = if rightwards { (knots[0], 1.0) } else { (knots[last], -1.0) };
        // Weighted sums of the distances to the knots passed, to the powers 0 to 3.
        let [mut total, mut first, mut second, mut third] = [0.0; 4];
        for step in 0..=last {
            let j = if rightwards { step } else { last - step };
            let gap = (knots[j] - previous).abs();
            third += gap * (3.0 * second + gap * (3.0 * first + gap * total));
            second += gap * (2.0 * first + gap * total);
            first += gap * total;
            total += weights[j];
            previous = knots[j];
            add(j, [third, sign * 3.0 * second, 6.0 * first]);
        }
    }
}
