//! What the limit asks of each design.

use nalgebra::DMatrix;

use crate::model::fit::fitter::{Solution, Specification};
use crate::model::fit::newton::Stopped;
use crate::model::study::Study;
use crate::model::terms::blocks::Columns;
use crate::model::terms::term::Term;

/// A direction is known only to Newton's last step. So it settles just the rows whose margin is this share of the
/// widest, and leaves any others to the next fit.
pub const CLEAR_MARGIN: f64 = 1e-3;

/// A study's likelihood, less what infinite βs have settled.
pub trait Remainder {
    /// Settles the rows that an empty cell explains. Returns whether there were any.
    fn settle_cells(&mut self, cells: &Cells) -> bool;

    /// The same for a `direction` along which the likelihood rises for ever.
    fn settle_along(&mut self, columns: &Columns, direction: &[f64]) -> bool;

    /// It has the null space of the information.
    fn gram(&self, columns: &Columns) -> DMatrix<f64>;

    /// The maximum over these `places` of θ.
    fn solve(&self, columns: &Columns, places: &[usize]) -> Result<Solution, Stopped>;
}

/// The levels of a category, or the pairs of levels of two.
pub struct Cells {
    pub of_rows: Vec<usize>,
    pub count: usize,
}

impl Cells {
    /// None unless the model can move each of the term's cells alone.
    pub fn of(study: &Study, specification: &Specification, term: Term) -> Option<Self> {
        let variables = match term {
            Term::Linear(only) => vec![only],
            Term::Product(first, second) => vec![first, second],
            _ => return None,
        };
        let mut cells = Self { of_rows: vec![0; study.len()], count: 1 };
        for variable in variables {
            let category = study.as_levels(variable).filter(|_| specification.has(Term::Linear(variable)))?;
            for (cell, &code) in cells.of_rows.iter_mut().zip(&category.codes) {
                *cell = *cell * category.levels.len() + usize::from(code);
            }
            cells.count *= category.levels.len();
        }
        Some(cells)
    }
}
