//! A column's labels, by the names that the tables show and by those in the file.

use std::collections::{BTreeMap, HashMap};

use super::series::{Absence, Series};
use super::text::TextSeries;
use crate::input::labels::{Labels, position};
use crate::text::some_of;

/// Wherever `original` is asked for, it sets the user's new names aside.
pub struct ShownLabels {
    pub in_file: Labels,
    /// One for each label in the file. Merged levels share theirs.
    shown: Vec<String>,
}

impl ShownLabels {
    /// `new_names` go by the label in the file.
    pub fn new(in_file: Labels, new_names: Option<&BTreeMap<String, String>>) -> Self {
        let mut shown = in_file.names.clone();
        for (label, name) in new_names.into_iter().flatten() {
            if let Some(place) = in_file.find(label) {
                shown[place].clone_from(name);
            }
        }
        Self { in_file, shown }
    }

    fn names(&self, original: bool) -> &[String] {
        if original { &self.in_file.names } else { &self.shown }
    }

    /// The names among which `label` is found, and its place there. A shown name stands for all that was
    /// merged into it. Failing that, a label or code of the file stands for its own rows.
    pub fn find(&self, label: &str, original: bool) -> Option<(&[String], usize)> {
        let names = self.names(original);
        let shown = position(names, label).map(|place| (names, place));
        shown.or_else(|| Some((&self.in_file.names[..], self.in_file.find(label)?)))
    }

    /// Whether each row has `label`. None if it is no label of this column.
    pub fn rows_with(&self, label: &str, original: bool) -> Option<Series<bool>> {
        let (names, place) = self.find(label, original)?;
        Some(self.by_label(&Vec::from_iter(names.iter().map(|name| *name == names[place]))))
    }

    /// The whole column, with merged levels as one.
    pub fn text(&self, original: bool) -> TextSeries {
        let (mut labels, mut code_of_name) = (Vec::new(), HashMap::new());
        let codes = Vec::from_iter(self.names(original).iter().map(|name| {
            *code_of_name.entry(name).or_insert_with(|| {
                labels.push(name.clone());
                labels.len() as u32 - 1
            })
        }));
        TextSeries { labels, codes: self.by_label(&codes), ordered: self.in_file.ordered }
    }

    /// The sentences for a `label` that no row of this `column` has.
    pub fn never(&self, column: &str, label: &str, original: bool) -> String {
        let labels = self.text(original).labels;
        let known = if labels.is_empty() { "all missing".into() } else { some_of(labels.iter()) };
        format!("“{column}” is never “{label}”. Its values are {known}.")
    }

    fn by_label<T: Copy>(&self, values: &[T]) -> Series<T> {
        let value = |code: &Option<u32>| code.map(|code| values[code as usize]).ok_or(Absence::MissingInput);
        Series::Rows(self.in_file.codes.iter().map(value).collect())
    }
}
