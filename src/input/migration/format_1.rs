//! The defaults of the release that wrote format 1. Its files do not record them, so nothing here may change.

use crate::input::columns::StudyColumns;
use crate::input::grouping::Grouping;
use crate::input::inputs::Inputs;
use crate::input::labels::position;
use crate::settings::{Data, Defaults, Settings};
use crate::table::{Content, ReadOptions, Table};

const REFERENCE_LABELS: [&str; 12] = [
    "control",
    "controls",
    "ctrl",
    "reference",
    "neither",
    "none",
    "no",
    "healthy",
    "placebo",
    "negative",
    "false",
    "0",
];
const LAYOUT_OPTIONS: [&str; 5] = ["skip", "header", "name-rows", "label-rows", "footer"];

/// Reads the files once as that release did, and writes out what it would have chosen.
pub fn write_out_defaults(settings: &mut Settings, inputs_of: &mut dyn FnMut(&Settings) -> Inputs) {
    settings.data.defaults = Defaults::Ask;
    let today = inputs_of(settings);
    let mut trial = settings.clone();
    trial.data.files.iter_mut().for_each(|file| file.options = file.options.as_in_format_1());
    let former = inputs_of(&trial);

    let data = &mut settings.data;
    for (file, readings) in data.files.iter_mut().zip(former.readings.iter().zip(&today.readings)) {
        if let (Some(Ok(former)), Some(today)) = readings {
            keep_reading(&mut file.options, former, today.as_deref().ok());
        }
    }
    let Some(columns) = &former.columns else { return };
    if !data.has_variables() {
        data.variables = variables(columns, data.group_column.as_ref());
    }
    let Some(grouping) = &former.grouping else { return };
    if data.group_column.is_some() || data.reference.is_some() {
        data.reference = reference(grouping, data);
    }
}

/// Sets the options under which today's reader finds the `former` rows and numbers.
fn keep_reading(options: &mut ReadOptions, former: &Table, today: Option<&Table>) {
    if LAYOUT_OPTIONS.iter().any(|key| former.chosen(key) != today.and_then(|today| today.chosen(key))) {
        LAYOUT_OPTIONS.iter().for_each(|key| options.set(key, former.chosen(key).unwrap_or("")));
    }
    let Some(today) = today else { return };
    if today.chosen("summaries").is_some() {
        options.set("summaries", "keep");
    }
    for column in
        today.columns.iter().filter(|column| former.columns.iter().any(|own| own.name == column.name))
    {
        if column.has_bracketed_negatives() {
            options.set(&column.key("brackets"), "missing");
        }
        if column.unit.as_deref() == Some("%")
            && !today.is_text
            && today.doubts.iter().any(|doubt| doubt.as_read.key == column.key("percents"))
        {
            options.set(&column.key("percents"), "stored");
        }
    }
}

/// The first three shared measurements.
fn variables(columns: &StudyColumns, group_column: Option<&String>) -> Vec<String> {
    let group_column = group_column.map(|name| columns.spelled(name));
    let is_measured = |name: &&String| {
        Some(*name) != group_column.as_ref()
            && columns.in_files(name).all(|(_, column)| column.content == Content::Measurement)
    };
    columns.shared.iter().filter(is_measured).take(3).cloned().collect()
}

/// The group with a telling label, or else the last of the largest. If that is left out, the last of the others.
fn reference(grouping: &Grouping, data: &Data) -> Option<String> {
    let (keys, included) = (grouping.keys(), grouping.included(data));
    let by_label = || REFERENCE_LABELS.iter().find_map(|label| position(keys, label));
    let chosen = match &data.reference {
        Some(key) => grouping.labels.find(key),
        None => by_label().or((0..keys.len()).max_by_key(|&group| grouping.sizes[group])),
    };
    let Some(chosen) = chosen else { return data.reference.clone() };
    Some(keys[if included.contains(&chosen) { chosen } else { *included.last()? }].clone())
}
