//! The cells of a file or sheet, in one buffer.

use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};

use super::delimiter::Delimiter;
use super::findings::{ReadError, listed};
use super::key::is_padding;
use super::limits;

/// Many strings without an allocation each.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Texts {
    joined: String,
    ends: Vec<u32>,
}

impl Texts {
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    pub fn get(&self, index: usize) -> &str {
        &self.joined[self.start(index)..self.ends[index] as usize]
    }

    pub fn push(&mut self, text: &str) {
        self.joined.push_str(text);
        self.ends.push(self.joined.len() as u32);
    }

    fn start(&self, index: usize) -> usize {
        index.checked_sub(1).map_or(0, |before| self.ends[before] as usize)
    }

    fn truncate(&mut self, count: usize) {
        self.joined.truncate(self.start(count));
        self.ends.truncate(count);
    }
}

/// How a file stores a cell. No decimal mark can change a stored number.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Stored {
    #[default]
    Text,
    Number,
    /// A number that is shown as a percentage.
    Percent,
    /// A formula that was saved without its result. The cell is empty.
    Uncalculated,
}

/// Trimmed cells by row. Blank rows are not kept, but each row remembers its place in the file.
#[derive(Default)]
pub struct Grid {
    cells: Texts,
    /// Empty for a text file.
    stored: Vec<Stored>,
    row_ends: Vec<u32>,
    lines: Vec<u32>,
    /// The rows that come after a blank one, in order.
    after_blanks: Vec<usize>,
    /// By row, up to the last that is hidden.
    hidden: Vec<bool>,
    /// Counts the cells of blank rows too, as a few bytes of a workbook can stand for very many.
    placed: usize,
    /// None for a sheet.
    pub delimiter: Option<Delimiter>,
}

impl Grid {
    /// An empty grid, with room for a text file of this size.
    pub fn for_text(delimiter: Delimiter, bytes: usize) -> Self {
        let cells = Texts { joined: String::with_capacity(bytes), ends: Vec::new() };
        Self { cells, delimiter: Some(delimiter), ..Self::default() }
    }

    /// The number of rows that were kept.
    pub fn len(&self) -> usize {
        self.lines.len()
    }

