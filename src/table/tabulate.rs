//! A grid of cells to a table of named columns.

use std::collections::HashSet;

use serde::{Deserialize, Serialize};

use super::cell;
use super::column::{self, Column};
use super::description::StatedDesign;
use super::findings::{Choice, Findings, Note, ReadError, counted, quoted};
use super::grid::Grid;
use super::layout::{self, TableLayout};
use super::options::{ReadOptions, SUMMARIES, no_such_column};
use super::progress::SPLIT_SHARE;
use super::summaries;

const PREVIEW_ROWS: usize = 8;

/// What was read from one file.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Table {
    pub rows: usize,
    pub columns: Vec<Column>,
    pub notes: Vec<Note>,
    /// Every guess about the file as a whole.
    pub choices: Vec<Choice>,
    /// The first data rows, as the file spells them.
    pub preview: Vec<Vec<String>>,
    /// For each data row, its line in a text file or its row in a sheet, from 1.
    pub lines: Vec<u32>,
    pub is_text: bool,
    pub stated_design: StatedDesign,
}

/// Finds the table in `grid`, and reads its columns.
pub fn tabulate(
    grid: &Grid,
    options: &ReadOptions,
    mut findings: Findings,
    progress: &mut dyn FnMut(f64),
) -> Result<Table, ReadError> {
    match layout::find(grid, options, &mut findings) {
        Ok(layout) => tabulate_as_laid_out(grid, layout, options, findings, progress),
        Err(error) => Err(error.offering(findings.choices)),
    }
}

/// Reads the columns of a table whose place in `grid` is known.
pub fn tabulate_as_laid_out(
    grid: &Grid,
    mut layout: TableLayout,
    options: &ReadOptions,
    mut findings: Findings,
    progress: &mut dyn FnMut(f64),
) -> Result<Table, ReadError> {
    let mut progress = |share| progress(SPLIT_SHARE + share * (1.0 - SPLIT_SHARE));
    let columns = match read_subjects(grid, &mut layout, options, &mut findings, &mut progress) {
        Ok(columns) => columns,
        Err(error) => return Err(error.offering(findings.choices)),
    };
    let spelled = |&row: &usize| {
        layout.columns.iter().map(|column| grid.row(row).cell(column.index).to_owned()).collect()
    };
    let preview = layout.rows.iter().take(PREVIEW_ROWS).map(spelled).collect();
    let Findings { notes, choices } = findings;
    let lines = layout.rows.iter().map(|&row| grid.line(row) as u32).collect();
    Ok(Table {
        rows: layout.rows.len(),
        columns,
        notes,
        choices,
        preview,
        lines,
        is_text: grid.delimiter.is_some(),
        stated_design: StatedDesign::default(),
    })
}

/// Some rows show only by their values that they are no subjects. The columns are then read again without them.
fn read_subjects(
    grid: &Grid,
    layout: &mut TableLayout,
    options: &ReadOptions,
    findings: &mut Findings,
    progress: &mut dyn FnMut(f64),
) -> Result<Vec<Column>, ReadError> {
    let mut of_columns = Findings::default();
    let mut columns = column::read_all(grid, layout, options, &mut of_columns, progress)?;
    let format_1 = format_1_measurements(grid, layout, options, &columns);
    let all_rows = layout.rows.len();
    let is_free_form = layout.footer.is_some();
    if is_free_form {
        leave_out_summaries(grid, layout, &columns, options, findings);
    }
    if let Some(subject) = options.get("subject") {
        keep_first_rows(grid, layout, subject, findings)?;
    }
    if layout.rows.len() < all_rows {
        of_columns = Findings::default();
        columns = column::read_all(grid, layout, options, &mut of_columns, progress)?;
    }
    for (column, was_measurement) in columns.iter_mut().zip(format_1) {
        column.format_1_measurement = was_measurement;
    }
    if is_free_form {
        layout::point_out_totals(grid, &layout.rows, findings);
    }
    findings.notes.append(&mut of_columns.notes);
    findings.choices.append(&mut of_columns.choices);
    if is_free_form && options.get("footer").is_none() && options.get("summaries").is_none() {
        summaries::point_out_sums(grid, layout, &columns, findings);
    }
    Ok(columns)
}

/// The answer of format 1 for each of the `columns`, from the rows and names that it saw.
fn format_1_measurements(
    grid: &Grid,
    layout: &TableLayout,
    options: &ReadOptions,
    columns: &[Column],
) -> Vec<bool> {
    let mut answers: Vec<_> = columns.iter().map(|column| column.format_1_measurement).collect();
    let Some(former) = &layout.format_1 else { return answers };
    // Options that name today's columns were not saved in format 1.
    let former_columns = column::read_all(grid, former, options, &mut Findings::default(), &mut |_| ());
    for (named, column) in former.columns.iter().zip(former_columns.unwrap_or_default()) {
        if let Ok(place) = layout.columns.binary_search_by_key(&named.index, |named| named.index) {
            answers[place] = column.format_1_measurement;
        }
    }
    answers
}

fn leave_out_summaries(
    grid: &Grid,
    layout: &mut TableLayout,
    columns: &[Column],
    options: &ReadOptions,
    findings: &mut Findings,
) {
    let mut found = summaries::find(grid, layout, columns);
    let chosen = options.get("summaries");
    if chosen.is_none() && options.get("footer").is_some() {
        // Whoever says where the table ends has settled its last rows.
        let mut end = layout.rows.len();
        while found.pop_if(|place| *place + 1 == end).is_some() {
            end -= 1;
        }
    }
    if found.is_empty() {
        return;
    }
    findings.choice("summaries", "Rows of means, totals and the like", chosen.unwrap_or("drop"), SUMMARIES);
    if chosen == Some("keep") {
        return;
    }
    let rows: Vec<_> = found.into_iter().map(|place| layout.rows[place]).collect();
    layout.rows.retain(|row| rows.binary_search(row).is_err());
    let text = format!(
        "Left out {}, whose numbers are means, totals or other summaries of the other rows.",
        grid.places(&rows)
    );
    findings.note(text).warn_if(chosen.is_none()).fix("Read them as data", "summaries", "keep");
}

/// Keeps the first row for each value of the column `subject`, and every row that has none.
fn keep_first_rows(
    grid: &Grid,
    layout: &mut TableLayout,
    subject: &str,
    findings: &mut Findings,
) -> Result<(), ReadError> {
    let named =
        &layout.columns[layout.position(subject).ok_or_else(|| no_such_column("subject", subject))?];
    let before = layout.rows.len();
    let mut seen = HashSet::new();
    layout.rows.retain(|&row| {
        let id = grid.row(row).cell(named.index);
        cell::is_missing(id) || seen.insert(id)
    });
    findings.choice("subject", "Keep only the first row for each value of", &named.name, &[]);
    let left_out = counted(before - layout.rows.len(), "later row");
    let text = format!("Kept the first row for each {}, and left out {left_out}.", quoted(&named.name));
    findings.note(text).fix("Keep every row", "subject", "");
    Ok(())
}
