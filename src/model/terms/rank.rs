//! Whether some columns of a design determine another.

use nalgebra::{DMatrix, DVector};
use wide::f64x4;

use super::blocks::Columns;
use super::term::Term;
use crate::model::error::FitError;
use crate::numeric::strip::{Strip, add_products};

/// A column is collinear when earlier ones leave less than this share of its sum of squares.
const COLLINEAR: f64 = 1e-11;
const NEARLY_COLLINEAR: f64 = 1e-4;

/// A term that `with` all but determine.
pub type NearCollinearity = (Term, Vec<Term>);

/// Regresses each column on those before it, given their `gram`. `terms` has the term of each column after the intercept's.
///
/// Fails on a collinear column. Otherwise returns the first that other variables' terms all but determine.
pub fn check(gram: &DMatrix<f64>, terms: &[Term]) -> Result<Option<NearCollinearity>, FitError> {
    let mut nearly = None;
    for j in 1..gram.ncols() {
        let cross = DVector::from_fn(j, |k, _| gram[(k, j)]);
        let earlier = gram.view((0, 0), (j, j)).into_owned().cholesky().ok_or(FitError::NoConvergence)?;
        let slopes = earlier.solve(&cross);
        let unexplained = 1.0 - slopes.dot(&cross) / gram[(j, j)];
        let involved = |least: f64| {
            let matters = |&k: &usize| slopes[k].powi(2) * gram[(k, k)] > least * gram[(j, j)];
            let mut involved: Vec<Term> = (1..j).filter(matters).map(|k| terms[k - 1]).collect();
            involved.dedup();
            involved
        };
        let term = terms[j - 1];
        if unexplained < COLLINEAR {
            let mut with = involved(COLLINEAR * 1e3);
            with.retain(|&other| other != term);
            return Err(FitError::Collinear { term, with });
        }
        let with = involved(NEARLY_COLLINEAR * 1e2);
        if unexplained < NEARLY_COLLINEAR && with.iter().any(|other| other.variables() != term.variables()) {
            nearly.get_or_insert((term, with));
        }
    }
    Ok(nearly)
}

/// The columns that earlier ones do not determine, given their `gram`.
pub fn independent_columns(mut gram: DMatrix<f64>) -> Vec<usize> {
    let whole = gram.diagonal();
    let mut kept = Vec::new();
    for j in 0..whole.len() {
        if gram[(j, j)] > COLLINEAR * whole[j] {
            // Takes this column out of those after it.
            let cross = gram.column(j).into_owned();
            gram.ger(-1.0 / cross[j], &cross, &cross, 1.0);
            kept.push(j);
        }
    }
    kept
}

/// X'X after scaling each row to unit length. That keeps the rank, and stops one far row from making every pair of
/// columns look alike. With `row_weights`, only the rows that have weight count.
pub fn gram_of_unit_rows(columns: &Columns, row_weights: Option<&[f64]>) -> DMatrix<f64> {
    let mut gram = DMatrix::zeros(columns.width(), columns.width());
    let (mut weights, mut scales) = (Strip::ZERO, Strip::ZERO);
    columns.each_block(&mut |rows, terms| {
        // The column of ones is zero only past the last row.
        weights.load(row_weights.map_or(terms[0].values(), |weights| &weights[rows]));
        scales.sum_squares(terms);
        scales.update(|i, squares| weights[i].simd_gt(f64x4::ZERO).select(f64x4::ONE / squares, f64x4::ZERO));
        add_products(&mut gram, [0, 0], &scales, terms);
    });
    gram
}
