//! Reads all the columns, since one column may settle how another is spelled.

use super::evidence::Evidence;
use super::missing::{self, Codes};
use super::raw::RawColumn;
use super::spellings::Spellings;
use super::typed::{Column, Content};
use super::{build, confirm, decimal, value_labels};
use crate::table::description::Storage;
use crate::table::findings::{Findings, ReadError};
use crate::table::grid::Grid;
use crate::table::layout::TableLayout;
use crate::table::options::ReadOptions;

/// Reads every column of the layout, and reports the share that is done.
pub fn read_all(
    grid: &Grid,
    layout: &TableLayout,
    options: &ReadOptions,
    findings: &mut Findings,
    progress: &mut dyn FnMut(f64),
) -> Result<Vec<Column>, ReadError> {
    let count = layout.columns.len();
    let by_column = options.by_column(count, |name| layout.position(name))?;
    let everywhere = options.get("missing").unwrap_or("");
    let mut steps = 0;
    let mut step = || {
        steps += 1;
        progress(f64::from(steps) / (2 * count) as f64);
    };

    let (mut raws, mut examined) = (Vec::new(), Vec::new());
    for (named, own) in layout.columns.iter().zip(&by_column) {
        let (option, labels) =
            (|setting| own.get(setting).map(String::as_str), &named.description.value_labels);
        let mut raw = RawColumn {
            grid,
            layout,
            named,
            kind: option("kind"),
            options: own,
            codes: Codes::new(option("missing").into_iter().chain([everywhere]), labels),
            real: Codes::new(option("real"), labels),
            spellings: Spellings::default(),
            is_format_1: options.is_format_1(),
        };
        let is_stored_text = matches!(named.description.storage, Some(Storage::Text | Storage::Date));
        if raw.kind.is_none() && (is_stored_text || value_labels::cover(&raw)) {
            raw.kind = Some("text");
        }
        let mut evidence = Evidence::of(&raw);
        if !raw.is_format_1 {
            raw.spellings = confirm::spellings(&raw, &evidence, findings);
        }
        if raw.spellings != Spellings::default() {
            evidence = Evidence::of(&raw);
        }
        raws.push((evidence.is_numeric(&raw), raw));
        examined.push(evidence);
        step();
    }
    let numeric = examined.iter().zip(&raws).filter(|(_, (is_numeric, _))| *is_numeric);
    let convention = decimal::DecimalConvention::of(numeric.map(|(evidence, _)| evidence), grid, options);
    let marks_missing_numbers =
        |word: &str| raws.iter().any(|(is_numeric, raw)| *is_numeric && raw.cells().any(|text| text == word));
    let mut columns = Vec::new();
    let mut marks = Vec::new();
    for (evidence, (is_numeric, raw)) in examined.into_iter().zip(&raws) {
        let mark = is_numeric.then(|| convention.mark_for(&evidence, raw, findings));
        marks.extend(mark.filter(|_| evidence.has_marks()));
        columns.push(match mark {
            Some(mark) => build::as_numbers(raw, evidence, mark, findings),
            None => build::as_text(raw, &evidence, &marks_missing_numbers, findings),
        });
        step();
    }
    if layout.is_free_form {
        convention.report(&marks, findings);
    }
    findings.choice("missing", missing::LABEL, everywhere, &[]);
    keep_usable_defaults(&mut columns);
    Ok(columns)
}

/// In a table with no other measurements, a few whole numbers are scores, and not codes.
fn keep_usable_defaults(columns: &mut [Column]) {
    if columns.iter().all(|column| column.content != Content::Measurement) {
        for column in columns.iter_mut().filter(|column| column.content == Content::Code) {
            column.content = Content::Measurement;
        }
    }
}
