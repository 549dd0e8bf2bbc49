//! Where a formula's columns come from.

use std::borrow::Cow;
use std::rc::Rc;

use super::shown_labels::ShownLabels;

pub const NO_CONTROLS: &str = "only a new column can cut at the quantiles of the controls.";

/// What a column holds, which decides how it is compared.
#[derive(Clone, Copy, PartialEq)]
pub enum Holding {
    Numbers,
    /// Numbers that only name things, and so are equal only if they are spelled alike.
    Codes,
    Labels,
    Dates,
}

impl Holding {
    /// Whether arithmetic can use it.
    pub fn is_numeric(self) -> bool {
        matches!(self, Self::Numbers | Self::Codes)
    }
}

/// Columns of equal length, each known by its place among the names. An error is a sentence for the user.
pub trait FormulaSource {
    fn names(&self) -> &[String];

    fn rows(&self) -> usize;

    /// NaN where a value is missing.
    fn numbers(&self, column: usize) -> Result<Cow<'_, [f64]>, String>;

    fn holding(&self, _column: usize) -> Holding {
        Holding::Numbers
    }

    fn labels(&self, column: usize) -> Result<Rc<ShownLabels>, String> {
        Err(format!("“{}” holds numbers, so it must be compared with a number.", self.names()[column]))
    }

    /// Each row of the reference group, as often as it has subjects.
    fn control_rows(&self) -> Result<Vec<u32>, String> {
        Err(NO_CONTROLS.into())
    }

    /// Each row's date as a count of days. NaN where it is missing.
    fn days(&self, column: usize) -> Result<Vec<f64>, String> {
        Err(format!("“{}” does not hold dates.", self.names()[column]))
    }
}

/// Measurements alone, as a probability's box has them.
pub struct NumberColumns<'a> {
    pub names: Vec<String>,
    pub columns: Vec<&'a [f64]>,
    pub rows: usize,
}

impl NumberColumns<'_> {
    /// Enough to read a formula, but not to compute it.
    pub fn named(names: Vec<String>) -> Self {
        Self { columns: vec![&[]; names.len()], names, rows: 0 }
    }
}

impl FormulaSource for NumberColumns<'_> {
    fn names(&self) -> &[String] {
        &self.names
    }

    fn rows(&self) -> usize {
        self.rows
    }

    fn numbers(&self, column: usize) -> Result<Cow<'_, [f64]>, String> {
        Ok(self.columns[column].into())
    }
}
