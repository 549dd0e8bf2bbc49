//! A column whose cells have their meaning.

use std::collections::HashMap;

use serde::{Deserialize, Serialize};

use crate::table::findings::Choice;
use crate::table::grid::Texts;
use crate::table::key::is_among;
use crate::table::options::{ColumnOptions, KINDS};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Content {
    Measurement,
    /// A few whole numbers that may stand for categories: 0 and 1, or centres 1 to 4.
    Code,
    /// Numeric or not: ids, row names and row counters.
    Identifier,
    /// Dates and times. Years, and dates spelled like 20240131, also have numbers.
    Date,
    Text,
}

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
    /// As its cells or a row of units give it.
    pub unit: Option<String>,
    /// Whether a workbook shows its numbers as percentages, so that its 0.25 is another file's 25%.
    pub is_fraction: bool,
    /// Whether a statistical file says that its numbers are codes.
    pub is_nominal: bool,
    /// Whether it is the unnamed first column that R and pandas write.
    pub is_row_names: bool,
    pub(super) numbers: Option<Vec<f64>>,
    /// The cells, with missing ones emptied. None when the numbers say it all.
    pub(super) labels: Option<Texts>,
    /// The labels that the file gives to codes, by code.
    pub(super) value_labels: HashMap<String, String>,
    pub(super) missing: usize,
    pub(super) options: ColumnOptions,
    /// What was guessed about it, in the form of options.
    pub(in crate::table) guesses: ColumnOptions,
}

/// A cell as an id: equal for cells that are spelled alike.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum CellKey<'a> {
    Text(&'a str),
    Bits(u64),
}

impl Column {
    /// The values of a numeric column: NaN where missing, and never infinite.
    pub fn numbers(&self) -> Option<&[f64]> {
        self.numbers.as_deref()
    }

    /// None where the cell is missing.
    pub fn key_at(&self, row: usize) -> Option<CellKey<'_>> {
        match &self.labels {
            Some(labels) => Some(labels.get(row)).filter(|text| !text.is_empty()).map(CellKey::Text),
            // Adding zero makes −0 and 0 one key.
            None => Some(self.numbers()?[row] + 0.0)
                .filter(|value| !value.is_nan())
                .map(|value| CellKey::Bits(value.to_bits())),
        }
    }

    /// Whether its cells say more than its numbers do, as 3a, 13T and 250.10 do.
    pub fn has_spellings(&self) -> bool {
        self.labels.is_some()
    }

    /// Whether (3.6) was read as −3.6 in it.
    pub fn has_bracketed_negatives(&self) -> bool {
        self.guesses.contains_key("brackets")
    }

    pub fn has_value_labels(&self) -> bool {
        !self.value_labels.is_empty()
    }

    /// Whether `name` is among its other names. A column that has it as its own name has the better claim.
    pub fn is_also_called(&self, name: &str) -> bool {
        is_among(&self.other_names, name)
    }

    /// How many rows have no value.
    pub fn missing(&self) -> usize {
        self.missing
    }

    /// The user's option for this column, such as `kind`.
    pub fn option(&self, setting: &str) -> Option<&str> {
        self.options.get(setting).map(String::as_str)
    }

    /// The key of one of its options, such as `kind:age`.
    pub fn key(&self, setting: &str) -> String {
        format!("{setting}:{}", self.name)
    }

    /// The options that a user can set for this column, as they stand.
    pub fn choices(&self) -> Vec<Choice> {
        let kind = self.option("kind").unwrap_or(if self.numbers.is_some() { "number" } else { "text" });
        let typed =
            |setting, label| Choice::new(&self.key(setting), label, self.option(setting).unwrap_or(""), &[]);
        let mut choices =
            vec![Choice::new(&self.key("kind"), "Read as", kind, KINDS), typed("missing", "Missing codes")];
        choices.extend(self.numbers.is_some().then(|| typed("factor", "Multiply by")));
        choices
    }
}
