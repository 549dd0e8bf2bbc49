//! `tiltlab read`.

use std::path::Path;

use serde_json::json;

use super::files::load;
use crate::export::tables::{self, printable};
use crate::input::read_file::NumberSummary;
use crate::report::{Cell, ResultTable};
use crate::table::{self, Column, Fix, ReadDoubt, ReadOptions};
use crate::text::counted;

fn mean(column: &Column) -> Option<f64> {
    Some(NumberSummary::of(column.numbers()?)?.mean)
}

fn kind(column: &Column) -> &'static str {
    if column.numbers().is_some() { "number" } else { "text" }
}

/// A name that fits in a table on a terminal.
fn shortened(name: &str) -> String {
    const LONGEST: usize = 80;
    match name.char_indices().nth(LONGEST) {
        Some((end, _)) => format!("{}…", &name[..end]),
        None => name.into(),
    }
}

fn with_fixes(text: String, fixes: &[Fix]) -> String {
    fixes.iter().fold(text, |text, fix| format!("{text} [{}: --read {}={}]", fix.label, fix.key, fix.value))
}

/// The table shows a provisional reading, which `fit` would not go on with.
fn doubt_note(doubt: &ReadDoubt) -> String {
    let text = match &doubt.question {
        Some(question) => format!("In doubt: {} {question}", doubt.evidence),
        None => format!("Unusable: {}", doubt.evidence),
    };
    with_fixes(text, &doubt.answers)
}

/// What `tiltlab read` prints. An error lists the flags that might mend it.
pub fn describe(path: &Path, options: &ReadOptions, as_json: bool) -> Result<Vec<u8>, String> {
    let table = table::read(&path.display().to_string(), &load(path)?, options, &mut |_| {})
        .map_err(|error| with_fixes(error.message, &error.fixes))?;
    let notes = Vec::from_iter(
        table.doubts.iter().map(doubt_note).chain(table.notes.iter().map(|note| note.text.clone())),
    );
    if as_json {
        let column = |column: &Column| {
            let mut entry = json!({ "name": column.name, "kind": kind(column), "missing": column.missing() });
            if let Some(label) = &column.label {
                entry["label"] = json!(label);
            }
            if let Some(unit) = &column.unit {
                entry["unit"] = json!(unit);
            }
            if column.numbers().is_some() {
                entry["mean"] = json!(mean(column));
            }
            entry
        };
        let columns: Vec<_> = table.columns.iter().map(column).collect();
        return Ok(format!("{}\n", json!({ "rows": table.rows, "notes": notes, "columns": columns })).into());
    }
    let mut sheet = ResultTable::new(["Column", "Kind", "Missing", "Mean"]);
    for column in &table.columns {
        let mean = mean(column).map(|mean| Cell::number(mean, 8)).unwrap_or_default();
        sheet.row([
            shortened(&column.name).as_str().into(),
            kind(column).into(),
            Cell::count(column.missing()),
            mean,
        ]);
    }
    let notes: String = notes.into_iter().map(|note| format!("{}\n", printable(&note))).collect();
    Ok(format!("{}\n{}{notes}", counted(table.rows, "row"), tables::text(&sheet)).into())
}
