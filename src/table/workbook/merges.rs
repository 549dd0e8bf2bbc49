//! Cells that are merged down a column. A workbook stores their value only in the first row.

use std::collections::BTreeMap;

use crate::table::findings::ReadError;
use crate::table::grid::{Grid, Stored};

/// The first column of a merged range, and its first and last rows as a spreadsheet numbers them.
pub struct MergedRange {
    pub column: usize,
    pub first_line: usize,
    pub last_line: usize,
}

/// Gives a merged cell's value to each row under it. A row with nothing of its own stays blank.
pub fn fill_down(grid: Grid, mut ranges: Vec<MergedRange>) -> Result<Grid, ReadError> {
    ranges.retain(|range| range.last_line > range.first_line);
    if ranges.is_empty() {
        return Ok(grid);
    }
    ranges.sort_by_key(|range| range.first_line);
    let mut ranges = ranges.into_iter().peekable();
    let mut filled = Grid::default();
    // For each column under a merged cell: its last line, and its value.
    let mut open: BTreeMap<usize, (usize, &str, Stored)> = BTreeMap::new();
    for (index, row) in grid.rows().enumerate() {
        let line = grid.line(index);
        open.retain(|_, &mut (last_line, ..)| last_line >= line);
        while let Some(MergedRange { column, first_line, last_line }) =
            ranges.next_if(|range| range.first_line <= line)
        {
            if first_line == line && !row.cell(column).is_empty() {
                open.insert(column, (last_line, row.cell(column), row.stored(column)));
            }
        }
        let width = open.keys().next_back().map_or(0, |last| last + 1).max(row.len);
        for column in 0..width {
            match open.get(&column) {
                Some(&(_, text, stored)) if row.cell(column).is_empty() => {
                    filled.place(column, text, stored)?
                }
                _ => filled.place(column, row.cell(column), row.stored(column))?,
            }
        }
        filled.keep_row(line)?;
        if grid.is_hidden(index) {
            filled.hide(line..=line);
        }
    }
    Ok(filled)
}
