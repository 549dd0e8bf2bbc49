//! Cubic regression splines: every natural cubic spline on a few knots (Wood 2006).

use super::basis::{SplineBasis, Splines, UNPENALISED};
use nalgebra::DMatrix;

/// `size` splines, with knots at evenly spaced quantiles of the ascending `distinct` values.
pub fn basis(distinct: &[f64], size: usize) -> Option<SplineBasis> {
    let knots = quantiles(distinct, size);
    let gaps: Vec<f64> = knots.windows(2).map(|pair| pair[1] - pair[0]).collect();
    let inner = size - UNPENALISED;

    // A continuous slope at each inner knot ties the curvatures to the values.
    let mut continuity = DMatrix::zeros(inner, inner);
    let mut slope_changes = DMatrix::zeros(inner, inner);
    for i in 0..inner {
        continuity[(i, i)] = (gaps[i] + gaps[i + 1]) / 3.0;
        slope_changes[(i, i)] = -1.0 / gaps[i] - 1.0 / gaps[i + 1];
        if i > 0 {
            for cell in [(i, i - 1), (i - 1, i)] {
                continuity[cell] = gaps[i] / 6.0;
                slope_changes[cell] = 1.0 / gaps[i];
            }
        }
    }
    let inner_curvatures = continuity.cholesky()?.solve(&slope_changes);

    // Each further spline is 1 at one inner knot and 0 at every other knot.
    let mut splines = Splines::starting_with_line(&knots, size);
    let Splines { values, slopes, curvatures } = &mut splines;
    for i in 0..inner {
        let row = UNPENALISED + i;
        values[(row, i + 1)] = 1.0;
        for j in 0..inner {
            curvatures[(row, j + 1)] = inner_curvatures[(j, i)];
        }
        for (j, gap) in gaps.iter().enumerate() {
            let chord = (values[(row, j + 1)] - values[(row, j)]) / gap;
            let (left, right) = (curvatures[(row, j)], curvatures[(row, j + 1)]);
            slopes[(row, j)] = chord - gap * (2.0 * left + right) / 6.0;
            slopes[(row, j + 1)] = chord + gap * (left + 2.0 * right) / 6.0;
        }
    }
    SplineBasis::new(knots, splines)
}

/// `count` evenly spaced quantiles, from the first of the `ascending` values to the last.
pub fn quantiles(ascending: &[f64], count: usize) -> Vec<f64> {
    let last = ascending.len() - 1;
    (0..count)
        .map(|i| {
            let rank = i as f64 * last as f64 / (count - 1) as f64;
            let below = rank as usize;
            ascending[below] + rank.fract() * (ascending[last.min(below + 1)] - ascending[below])
        })
        .collect()
}
