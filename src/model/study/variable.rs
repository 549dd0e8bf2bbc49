//! One variable's value in every pooled row.

use serde::{Deserialize, Serialize};

/// A variable whose values are finite numbers.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Measurement {
    pub name: String,
    pub values: Vec<f64>,
}

/// A variable whose values are levels.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Category {
    pub name: String,
    /// In the order in which tables list them.
    pub levels: Vec<String>,
    /// The reference level, which the others are compared with.
    pub baseline: u16,
    /// Each row's place in `levels`.
    pub codes: Vec<u16>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Variable {
    Measurement(Measurement),
    Category(Category),
}

pub(super) fn pick<T: Copy>(values: &[T], rows: &[usize]) -> Vec<T> {
    rows.iter().map(|&row| values[row]).collect()
}

impl Measurement {
    pub(super) fn at_rows(&self, rows: &[usize]) -> Self {
        Self { name: self.name.clone(), values: pick(&self.values, rows) }
    }
}

impl Category {
    /// The levels that get a 0/1 column in the tilt: all but the baseline.
    pub fn contrasted(&self) -> impl Iterator<Item = u16> {
        (0..self.levels.len() as u16).filter(|&level| level != self.baseline)
    }

    /// A baseline that goes gives way to the first level.
    pub(super) fn drop_empty_levels(&mut self) {
        let kept = Vec::from_iter((0..self.levels.len() as u16).filter(|level| self.codes.contains(level)));
        let renumbered = |level: &u16| kept.binary_search(level).unwrap_or(0) as u16;
        self.levels = kept.iter().map(|&level| self.levels[usize::from(level)].clone()).collect();
        self.baseline = renumbered(&self.baseline);
        self.codes = self.codes.iter().map(renumbered).collect();
    }
}

impl Variable {
    /// The same variable at these rows only. A category keeps all its levels.
    pub(super) fn at_rows(&self, rows: &[usize]) -> Self {
        match self {
            Self::Measurement(measurement) => Self::Measurement(measurement.at_rows(rows)),
            Self::Category(category) => Self::Category(Category {
                name: category.name.clone(),
                levels: category.levels.clone(),
                baseline: category.baseline,
                codes: pick(&category.codes, rows),
            }),
        }
    }
}
