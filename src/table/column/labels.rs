//! A column's cells as labels, and the doubts that only labels raise.

use std::collections::HashMap;

use super::raw::RawColumn;
use crate::table::cell;
use crate::table::findings::{Bearing, Findings, listed, quoted};
use crate::table::grid::Texts;
use crate::table::number;

/// A float holds every whole number of this many digits.
const EXACT_DIGITS: usize = 15;
/// More labels than this are not those of a category.
const MOST_LABELS: usize = 100;

/// The cells, with the missing ones emptied.
pub fn of(raw: &RawColumn) -> Texts {
    // Beside "+", "++" or "2+", a dash is a test's result. Beside plain numbers, "3+" is a count.
    let is_plus = |text: &str| text.bytes().all(|sign| b"+-/()".contains(&sign)) && text.contains('+');
    let is_grade = |text: &str| matches!(text.as_bytes(), [b'1'..=b'4', b'+']);
    let keeps_dashes = raw.cells().any(is_plus)
        || raw.cells().any(is_grade) && raw.cells().all(|text| number::parse(text).is_none());
    let described = &raw.named.description.value_labels;
    let is_missing = |text: &str| {
        raw.kind != Some("exact")
            && raw.is_missing(text)
            && !(keeps_dashes && (cell::is_dash(text) || text == "--"))
            && !described.iter().any(|(code, _)| code == text)
            && !raw.real.has(text, None)
    };
    let is_declared = |text| !raw.codes.is_empty() && raw.codes.has(text, number::parse(text));
    let mut labels = Texts::default();
    for text in raw.cells() {
        labels.push(if is_missing(text) || is_declared(text) { "" } else { text });
    }
    labels
}

/// The digits that matter in a whole number such as 007 or 7.0. None for any other text.
pub fn whole_number(text: &str) -> Option<&str> {
    let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
    let is_whole =
        whole.bytes().all(|byte| byte.is_ascii_digit()) && fraction.bytes().all(|byte| byte == b'0');
    let start = whole.find(|digit| digit != '0').or(whole.len().checked_sub(1))?;
    is_whole.then(|| &whole[start..])
}

/// Whether a float would lose part of some number's spelling that could tell it from another: a leading zero,
/// a digit of a long id, or the last zero of 1.10 where others have fewer decimals.
pub fn are_lost_as_floats(raw: &RawColumn) -> bool {
    let (mut fewest_places, mut padded_places) = (usize::MAX, 0);
    for text in raw.cells().map(str::as_bytes).filter(|text| text.first().is_some_and(u8::is_ascii_digit)) {
        let whole = text.iter().take_while(|byte| byte.is_ascii_digit()).count();
        if whole > EXACT_DIGITS || whole > 1 && text[0] == b'0' {
            return true;
        }
        let places = text.len().saturating_sub(whole + 1);
        fewest_places = fewest_places.min(places);
        if text.ends_with(b"0") {
            padded_places = padded_places.max(places);
        }
    }
    padded_places > fewest_places
}

/// Asks about whole numbers that are written in two ways, such as 7 and 007.
pub fn ask_about_padding(raw: &RawColumn, labels: &Texts, findings: &mut Findings) {
    let mut spellings = HashMap::new();
    let mut clash = None;
    for text in (0..labels.len()).map(|row| labels.get(row)).filter(|text| !text.is_empty()) {
        // Beside fractions, as in 250.0 and 250.00, the digits after the point are part of a code.
        let Some(digits) = whole_number(text.trim_start_matches(['-', '+'])) else { return };
        let is_negative = text.starts_with('-') && digits != "0";
        let first = *spellings.entry((is_negative, digits)).or_insert(text);
        clash = clash.or((first != text).then_some([first, text]));
    }
    if let Some([first, second]) = clash.filter(|_| raw.option("labels").is_none()) {
        let (name, key) = (&raw.named.name, raw.key("labels"));
        findings
            .ask(
                format!("{} has both {} and {}.", quoted(name), quoted(first), quoted(second)),
                "Is a number the same code however it is written?",
            )
            .about(name, Bearing::Labels)
            .answer_as_read("The same code", &key, "numbers")
            .answer("Different codes", &key, "spelled");
    }
}

/// Asks about a word for missing that is written as the labels are: NA beside EU, or null beside present.
/// `is_confirmed` says whether the file uses a word for its missing numbers too.
pub fn ask_about_markers(
    raw: &RawColumn,
    labels: &Texts,
    is_confirmed: &dyn Fn(&str) -> bool,
    findings: &mut Findings,
) {
    let is_marker = |&row: &usize| {
        let text = raw.cell(row);
        labels.get(row).is_empty()
            && !text.is_empty()
            && text.bytes().all(|byte| byte.is_ascii_alphabetic())
            && !raw.codes.has(text, None)
    };
    let rows: Vec<usize> = (0..labels.len()).filter(is_marker).collect();
    let Some(marker) = rows.first().map(|&row| raw.cell(row)) else { return };
    let mut others: Vec<&str> = Vec::new();
    for text in (0..labels.len()).map(|row| labels.get(row)).filter(|text| !text.is_empty()) {
        if !others.contains(&text) {
            others.push(text);
        }
        if others.len() > MOST_LABELS {
            return;
        }
    }
    let shape = |text: &str| (text.starts_with(char::is_uppercase), text.contains(char::is_lowercase));
    let is_word = marker.len() > 3;
    let is_like = |other: &&str| {
        if is_word {
            shape(other) == shape(marker) || marker.contains(char::is_lowercase)
        } else {
            shape(other) == shape(marker) && other.len() == marker.len()
        }
    };
    if others.is_empty() || !others.iter().all(is_like) || is_word && is_confirmed(marker) {
        return;
    }
    let (name, others) = (&raw.named.name, listed(others.into_iter().map(quoted)));
    findings
        .ask(
            format!("{} has {} in {}, beside {others}.", quoted(name), quoted(marker), raw.places(&rows)),
            "Is that a label, or a missing value?",
        )
        .about(name, Bearing::AnyUse)
        .at(rows)
        .answer("A label like the others", &raw.key("real"), marker)
        .answer_as_read("A missing value", &raw.key("missing"), marker);
}
