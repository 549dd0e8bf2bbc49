//! What a numeric column holds, chiefly by its name. `content` improves on this from the values.
//!
//! Saved files of format 1 rely on this step alone for their default variables, so its answers must not change.

use super::raw::RawColumn;
use super::typed::Content;
use crate::table::key::{match_key, words};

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

/// A measurement, an identifier or a date.
pub fn guess(raw: &RawColumn, numbers: &[f64]) -> Content {
    if raw.kind.is_some() {
        return Content::Measurement;
    }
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
    let counts_rows = numbers.len() >= 5
        && (numbers[0] == 0.0 || numbers[0] == 1.0)
        && numbers.windows(2).all(|pair| pair[1] == pair[0] + 1.0);
    let zero_padded = || {
        let is_padded = |text: &str| text.len() > 3 && text.starts_with('0') && text.parse::<u64>().is_ok();
        raw.cells().take(SAMPLE_ROWS).any(is_padded)
    };
    // A 0/1 column named "case" or "patient" is a group, not an identifier.
    let is_binary = numbers.len() > 2 && within(0.0, 2.0) && !is_named(&["id"]);
    if names_identifier(raw) && !is_binary || raw.is_first() && counts_rows || zero_padded() {
        Content::Identifier
    } else if is_named(&["year", "yr"]) && within(1800.0, 2200.0) {
        Content::Date
    } else {
        Content::Measurement
    }
}

pub fn names_identifier(raw: &RawColumn) -> bool {
    let name = &raw.named.name;
    let key = match_key(name);
    let stem = NUMBERED.iter().find_map(|ending| key.strip_suffix(ending)).unwrap_or(&key);
    // Alone, "number" is a count, and NO is nitric oxide.
    let is_measured = matches!(key.as_str(), "number" | "num") || name == "NO";
    raw.named.is_row_names
        || IDENTIFIED.contains(&stem) && !is_measured
        || words(name).iter().any(|word| word == "id" || word == "identifier")
}
