//! Columns as matched sets see them. Only differences within a set say anything about β.

use nalgebra::DMatrix;

use super::blocks::Columns;
use super::rank::{self, NearCollinearity};
use super::term::Term;
use crate::model::error::FitError;
use crate::model::study::Study;
use crate::numeric::strip::OuterProducts;
use crate::numeric::summary::{add_scaled, dot};

/// Whether `column` differs within some set that has both groups.
pub fn varies(study: &Study, column: &[f64]) -> bool {
    study.usable_sets().any(|rows| rows.iter().any(|&row| column[row] != column[rows[0]]))
}

/// b(t_i) less that of its set's first row, in the sets that have both groups.
pub struct Differences {
    /// dim b(t).
    width: usize,
    /// Set after set, and in each row after row.
    values: Vec<f64>,
}

impl Differences {
    /// Gathers the terms of the rows in usable sets, less those of each set's first row.
    pub fn new(study: &Study, columns: &Columns) -> Self {
        let (width, mut places, mut count) = (columns.width() - 1, vec![None; study.len()], 0);
        for &row in study.usable_sets().flatten() {
            places[row] = Some(count);
            count += 1;
        }
        let mut values = vec![0.0; count * width];
        columns.each_block(&mut |rows, terms| {
            for (i, place) in places[rows].iter().enumerate() {
                let Some(place) = place else { continue };
                for (value, column) in values[place * width..][..width].iter_mut().zip(&terms[1..]) {
                    *value = column.values()[i];
                }
            }
        });
        let mut start = 0;
        for rows in study.usable_sets() {
            let (first, others) = values[start..].split_at_mut(width);
            for other in 0..rows.len() - 1 {
                add_scaled(&mut others[other * width..], -1.0, first);
            }
            first.fill(0.0);
            start += rows.len() * width;
        }
        Self { width, values }
    }

    /// Each set's pooled rows, and their differences.
    pub fn sets<'a>(&'a self, study: &'a Study) -> impl Iterator<Item = (&'a [usize], &'a [f64])> {
        let mut rest = &self.values[..];
        study.usable_sets().map(move |rows| {
            let (own, later) = rest.split_at(rows.len() * self.width);
            rest = later;
            (rows, own)
        })
    }

    /// [`rank::gram_of_unit_rows`] of a one and the differences, in the sets whose first row `counts`.
    pub fn gram_of_unit_rows(&self, study: &Study, counts: &dyn Fn(usize) -> bool) -> DMatrix<f64> {
        let (mut gram, mut row) = (OuterProducts::new(self.width + 1), vec![1.0; self.width + 1]);
        let mut first_rows = 0.0;
        for (rows, differences) in self.sets(study).filter(|(rows, _)| counts(rows[0])) {
            first_rows += 1.0;
            for other in 1..rows.len() {
                row[1..].copy_from_slice(&differences[other * self.width..][..self.width]);
                gram.add(dot(&row, &row).recip(), &row, &row);
            }
        }
        let mut gram = gram.total();
        gram[(0, 0)] += first_rows;
        gram
    }

    /// [`rank::check`] on the differences.
    pub fn check_rank(&self, study: &Study, terms: &[Term]) -> Result<Option<NearCollinearity>, FitError> {
        let gram = self.gram_of_unit_rows(study, &|_| true);
        if let Some(fixed) = (0..self.width).find(|&column| gram[(column + 1, column + 1)] == 0.0) {
            return Err(FitError::PartlyMatched(terms[fixed]));
        }
        rank::check(&gram, terms).map_err(|error| match error {
            FitError::Collinear { term, with } if with.is_empty() => FitError::PartlyMatched(term),
            other => other,
        })
    }
}
