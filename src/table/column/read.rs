//! Reads all the columns, since one column may settle how another is spelled.

use super::content::Content;
use super::evidence::Evidence;
use super::missing::{self, MissingCodes};
use super::raw::RawColumn;
use super::spellings::Spellings;
use super::typed::Column;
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
    let by_column = |setting| options.by_column(setting, count, |name| layout.position(name));
    let (kinds, declared) = (by_column("kind")?, by_column("missing")?);
    let (brackets, percents) = (by_column("brackets")?, by_column("percents")?);
    let everywhere = options.get("missing").unwrap_or("");
    let mut steps = 0;
    let mut step = || {
        steps += 1;
        progress(f64::from(steps) / (2 * count) as f64);
    };

    let mut examined = Vec::new();
    for (index, named) in layout.columns.iter().enumerate() {
        let codes =
            MissingCodes::new(everywhere, declared[index].unwrap_or(""), &named.description.value_labels);
        let mut raw =
            RawColumn { grid, layout, named, kind: kinds[index], codes, spellings: Spellings::default() };
        let is_stored_text = matches!(named.description.storage, Some(Storage::Text | Storage::Date));
        if raw.kind.is_none() && (is_stored_text || value_labels::cover(&raw)) {
            raw.kind = Some("text");
        }
        let mut evidence = Evidence::of(&raw);
        raw.spellings = confirm::spellings(&raw, &evidence, brackets[index], percents[index], findings);
        if raw.spellings != Spellings::default() {
            evidence = Evidence::of(&raw);
        }
        examined.push((evidence, raw));
        step();
    }
    let numeric = examined.iter().filter(|(evidence, raw)| evidence.is_numeric(raw));
    let convention = decimal::DecimalConvention::of(numeric.map(|(evidence, _)| evidence), grid, options);
    let mut columns = Vec::new();
    let mut marks = Vec::new();
    for (evidence, raw) in examined {
        let mark = evidence.is_numeric(&raw).then(|| convention.mark_for(&evidence, &raw, findings));
        marks.extend(mark.filter(|_| evidence.has_marks()));
        columns.push(match mark {
            Some(mark) => build::as_numbers(&raw, evidence, mark, findings),
            None => build::as_text(&raw, &evidence, findings),
        });
        step();
    }
    if layout.footer.is_some() {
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
