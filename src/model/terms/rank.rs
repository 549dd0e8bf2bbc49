//! Whether some columns of a design determine another.

use nalgebra::{DMatrix, DVector};

use super::term::Term;
use crate::model::error::FitError;
use crate::numeric::summary::dot;

/// A column is collinear when earlier ones leave less than this share of its sum of squares.
const COLLINEAR: f64 = 1e-11;
const NEARLY_COLLINEAR: f64 = 1e-4;

/// A term that `with` all but determine.
pub type NearCollinearity = (Term, Vec<Term>);

/// Regresses each column on those before it. `terms` has the term of each column after the intercept's.
///
/// Fails on a collinear column. Otherwise returns the first that other variables' terms all but determine.
pub fn check(columns: &[Vec<f64>], terms: &[Term]) -> Result<Option<NearCollinearity>, FitError> {
    let gram = gram_of_unit_rows(columns, |_| true);
    let mut nearly = None;
    for j in 1..columns.len() {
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

/// The columns that earlier ones do not determine, on the rows that have weight.
pub fn independent_columns(columns: &[Vec<f64>], row_weights: &[f64]) -> Vec<usize> {
    let mut gram = gram_of_unit_rows(columns, |row| row_weights[row] > 0.0);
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

/// X'X of the rows that count, after scaling each to unit length. That keeps the rank, and stops one far row
/// from making every pair of columns look alike.
fn gram_of_unit_rows(columns: &[Vec<f64>], counts: impl Fn(usize) -> bool) -> DMatrix<f64> {
    let mut lengths: Vec<f64> =
        (0..columns[0].len()).map(|row| if counts(row) { 0.0 } else { f64::INFINITY }).collect();
    for column in columns {
        lengths.iter_mut().zip(column).for_each(|(length, value)| *length += value * value);
    }
    let mut gram = DMatrix::zeros(columns.len(), columns.len());
    for (j, column) in columns.iter().enumerate() {
        let weighted: Vec<f64> = column.iter().zip(&lengths).map(|(value, length)| value / length).collect();
        for (k, other) in columns[..=j].iter().enumerate() {
            gram[(j, k)] = dot(&weighted, other);
            gram[(k, j)] = gram[(j, k)];
        }
    }
    gram
}
