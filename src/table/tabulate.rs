//! A grid of cells to a table of named columns.

use serde::{Deserialize, Serialize};

use super::column::Column;
use super::description::StatedDesign;
use super::findings::{Choice, Findings, Note, ReadDoubt, ReadError};
use super::grid::Grid;
use super::layout::{self, TableLayout};
use super::options::{ReadOptions, SUMMARY_LINES};
use super::printed;
use super::progress::SPLIT_SHARE;
use super::subjects::{self, Subjects};

pub(super) const PREVIEW_ROWS: usize = 8;

/// What was read from one file.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Table {
    pub rows: usize,
    pub columns: Vec<Column>,
    pub notes: Vec<Note>,
    /// Those that no option has settled.
    pub doubts: Vec<ReadDoubt>,
    /// Every guess about the file as a whole.
    pub choices: Vec<Choice>,
    /// The first data rows, as the file spells them.
    pub preview: Vec<Vec<String>>,
    /// For each data row, its line in a text file or its row in a sheet, from 1.
    pub lines: Vec<u32>,
    /// The same for the rows that were found to sum up others.
    pub(super) summary_lines: Vec<usize>,
    pub is_text: bool,
    pub stated_design: StatedDesign,
    /// The rows of which a hand-out has only what its filter needs to leave them out.
    pub withheld: Vec<usize>,
}

impl Table {
    /// The value in force, guessed or set, of an option that applies to this file.
    pub fn chosen(&self, key: &str) -> Option<&str> {
        self.choices.iter().find(|choice| choice.key == key).map(|choice| choice.chosen.as_str())
    }

    /// Options under which the file's layout and the `used` columns are read the same way with no guess.
    pub fn guesses<'a>(&self, used: impl IntoIterator<Item = &'a Column>) -> ReadOptions {
        let mut guesses = ReadOptions::default();
        // Each column records its own decimal mark.
        for choice in self.choices.iter().filter(|choice| choice.key != "decimal") {
            guesses.set(&choice.key, &choice.chosen);
        }
        let lines = Vec::from_iter(self.summary_lines.iter().map(usize::to_string));
        guesses.set(SUMMARY_LINES, &if lines.is_empty() { "none".into() } else { lines.join(";") });
        for column in used {
            for (setting, value) in &column.guesses {
                guesses.set(&format!("{setting}:{}", column.name), value);
            }
        }
        guesses
    }
}

/// Finds the table in `grid`, and reads its columns.
pub fn tabulate(
    grid: &Grid,
    options: &ReadOptions,
    mut findings: Findings,
    progress: &mut dyn FnMut(f64),
) -> Result<Table, ReadError> {
    if let Some(rewritten) = printed::rewritten(grid, options, &mut findings) {
        let (grid, layout) = rewritten?;
        let mut table = tabulate_as_laid_out(&grid, layout, options, findings, progress)?;
        // In print, a count of 88 or 99 is no code for a missing value.
        let is_count = |name: &String| table.columns.iter().rev().take(2).any(|column| column.name == *name);
        table.doubts.retain(|doubt| !doubt.column.as_ref().is_some_and(|(name, _)| is_count(name)));
        return Ok(table);
    }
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
    let Subjects { columns, summaries } =
        match subjects::read(grid, &mut layout, options, &mut findings, &mut progress) {
            Ok(subjects) => subjects,
            Err(error) => return Err(error.offering(findings.choices)),
        };
    let spelled = |&row: &usize| {
        layout.columns.iter().map(|column| grid.row(row).cell(column.index).to_owned()).collect()
    };
    let Findings { notes, doubts, choices } = findings;
    Ok(Table {
        rows: layout.rows.len(),
        columns,
        notes,
        doubts,
        choices,
        preview: layout.rows.iter().take(PREVIEW_ROWS).map(spelled).collect(),
        lines: layout.rows.iter().map(|&row| grid.line(row) as u32).collect(),
        summary_lines: summaries.into_iter().map(|row| grid.line(row)).collect(),
        is_text: grid.delimiter.is_some(),
        stated_design: StatedDesign::default(),
        withheld: Vec::new(),
    })
}
