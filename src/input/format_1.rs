//! The defaults of the program that wrote format 1. Its files do not record them, so nothing here may change.

use super::columns::{StudyColumns, position};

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

/// The first three shared measurements.
pub fn variables(columns: &StudyColumns, group_column: Option<&String>) -> Vec<String> {
    let is_measured = |name: &&String| {
        let mut found = columns.files.iter().map(|file| file.find(name));
        Some(*name) != group_column
            && found.all(|column| column.is_some_and(|column| column.format_1_measurement))
    };
    columns.shared.iter().filter(is_measured).take(3).cloned().collect()
}

/// The group with a telling label, or else the last of the largest.
pub fn reference(keys: &[String], sizes: &[usize]) -> usize {
    let by_label = REFERENCE_LABELS.iter().find_map(|label| position(keys, label));
    by_label.or((0..keys.len()).max_by_key(|&group| sizes[group])).unwrap_or(0)
}
