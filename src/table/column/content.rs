//! Tells measurements from identifiers and dates, which are poor defaults for a model.

use serde::{Deserialize, Serialize};

use super::raw::RawColumn;
use crate::table::cell;
use crate::table::grid::Texts;
use crate::table::key::match_key;

const SAMPLE_ROWS: usize = 200;
/// Names of identifiers, alone or followed by one of `NUMBERED`.
const IDENTIFIED: [&str; 14] = [
    "",
    "seqn",
    "subject",
    "patient",
    "participant",
    "respondent",
    "record",
    "case",
    "sample",
    "row",
    "obs",
    "index",
    "serial",
    "zip",
];
const NUMBERED: [&str; 8] = ["id", "no", "nr", "num", "number", "#", "code", "names"];

/// What a column holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Content {
    Measurement,
    /// Numeric or not: ids, row names and row counters.
    Identifier,
    /// Dates and times. Years, and dates spelled like 20240131, also have numbers.
    Date,
    Text,
}

pub fn of_numbers(raw: &RawColumn, numbers: &[f64]) -> Content {
    let present = || numbers.iter().filter(|value| !value.is_nan());
    let words = words(&raw.named.name);
    let is_named = |names: &[&str]| words.iter().any(|word| names.contains(&word.as_str()));
    let within = |low, high| present().all(|&value| (low..=high).contains(&value));
    if is_named(&["date", "dob", "datetime", "timestamp"]) && within(10_000.0, f64::MAX) {
        return Content::Date;
    }
    if present().any(|value| value.fract() != 0.0) {
        return Content::Measurement;
    }
    let is_first = raw.layout.columns[0].index == raw.named.index;
    let counts_rows = numbers.len() >= 5
        && (numbers[0] == 0.0 || numbers[0] == 1.0)
        && numbers.windows(2).all(|pair| pair[1] == pair[0] + 1.0);
    let zero_padded = || {
        let is_padded = |text: &str| text.len() > 3 && text.starts_with('0') && text.parse::<u64>().is_ok();
        raw.cells().take(SAMPLE_ROWS).any(is_padded)
    };
    // A 0/1 column named "case" or "patient" is a group, not an identifier.
    let is_binary = numbers.len() > 2 && within(0.0, 2.0) && !is_named(&["id"]);
    if names_identifier(raw) && !is_binary || is_first && counts_rows || zero_padded() {
        Content::Identifier
    } else if is_named(&["year", "yr"]) && within(1800.0, 2200.0) {
        Content::Date
    } else {
        Content::Measurement
    }
}

pub fn of_text(raw: &RawColumn, labels: &Texts) -> Content {
    let present = (0..labels.len()).map(|row| labels.get(row)).filter(|text| !text.is_empty());
    let mut sample: Vec<_> = present.take(SAMPLE_ROWS).collect();
    if sample.iter().filter(|text| cell::is_date(text)).count() * 2 > sample.len() {
        return Content::Date;
    }
    let count = sample.len();
    sample.sort_unstable();
    sample.dedup();
    if names_identifier(raw) && sample.len() * 2 > count { Content::Identifier } else { Content::Text }
}

fn names_identifier(raw: &RawColumn) -> bool {
    let name = &raw.named.name;
    let key = match_key(name);
    let stem = NUMBERED.iter().find_map(|ending| key.strip_suffix(ending)).unwrap_or(&key);
    // Alone, "number" is a count, and NO is nitric oxide.
    let is_measured = matches!(key.as_str(), "number" | "num") || name == "NO";
    raw.named.is_row_names
        || IDENTIFIED.contains(&stem) && !is_measured
        || words(name).iter().any(|word| word == "id" || word == "identifier")
}

/// The lower-case words of "patient_id", "Patient ID" or "patientId".
fn words(name: &str) -> Vec<String> {
    let mut spaced = String::new();
    for letter in name.chars() {
        if letter.is_uppercase() && spaced.ends_with(char::is_lowercase) {
            spaced.push(' ');
        }
        spaced.push(letter);
    }
    spaced.split(|c: char| !c.is_alphanumeric()).map(str::to_lowercase).collect()
}
