//! Columns as matched sets see them. Only differences within a set say anything about β.

use super::rank::{self, NearCollinearity};
use super::term::Term;
use crate::model::error::FitError;
use crate::model::study::Study;

/// Whether `column` differs within some set that has both groups.
pub fn varies(study: &Study, column: &[f64]) -> bool {
    study.usable_sets().any(|rows| rows.iter().any(|&row| column[row] != column[rows[0]]))
}

/// A design's `columns`, each less its value at the first row of the set. The column of ones stays.
pub fn differences(study: &Study, columns: &[Vec<f64>]) -> Vec<Vec<f64>> {
    let mut differences = vec![columns[0].clone()];
    for column in &columns[1..] {
        let mut within = vec![0.0; column.len()];
        for rows in study.usable_sets() {
            rows.iter().for_each(|&row| within[row] = column[row] - column[rows[0]]);
        }
        differences.push(within);
    }
    differences
}

/// [`rank::check`] on the differences within sets.
pub fn check_rank(
    study: &Study,
    columns: &[Vec<f64>],
    terms: &[Term],
) -> Result<Option<NearCollinearity>, FitError> {
    if let Some(fixed) = columns[1..].iter().position(|column| !varies(study, column)) {
        return Err(FitError::PartlyMatched(terms[fixed]));
    }
    rank::check(&differences(study, columns), terms).map_err(|error| match error {
        FitError::Collinear { term, with } if with.is_empty() => FitError::PartlyMatched(term),
        other => other,
    })
}
