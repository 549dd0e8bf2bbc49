//! Builds a column as numbers or as text, and says what did not fit.

use super::content::{self, Content};
use super::evidence::Evidence;
use super::raw::RawColumn;
use super::suspects;
use super::typed::Column;
use crate::table::cell;
use crate::table::findings::{Findings, counted, listed, quoted};
use crate::table::grid::{Grid, Texts};
use crate::table::layout::Layout;
use crate::table::number::{self, DecimalMark};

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
    let content = if raw.kind.is_some() { Content::Measurement } else { content::of_numbers(raw, &numbers) };
    if content == Content::Measurement {
        suspects::point_out_likely(raw, &numbers, findings);
    }
    Column {
        name: name.clone(),
        label: None,
        content,
        format_1_measurement: content == Content::Measurement,
        missing: numbers.iter().filter(|value| value.is_nan()).count(),
        numbers: Some(numbers),
        // As groups, "3+" and "5 mg" are labels like any other.
        labels: (!strays.is_empty() || !evidence.units.is_empty()).then(|| labels(raw)),
        exact: false,
        declared_missing: raw.codes.own.into(),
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
        } else if value.is_nan() && !cell::is_missing(text) {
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

pub fn as_text(raw: &RawColumn, evidence: &Evidence, findings: &mut Findings) -> Column {
    let labels = labels(raw);
    let name = &raw.named.name;
    let content = content::of_text(raw, &labels);
    let with_units: usize = evidence.units.iter().map(|&(_, count)| count).sum();
    if content == Content::Text && (evidence.numbers + with_units) * 10 > evidence.present {
        let is_stray = |&row: &usize| {
            let text = raw.grid.row(row).cell(raw.named.index);
            !cell::is_missing(text) && number::parse(text).is_none_or(|number| !number.unit.is_empty())
        };
        let strays: Vec<_> = raw.layout.rows.iter().copied().filter(is_stray).collect();
        let cells = cells_by_place(raw, &strays);
        let text = format!(
            "{} was read as text, as most of its cells are not plain numbers: {cells}.",
            quoted(name)
        );
        findings.note(text).about(name).fix("Read the column as numbers", &raw.key("kind"), "number");
    }
    let column = Column {
        name: name.clone(),
        label: None,
        content,
        format_1_measurement: false,
        numbers: None,
        missing: (0..labels.len()).filter(|&row| labels.get(row).is_empty()).count(),
        labels: Some(labels),
        exact: raw.kind == Some("exact"),
        declared_missing: raw.codes.own.into(),
    };
    if column.missing == raw.layout.rows.len() {
        findings.note(format!("{} has no values.", quoted(name))).about(name);
    }
    column.point_out_merged_labels(&raw.key("kind"), findings);
    column
}

fn labels(raw: &RawColumn) -> Texts {
    // Beside "+", a dash is a test's result.
    let keeps_dashes = raw.cells().any(|text| text == "+");
    let is_missing = |text: &str| match raw.kind {
        Some("exact") => false,
        _ => cell::is_missing(text) && !(keeps_dashes && cell::is_dash(text)),
    };
    let is_declared = |text| !raw.codes.is_empty() && raw.codes.has(text, number::parse(text));
    let mut labels = Texts::default();
    for text in raw.cells() {
        labels.push(if is_missing(text) || is_declared(text) { "" } else { text });
    }
    labels
}

/// A last row of sums needs no label to be one.
pub fn point_out_sums(grid: &Grid, layout: &Layout, columns: &[Column], findings: &mut Findings) {
    let is_sum = |numbers: &[f64]| {
        let (&last, above) = numbers.split_last().filter(|(last, _)| !last.is_nan())?;
        let terms = || above.iter().filter(|value| value.abs() > 0.0);
        Some((terms().sum::<f64>() - last).abs() < 1e-4 * last.abs() && terms().count() > 3)
    };
    let measured = columns.iter().filter(|column| column.content == Content::Measurement);
    let sums: Vec<bool> = measured.filter_map(|column| is_sum(column.numbers()?)).collect();
    if sums.contains(&true) && sums.iter().filter(|&&is_sum| is_sum).count() * 2 >= sums.len() {
        let place = grid.places(&layout.rows[layout.rows.len() - 1..]);
        let text = format!("The numbers on {place} are the sums of those above, but were read as data.");
        findings.warn(text).fix("Leave out that row", "footer", &(layout.footer + 1).to_string());
    }
}
