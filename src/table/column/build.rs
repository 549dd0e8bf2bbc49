//! Builds a column as numbers or as text, and says what did not fit.

use super::content::{self, Content};
use super::evidence::Evidence;
use super::format_1::{self, OldGuess};
use super::raw::RawColumn;
use super::spellings::{Spellings, truth};
use super::typed::Column;
use super::{suspects, value_labels};
use crate::table::cell;
use crate::table::description::Storage;
use crate::table::findings::{Findings, counted, listed, quoted};
use crate::table::grid::{Stored, Texts};
use crate::table::number::{self, DecimalMark};

/// Reads a column as numbers, and points out the cells that are not.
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
    let name = &raw.named.name;
    if !strays.is_empty() {
        let text = format!(
            "{} has {} that could not be read as a number, and so taken as missing: {}.",
            quoted(name),
            counted(strays.len(), "cell"),
            cells_by_place(raw, &strays)
        );
        findings.warn(text).about(name).fix("Read the column as text", &raw.key("kind"), "text");
    }
    point_out_units(raw, &evidence, findings);
    if numbers.iter().any(|value| value.is_nan()) {
        point_out_failed_formulas(raw, findings);
    }
    let content = content::of_numbers(raw, &numbers);
    let was_measurement = format_1::guess(raw, &numbers) == OldGuess::Measurement;
    if was_measurement || content == Content::Measurement {
        suspects::point_out(raw, &numbers, findings);
    }
    // As groups, "3+", "5 mg" and TRUE are labels like any other. But TRUE beside 1 is the same label.
    let has_labels = if raw.spellings.truths {
        raw.cells().all(|text| truth(text).is_some() || number::parse(text).is_none())
    } else {
        !strays.is_empty() || !evidence.units.is_empty()
    };
    let is_respelled = raw.spellings != Spellings::default();
    Column {
        name: name.clone(),
        label: raw.named.description.label.clone(),
        other_names: raw.named.other_names.clone(),
        content,
        format_1_measurement: if is_respelled {
            was_measurement_as_spelled(raw, mark)
        } else {
            was_measurement
        },
        missing: numbers.iter().filter(|value| value.is_nan()).count(),
        numbers: Some(numbers),
        labels: has_labels.then(|| labels(raw)),
        value_labels: value_labels::in_use(raw),
        exact: false,
        declared_missing: raw.codes.own.into(),
    }
}

/// The answer of format 1, which knew none of the column's spellings.
fn was_measurement_as_spelled(raw: &RawColumn, mark: DecimalMark) -> bool {
    let raw = RawColumn { spellings: Spellings::default(), ..raw.clone() };
    let evidence = Evidence::of(&raw);
    let mut numbers = vec![f64::NAN; raw.layout.rows.len()];
    convert(&raw, &evidence, mark, &mut numbers);
    evidence.is_numeric(&raw) && format_1::guess(&raw, &numbers) == OldGuess::Measurement
}

/// Says why cells are missing that do not look empty in a spreadsheet.
fn point_out_failed_formulas(raw: &RawColumn, findings: &mut Findings) {
    let name = &raw.named.name;
    let uncalculated = raw.stored().filter(|&stored| stored == Stored::Uncalculated).count();
    if uncalculated > 0 {
        let text = format!(
            "{} has {} with no saved result, taken as missing. Open the file in a spreadsheet, recalculate, and save it.",
            quoted(name),
            counted(uncalculated, "formula")
        );
        findings.warn(text).about(name);
    }
    let mut errors = raw.cells().filter(|text| cell::is_error(text));
    if let Some(first) = errors.next().filter(|_| raw.kind != Some("exact")) {
        let errors = counted(1 + errors.count(), "spreadsheet error");
        findings
            .note(format!("{} has {errors}, such as {}, taken as missing.", quoted(name), quoted(first)))
            .about(name);
    }
}

/// Fills `numbers`, and returns the grid rows whose cells are neither numbers nor missing.
fn convert(raw: &RawColumn, evidence: &Evidence, mark: DecimalMark, numbers: &mut [f64]) -> Vec<usize> {
    let word = evidence.usual_word();
    let fits =
        |unit: &str| word.map_or_else(|| unit.is_empty() || number::is_sign(unit), |word| word == unit);
    let mut strays = Vec::new();
    for (((text, number), value), &row) in raw.parsed().zip(numbers).zip(&raw.layout.rows) {
        *value = number.filter(|number| fits(number.unit)).map_or(f64::NAN, |number| number.with(mark));
        if raw.codes.has(text, number) || raw.codes.has_value(*value) {
            *value = f64::NAN;
        } else if value.is_nan() && !raw.is_missing(text) {
            strays.push(row);
        }
    }
    strays
}

