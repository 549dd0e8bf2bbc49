//! Builds a column as numbers or as text, and says what did not fit.

use super::evidence::Evidence;
use super::raw::RawColumn;
use super::spellings::truth;
use super::typed::{Column, Content};
use super::{content, decimal, labels, strays, suspects, units, value_labels};
use crate::table::cell;
use crate::table::description::Storage;
use crate::table::findings::{Bearing, Findings, counted, quoted};
use crate::table::grid::Stored;
use crate::table::number::{self, DecimalMark};
use crate::table::options::{self, ColumnOptions, GUESSED};

/// What every column has, whatever it holds.
fn empty(raw: &RawColumn, content: Content, guessed: &str) -> Column {
    Column {
        name: raw.named.name.clone(),
        label: raw.named.description.label.clone(),
        other_names: raw.named.other_names.clone(),
        content,
        unit: None,
        is_fraction: false,
        is_nominal: raw.named.description.is_nominal,
        is_row_names: raw.named.is_row_names,
        numbers: None,
        labels: None,
        value_labels: value_labels::in_use(raw),
        missing: 0,
        options: raw.options.clone(),
        guesses: ColumnOptions::from([(GUESSED.into(), guessed.into())]),
    }
}

/// Reads a column as numbers, and asks about the cells that may not be.
pub fn as_numbers(
    raw: &RawColumn,
    mut evidence: Evidence,
    mark: DecimalMark,
    findings: &mut Findings,
) -> Column {
    let mut numbers = std::mem::take(&mut evidence.with_point);
    let is_plain = evidence.numbers == evidence.present && evidence.only_comma == 0 && raw.codes.is_empty();
    let strays = if is_plain && mark == DecimalMark::Point {
        Vec::new()
    } else {
        convert(raw, &evidence, mark, &mut numbers)
    };
    let mut column = empty(raw, content::of_numbers(raw, &numbers), decimal::name(mark));
    if !value_labels::ask_about_unlabelled(raw, &numbers, findings) {
        suspects::ask(raw, &numbers, findings);
    }
    strays::settle(raw, &strays, mark, &mut numbers, findings);
    if numbers.iter().any(|value| value.is_nan()) {
        point_out_failed_formulas(raw, findings);
    }
    if let Some(factor) = raw.option("factor").and_then(options::factor) {
        numbers.iter_mut().for_each(|value| *value = (*value * factor).clamp(f64::MIN, f64::MAX));
    }
    if raw.spellings.brackets {
        column.guesses.insert("brackets".into(), "negative".into());
    }
    // As groups, "3+", "5 mg" and TRUE are labels like any other. But TRUE beside 1 is the same label.
    let has_words = if raw.spellings.truths {
        raw.cells().all(|text| truth(text).is_some() || number::parse(text).is_none())
    } else {
        !strays.is_empty() || !evidence.units.is_empty()
    };
    let has_codes = raw.option("labels") != Some("numbers") && labels::are_lost_as_floats(raw);
    column.labels = (has_words || has_codes).then(|| labels::of(raw));
    if let Some(labels) = column.labels.as_ref().filter(|_| has_codes) {
        labels::ask_about_padding(raw, labels, findings);
    }
    column.unit = units::of(raw, &evidence, findings);
    column.is_fraction = column.unit.is_none()
        && ["percents", "factor", "units"].iter().all(|setting| raw.option(setting).is_none())
        && raw.has_percent_format();
    column.missing = numbers.iter().filter(|value| value.is_nan()).count();
    column.numbers = Some(numbers);
    column
}

/// Says why cells are missing that do not look empty in a spreadsheet.
fn point_out_failed_formulas(raw: &RawColumn, findings: &mut Findings) {
    let name = &raw.named.name;
    let uncalculated = raw.stored().enumerate().filter(|&(_, stored)| stored == Stored::Uncalculated);
    let rows: Vec<usize> = uncalculated.map(|(row, _)| row).collect();
    if !rows.is_empty() && raw.option("formulas").is_none() {
        let cause = format!(
            "{} has a formula with no saved result in {}. Open the file in a spreadsheet, recalculate, and save it.",
            quoted(name),
            raw.places(&rows)
        );
        findings
            .refuse(cause)
            .about(name, Bearing::AnyUse)
            .at(rows)
            .silenced_by(&raw.key("formulas"), "missing");
    }
    let mut errors = raw.cells().filter(|text| cell::is_error(text));
    if let Some(first) = errors.next().filter(|_| raw.kind != Some("exact")) {
        let errors = counted(1 + errors.count(), "spreadsheet error");
        findings
            .note(format!("{} has {errors}, such as {}, taken as missing.", quoted(name), quoted(first)))
            .about(name);
    }
}

/// Fills `numbers`, and returns the rows whose cells are neither numbers nor missing.
fn convert(raw: &RawColumn, evidence: &Evidence, mark: DecimalMark, numbers: &mut [f64]) -> Vec<usize> {
    let word = evidence.usual_word();
    let fits =
        |unit: &str| word.map_or_else(|| unit.is_empty() || number::is_sign(unit), |word| word == unit);
    let mut strays = Vec::new();
    for (row, ((text, number), value)) in raw.parsed().zip(numbers).enumerate() {
        *value = number.filter(|number| fits(number.unit)).map_or(f64::NAN, |number| number.with(mark));
        if raw.codes.has(text, number) || raw.codes.has_value(*value) {
            *value = f64::NAN;
        } else if value.is_nan() && !raw.is_missing(text) {
            strays.push(row);
        }
    }
    strays
}

/// Reads a column as text, and points it out if it was nearly numbers.
/// `marks_missing_numbers` says whether the file's numeric columns have a word for missing.
pub fn as_text(
    raw: &RawColumn,
    evidence: &Evidence,
    marks_missing_numbers: &dyn Fn(&str) -> bool,
    findings: &mut Findings,
) -> Column {
    let (name, labels) = (&raw.named.name, labels::of(raw));
    let mut column = empty(raw, content::of_text(raw, &labels), "text");
    column.missing = (0..labels.len()).filter(|&row| labels.get(row).is_empty()).count();
    let is_number =
        |text: &str| raw.is_missing(text) || number::parse(text).is_some_and(|number| number.unit.is_empty());
    let with_units: usize = evidence.units.iter().map(|&(_, count)| count).sum();
    let is_stored_text =
        raw.named.description.storage == Some(Storage::Text) && column.value_labels.is_empty();
    let why_text =
        if column.content == Content::Text && (evidence.numbers + with_units) * 10 > evidence.present {
            let others: Vec<_> = (0..labels.len()).filter(|&row| !is_number(raw.cell(row))).collect();
            Some(format!(
                "was read as text, as most of its cells are not plain numbers: {}",
                strays::examples(raw, &others)
            ))
        } else {
            (is_stored_text && column.missing < labels.len() && raw.cells().all(is_number))
                .then(|| "holds numbers, but the file stores it as text".into())
        };
    if let Some(why) = why_text {
        let note = findings.note(format!("{} {why}.", quoted(name))).about(name);
        note.fix("Read the column as numbers", &raw.key("kind"), "number");
    }
    if column.missing > 0 {
        point_out_failed_formulas(raw, findings);
        labels::ask_about_markers(raw, &labels, marks_missing_numbers, findings);
    }
    if column.missing == labels.len() {
        findings.note(format!("{} has no values.", quoted(name))).about(name);
    }
    column.labels = Some(labels);
    column.point_out_merged_labels(findings);
    column
}
