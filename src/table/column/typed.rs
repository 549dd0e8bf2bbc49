//! A column whose cells have their meaning.

use std::collections::HashMap;

use serde::{Deserialize, Serialize};

use super::content::Content;
use crate::table::findings::Choice;
use crate::table::grid::Texts;
use crate::table::key::is_among;
use crate::table::options::KINDS;

/// One variable of a table.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Column {
    /// Unique in its table, and never empty.
    pub name: String,
    /// What the file says that the variable is, beside its name.
    pub label: Option<String>,
    /// More names that it answers to, when the heading has several rows.
    pub(super) other_names: Vec<String>,
    pub content: Content,
    /// Whether the release that wrote saved files of format 1 took this for a numeric measurement.
    /// Those files name no variables when the defaults were used, so this answer never changes.
    pub format_1_measurement: bool,
    pub(super) numbers: Option<Vec<f64>>,
    /// The cells, with missing ones emptied. None when the numbers say it all.
    pub(super) labels: Option<Texts>,
    /// The labels that the file gives to codes, by code.
    pub(super) value_labels: HashMap<String, String>,
    pub(super) missing: usize,
    /// Whether labels that differ only by case or spaces stay apart.
    pub(super) exact: bool,
    pub(super) declared_missing: String,
}

impl Column {
    /// The values of a numeric column: NaN where missing, and never infinite.
    pub fn numbers(&self) -> Option<&[f64]> {
        self.numbers.as_deref()
    }

    /// Whether `name` is among its other names. A column that has it as its own name has the better claim.
    pub fn is_also_called(&self, name: &str) -> bool {
        is_among(&self.other_names, name)
    }

    /// How many rows have no value.
    pub fn missing(&self) -> usize {
        self.missing
    }

    /// The options that a user can set for this column, as they stand.
    pub fn choices(&self) -> Vec<Choice> {
        let text = if self.exact { "exact" } else { "text" };
        let kind = if self.numbers.is_some() { "number" } else { text };
        vec![
            Choice::new(&format!("kind:{}", self.name), "Read as", kind, KINDS),
            Choice::new(&format!("missing:{}", self.name), "Missing codes", &self.declared_missing, &[]),
        ]
    }
}
