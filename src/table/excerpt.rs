//! Some columns of a table, as they were read. A hand-out holds one in place of each file.

use serde::{Deserialize, Serialize};

use super::column::{Column, StoredColumn};
use super::description::StatedDesign;
use super::findings::{ReadError, brief};
use super::options::ReadOptions;
use super::tabulate::{PREVIEW_ROWS, Table};

const OPENING: &[u8] = br#"{"tiltlab_excerpt_of_rows":"#;
/// A column's options that need its cells as the file spelled them.
const NEED_THE_FILE: [&str; 3] = ["kind:", "missing:", "factor:"];

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Excerpt {
    #[serde(rename = "tiltlab_excerpt_of_rows")]
    rows: usize,
    columns: Vec<StoredColumn>,
    #[serde(default)]
    withheld: Vec<usize>,
}

/// Each column comes with whether to hold its cell in each of the table's `rows`. Some rows are `withheld` by a filter.
pub fn write_excerpt(rows: usize, columns: &[(&Column, &[bool])], withheld: Vec<usize>) -> Vec<u8> {
    let columns = columns.iter().map(|(column, held)| StoredColumn::new(column, held)).collect();
    serde_json::to_vec(&Excerpt { rows, columns, withheld }).expect("columns are plain data")
}

/// None if the bytes are of another format.
pub(super) fn read(bytes: &[u8], options: &ReadOptions) -> Option<Result<Table, ReadError>> {
    bytes.starts_with(OPENING).then(|| table(bytes, options))
}

fn table(bytes: &[u8], options: &ReadOptions) -> Result<Table, ReadError> {
    let damaged =
        |cause: String| ReadError::new(format!("it comes from a hand-out, and is damaged: {cause}."));
    let Excerpt { rows, columns, withheld } =
        serde_json::from_slice(bytes).map_err(|error| damaged(brief(error)))?;
    if columns.is_empty() || !columns.iter().all(|column| column.has_rows(rows)) {
        return Err(damaged("it lacks some of its cells".into()));
    }
    let needs_the_file =
        |key: &&str| *key == "missing" || NEED_THE_FILE.iter().any(|own| key.starts_with(own));
    if let Some(key) = options.iter().map(|(key, _)| key).find(needs_the_file) {
        let cause = "a hand-out holds its columns as they were read, so they cannot be read in another way.";
        return Err(ReadError::new(cause).fix("Remove that option", key, ""));
    }
    let answers = options.by_column(columns.len(), |name| columns.iter().position(|own| own.name == name))?;
    let spelled = |row| columns.iter().map(|column| column.cell(row)).collect();
    Ok(Table {
        rows,
        preview: (0..rows.min(PREVIEW_ROWS)).map(spelled).collect(),
        columns: columns.into_iter().zip(answers).map(|(column, own)| column.into_column(own)).collect(),
        notes: Vec::new(),
        doubts: Vec::new(),
        choices: Vec::new(),
        lines: (1..=rows as u32).collect(),
        summary_lines: Vec::new(),
        is_text: false,
        stated_design: StatedDesign::default(),
        withheld,
    })
}
