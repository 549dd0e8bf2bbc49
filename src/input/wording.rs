//! What a reader calls the columns and the groups. Messages about a file, and what must be typed, keep the names.

use super::formula::{FormulaSource, StudySource, reworded};
use super::grouping::group_name_by;
use super::inputs::Inputs;
use crate::settings::{CONTROLS, Settings};

/// The user's label for a column, or else a short one that its file holds, or else its name.
pub fn column_label<'a>(settings: &'a Settings, inputs: &'a Inputs, name: &'a str) -> &'a str {
    let stored = inputs.columns.as_ref().and_then(|columns| columns.short_label(name));
    settings.view.labels.get(name).map(String::as_str).or(stored).unwrap_or(name)
}

/// For a menu of columns: "case: Infertile", or the name alone where there is no label.
pub fn name_and_label(settings: &Settings, inputs: &Inputs, name: &str) -> String {
    match column_label(settings, inputs, name) {
        label if label == name => name.into(),
        label => format!("{name}: {label}"),
    }
}

/// None where each file is a group.
pub fn group_column_label<'a>(settings: &'a Settings, inputs: &'a Inputs) -> Option<&'a str> {
    settings.data.group_column.as_ref().map(|name| column_label(settings, inputs, name))
}

pub fn group_in_prose(settings: &Settings, inputs: &Inputs, key: &str) -> String {
    group_name_by(key, &settings.data, group_column_label(settings, inputs))
}

/// The same on a card, where a bare "yes" says nothing without its column.
pub fn group_label(settings: &Settings, inputs: &Inputs, key: &str) -> String {
    let is_bare = ["yes", "no", "y", "n", "true", "false"].contains(&&*key.to_lowercase());
    let (data, groups) = (&inputs.data, inputs.sample.as_ref().map_or(&[][..], |sample| &sample.groups));
    let is_code = is_bare || key.parse::<f64>().is_ok();
    match (group_column_label(settings, inputs), groups) {
        _ if settings.data.names.contains_key(key) => group_in_prose(settings, inputs, key),
        // The set-up has asked who is a case.
        (Some(_), [cases, _]) if is_code && !data.exposures.is_empty() => {
            if cases.key == key { "Cases" } else { CONTROLS }.into()
        }
        (Some(column), _) if is_bare => format!("{column} = {key}"),
        _ => group_in_prose(settings, inputs, key),
    }
}

/// The conditions that rows must meet, with each column's label. Empty when all rows are kept.
pub fn rows_kept(settings: &Settings, inputs: &Inputs) -> String {
    let keep = &settings.data.keep;
    let Some(columns) = inputs.columns.as_ref().filter(|_| !keep.is_empty()) else { return keep.clone() };
    let source = StudySource::new(columns);
    reworded(keep, &source, |column| column_label(settings, inputs, &source.names()[column]).into())
}
