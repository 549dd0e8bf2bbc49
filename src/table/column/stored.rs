//! A column as an excerpt holds it. Saved analyses can hold these, so no field may change its name or its meaning.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::typed::{Column, Content};
use crate::table::grid::Texts;
use crate::table::options::ColumnOptions;

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct StoredColumn {
    pub name: String,
    label: Option<String>,
    other_names: Vec<String>,
    content: Content,
    unit: Option<String>,
    is_fraction: bool,
    is_nominal: bool,
    numbers: Option<Vec<Option<f64>>>,
    labels: Option<Vec<String>>,
    value_labels: BTreeMap<String, String>,
    options: ColumnOptions,
}

impl StoredColumn {
    /// With its cells emptied at the rows that are not `held`.
    pub fn new(column: &Column, held: &[bool]) -> Self {
        let number = |(&value, &is_held): (&f64, &bool)| (is_held && !value.is_nan()).then_some(value);
        let texts = |labels: &Texts| {
            Vec::from_iter((0..held.len()).map(|row| if held[row] { labels.get(row) } else { "" }.to_owned()))
        };
        let mut stored = Self {
            name: column.name.clone(),
            label: column.label.clone(),
            other_names: column.other_names.clone(),
            content: column.content,
            unit: column.unit.clone(),
            is_fraction: column.is_fraction,
            is_nominal: column.is_nominal,
            numbers: column.numbers().map(|numbers| numbers.iter().zip(held).map(number).collect()),
            labels: column.labels.as_ref().map(texts),
            value_labels: BTreeMap::new(),
            options: column.options.clone(),
        };
        if column.has_value_labels() {
            let labelled = |code: String| column.value_labels.get(&code).map(|label| (code, label.clone()));
            stored.value_labels = (0..held.len()).map(|row| stored.cell(row)).filter_map(labelled).collect();
        }
        stored
    }

    /// Empty where the value is missing.
    pub fn cell(&self, row: usize) -> String {
        let number = || self.numbers.as_ref()?[row].map(|value| value.to_string());
        self.labels.as_ref().map(|labels| labels[row].clone()).or_else(number).unwrap_or_default()
    }

    /// Whether it has numbers or labels, and one of each for every row.
    pub fn has_rows(&self, rows: usize) -> bool {
        let lengths = [self.numbers.as_ref().map(Vec::len), self.labels.as_ref().map(Vec::len)];
        lengths != [None; 2] && lengths.into_iter().flatten().all(|length| length == rows)
    }

    /// `answers` are added to the options under which it was read.
    pub fn into_column(self, answers: ColumnOptions) -> Column {
        let missing = match (&self.numbers, &self.labels) {
            (Some(numbers), _) => numbers.iter().filter(|value| value.is_none()).count(),
            (None, labels) => labels.iter().flatten().filter(|text| text.is_empty()).count(),
        };
        let texts = |labels: Vec<String>| {
            let mut texts = Texts::default();
            labels.iter().for_each(|text| texts.push(text));
            texts
        };
        Column {
            name: self.name,
            label: self.label,
            other_names: self.other_names,
            content: self.content,
            unit: self.unit,
            is_fraction: self.is_fraction,
            is_nominal: self.is_nominal,
            is_row_names: false,
            numbers: self.numbers.map(|own| own.into_iter().map(|value| value.unwrap_or(f64::NAN)).collect()),
            labels: self.labels.map(texts),
            value_labels: self.value_labels.into_iter().collect(),
            missing,
            options: self.options.into_iter().chain(answers).collect(),
            guesses: ColumnOptions::new(),
        }
    }
}