fn cells_by_place(raw: &RawColumn, rows: &[usize]) -> String {
    let grid = raw.grid;
    let cell = |row| quoted(grid.row(row).cell(raw.named.index));
    listed(rows.iter().map(|&row| format!("{} on {}", cell(row), grid.places(&[row]))))
}

fn point_out_units(raw: &RawColumn, evidence: &Evidence, findings: &mut Findings) {
    let word = evidence.usual_word();
    let is_dropped =
        |&&(unit, _): &&(&str, usize)| word.map_or_else(|| number::is_sign(unit), |word| word == unit);
    let dropped: Vec<_> = evidence.units.iter().filter(is_dropped).collect();
    if let Some(&&(_, count)) = dropped.first() {
        let mixed = word.is_none() && count < evidence.numbers;
        let units = listed(dropped.iter().map(|(unit, _)| quoted(unit)));
        let doubt =
            if mixed { " Not all have the same sign, so check that they are on one scale." } else { "" };
        let name = &raw.named.name;
        let text = format!("The numbers in {} were read as written, without {units}.{doubt}", quoted(name));
        findings.note(text).warn_if(mixed).about(name);
    }
}

/// Reads a column as text, and points it out if it was nearly numbers.
pub fn as_text(raw: &RawColumn, evidence: &Evidence, findings: &mut Findings) -> Column {
    let labels = labels(raw);
    let name = &raw.named.name;
    let content = content::of_text(raw, &labels);
    let with_units: usize = evidence.units.iter().map(|&(_, count)| count).sum();
    if content == Content::Text && (evidence.numbers + with_units) * 10 > evidence.present {
        let is_stray = |&row: &usize| {
            let text = raw.grid.row(row).cell(raw.named.index);
            !raw.is_missing(text) && number::parse(text).is_none_or(|number| !number.unit.is_empty())
        };
        let strays: Vec<_> = raw.layout.rows.iter().copied().filter(is_stray).collect();
        let cells =
            if strays.is_empty() { String::new() } else { format!(": {}", cells_by_place(raw, &strays)) };
        let text =
            format!("{} was read as text, as most of its cells are not plain numbers{cells}.", quoted(name));
        findings.note(text).about(name).fix("Read the column as numbers", &raw.key("kind"), "number");
    }
    let column = Column {
        name: name.clone(),
        label: raw.named.description.label.clone(),
        other_names: raw.named.other_names.clone(),
        content,
        format_1_measurement: false,
        value_labels: value_labels::in_use(raw),
        numbers: None,
        missing: (0..labels.len()).filter(|&row| labels.get(row).is_empty()).count(),
        labels: Some(labels),
        exact: raw.kind == Some("exact"),
        declared_missing: raw.codes.own.into(),
    };
    let is_stored_text =
        raw.named.description.storage == Some(Storage::Text) && column.value_labels.is_empty();
    let is_number =
        |text: &str| raw.is_missing(text) || number::parse(text).is_some_and(|number| number.unit.is_empty());
    if is_stored_text && column.missing < raw.layout.rows.len() && raw.cells().all(is_number) {
        let text = format!("{} holds numbers, but the file stores it as text.", quoted(name));
        findings.note(text).about(name).fix("Read the column as numbers", &raw.key("kind"), "number");
    }
    if column.missing > 0 {
        point_out_failed_formulas(raw, findings);
    }
    if column.missing == raw.layout.rows.len() {
        findings.note(format!("{} has no values.", quoted(name))).about(name);
    }
    column.point_out_merged_labels(&raw.key("kind"), findings);
    column
}

fn labels(raw: &RawColumn) -> Texts {
    // Beside "+", "++" or "2+", a dash is a test's result. Beside plain numbers, "3+" is a count.
    let is_plus = |text: &str| text.bytes().all(|sign| b"+-/()".contains(&sign)) && text.contains('+');
    let is_grade = |text: &str| matches!(text.as_bytes(), [b'1'..=b'4', b'+']);
    let keeps_dashes = raw.cells().any(is_plus)
        || raw.cells().any(is_grade) && raw.cells().all(|text| number::parse(text).is_none());
    let described = &raw.named.description.value_labels;
    let is_missing = |text: &str| match raw.kind {
        Some("exact") => false,
        _ => {
            raw.is_missing(text)
                && !(keeps_dashes && (cell::is_dash(text) || text == "--"))
                && !described.iter().any(|(code, _)| code == text)
        }
    };
    let is_declared = |text| !raw.codes.is_empty() && raw.codes.has(text, number::parse(text));
    let mut labels = Texts::default();
    for text in raw.cells() {
        labels.push(if is_missing(text) || is_declared(text) { "" } else { text });
    }
    labels
}
