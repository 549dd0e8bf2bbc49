//! A grid of cells to a table of named columns.

use super::column::{self, Column};
use super::findings::{Choice, Findings, Note, ReadError};
use super::grid::Grid;
use super::layout;
use super::options::ReadOptions;
use super::progress::SPLIT_SHARE;

const PREVIEW_ROWS: usize = 8;

/// What was read from one file.
#[derive(Clone, Debug)]
pub struct Table {
    pub rows: usize,
    pub columns: Vec<Column>,
    pub notes: Vec<Note>,
    /// Every guess about the file as a whole.
    pub choices: Vec<Choice>,
    /// The first data rows, as the file spells them.
    pub preview: Vec<Vec<String>>,
}

/// Finds the table in `grid`, and reads its columns.
pub fn tabulate(
    grid: &Grid,
    options: &ReadOptions,
    mut findings: Findings,
    progress: &mut dyn FnMut(f64),
) -> Result<Table, ReadError> {
    let found = layout::find(grid, options, &mut findings).and_then(|layout| {
        let mut progress = |share| progress(SPLIT_SHARE + share * (1.0 - SPLIT_SHARE));
        Ok((column::read_all(grid, &layout, options, &mut findings, &mut progress)?, layout))
    });
    let Findings { notes, choices } = findings;
    let (columns, layout) = match found {
        Ok(found) => found,
        Err(error) => return Err(error.offering(choices)),
    };
    let spelled = |&row: &usize| {
        layout.columns.iter().map(|column| grid.row(row).cell(column.index).to_owned()).collect()
    };
    let preview = layout.rows.iter().take(PREVIEW_ROWS).map(spelled).collect();
    Ok(Table { rows: layout.rows.len(), columns, notes, choices, preview })
}