    pub fn row(&self, index: usize) -> GridRow<'_> {
        let first = index.checked_sub(1).map_or(0, |before| self.row_ends[before] as usize);
        GridRow { grid: self, first, len: self.row_ends[index] as usize - first }
    }

    pub fn rows(&self) -> impl Iterator<Item = GridRow<'_>> {
        (0..self.len()).map(|index| self.row(index))
    }

    /// The line or sheet row, from 1, on which a row starts.
    pub fn line(&self, row: usize) -> usize {
        self.lines[row] as usize
    }

    /// Whether the file had a blank row just above this one.
    pub fn follows_blank(&self, row: usize) -> bool {
        // A sheet omits its blank rows. In text, a gap in the lines may be a cell with line ends in it.
        let skipped = || self.delimiter.is_none() && self.line(row) > self.line(row - 1) + 1;
        row > 0 && (skipped() || self.after_blanks.binary_search(&row).is_ok())
    }

    /// Whether a workbook hides this row, by hand or by a filter.
    pub fn is_hidden(&self, row: usize) -> bool {
        self.hidden.get(row) == Some(&true)
    }

    /// Marks the finished rows that are on these lines of a sheet as hidden.
    pub fn hide(&mut self, lines: RangeInclusive<usize>) {
        let first = self.lines.partition_point(|&line| (line as usize) < *lines.start());
        let end = self.lines.partition_point(|&line| line as usize <= *lines.end());
        if first < end {
            self.hidden.resize(self.hidden.len().max(end), false);
            self.hidden[first..end].fill(true);
        }
    }

    /// "line 3" or "rows 3, 8", as an editor or a spreadsheet numbers them.
    pub fn places(&self, rows: &[usize]) -> String {
        let noun = if self.delimiter.is_some() { "line" } else { "row" };
        let lines = listed(rows.iter().map(|&row| self.line(row).to_string()));
        format!("{noun}{} {lines}", if rows.len() == 1 { "" } else { "s" })
    }

    /// The number of cells in the row being written.
    pub fn open_cells(&self) -> usize {
        self.cells.len() - self.row_ends.last().map_or(0, |&end| end as usize)
    }

    /// Adds a cell, trimmed, to the open row. Fails past a limit on size.
    pub fn push(&mut self, text: &str) -> Result<(), ReadError> {
        let bare = |byte: Option<&u8>| byte.is_none_or(u8::is_ascii_graphic);
        let is_trim = bare(text.as_bytes().first()) && bare(text.as_bytes().last());
        limits::check_row_length(self.open_cells() + 1)?;
        limits::BYTES.check(self.cells.joined.len() + text.len())?;
        self.cells.push(if is_trim { text } else { text.trim_matches(is_padding) });
        Ok(())
    }

    /// Adds a sheet's cell at `column`, with empty cells before it as needed.
    pub fn place(&mut self, column: usize, text: &str, stored: Stored) -> Result<(), ReadError> {
        self.placed = self.placed.saturating_add(column.saturating_sub(self.open_cells())).saturating_add(1);
        limits::check_grid(self.len(), self.placed)?;
        while self.open_cells() < column {
            self.push("")?;
        }
        self.stored.resize(self.cells.len(), Stored::Text);
        self.stored.push(stored);
        self.push(text)
    }

    /// Closes the open row, which began at this line of the file. A blank one is dropped.
    pub fn end_row(&mut self, line: usize) -> Result<(), ReadError> {
        let first = self.cells.len() - self.open_cells();
        // The rule under the names of a Markdown or SQL table is as good as blank.
        let joined = &self.cells.joined[self.cells.start(first)..];
        let is_rule = joined.bytes().all(|byte| b"-=:+".contains(&byte))
            && (first..self.cells.len()).all(|cell| !matches!(self.cells.get(cell).len(), 1 | 2));
        if is_rule {
            self.cells.truncate(first);
            self.stored.truncate(first);
            if self.after_blanks.last() != Some(&self.len()) {
                self.after_blanks.push(self.len());
            }
            return Ok(());
        }
        self.keep_row(line)
    }

    /// Ends the row, and keeps it even if it is blank.
    pub fn keep_row(&mut self, line: usize) -> Result<(), ReadError> {
        self.row_ends.push(self.cells.len() as u32);
        self.lines.push(line.min(i32::MAX as usize) as u32);
        limits::check_grid(self.len(), self.cells.len())
    }
}

#[derive(Clone, Copy)]
pub struct GridRow<'a> {
    grid: &'a Grid,
    first: usize,
    /// The number of cells, empty ones included.
    pub len: usize,
}

impl<'a> GridRow<'a> {
    /// Empty beyond the end of the row.
    pub fn cell(self, column: usize) -> &'a str {
        if column < self.len { self.grid.cells.get(self.first + column) } else { "" }
    }

    /// How the file stored this cell.
    pub fn stored(self, column: usize) -> Stored {
        let stored = self.grid.stored.get(self.first + column).filter(|_| column < self.len);
        stored.copied().unwrap_or_default()
    }

    /// The cells that are not empty, with their columns.
    pub fn filled(self) -> impl DoubleEndedIterator<Item = (usize, &'a str)> {
        (0..self.len).map(move |column| (column, self.cell(column))).filter(|(_, text)| !text.is_empty())
    }

    /// The first cell that is not empty.
    pub fn opening(self) -> &'a str {
        self.filled().next().map_or("", |(_, text)| text)
    }

    /// The cells that are not empty, as a message quotes them.
    pub fn joined(self) -> String {
        Vec::from_iter(self.filled().map(|(_, text)| text)).join(", ")
    }

    /// The number of cells up to the last that is not empty.
    pub fn reach(self) -> usize {
        self.filled().next_back().map_or(0, |(column, _)| column + 1)
    }
}
