//! Limits that keep a table within a browser tab's memory.

use super::findings::ReadError;

const MB: usize = 1_000_000;
/// The largest file that is read.
pub const MAX_BYTES: usize = 500 * MB;

/// The most of something that a file may hold.
pub struct Limit {
    pub most: usize,
    what: &'static str,
    /// How many of the things counted make one `what`.
    scale: usize,
}

/// The size of a file, and of its cells' text.
pub const BYTES: Limit = Limit { most: MAX_BYTES, what: "MB of data", scale: MB };
/// The rows of data in one table.
const ROWS: Limit = Limit { most: 5_000_000, what: "rows", scale: 1 };
/// Room in a grid for the names, titles and notes around the data.
const OTHER_ROWS: usize = 1_000;
/// The columns of one table.
pub const COLUMNS: Limit = Limit { most: 2_000, what: "columns", scale: 1 };
/// The width of a spreadsheet. Empty cells count.
const ROW_LENGTH: usize = 16_384;
/// Its rows times its columns.
pub const CELLS: Limit = Limit { most: 40_000_000, what: "million cells", scale: 1_000_000 };
/// What a compressed file may grow to.
pub const UNPACKED: Limit = Limit { most: 1_500 * MB, what: "MB when unpacked", scale: MB };
/// Sheets are streamed, but a workbook's shared text and styles are held whole.
pub const UNPACKED_HELD: Limit =
    Limit { most: 200 * MB, what: "MB of text and styles when unpacked", scale: MB };
/// The old Excel format is held whole, with the empty cells between the filled ones.
pub const XLS_CELLS: Limit = Limit { most: 8_000_000, what: "million cells in its sheets", scale: 1_000_000 };

/// Refuses a table that has too much data, before memory is spent on it.
pub fn check_size(rows: usize, columns: usize) -> Result<(), ReadError> {
    COLUMNS.check(columns)?;
    ROWS.check(rows)?;
    CELLS.check(rows.saturating_mul(columns))
}

/// Refuses a grid that is too large for its data to pass `check_size`.
pub fn check_grid(rows: usize, cells: usize) -> Result<(), ReadError> {
    ROWS.check(rows.saturating_sub(OTHER_ROWS))?;
    CELLS.check(cells.saturating_sub(OTHER_ROWS * COLUMNS.most))
}

/// A row may have more cells than there may be columns, since empty columns are left out.
pub fn check_row_length(cells: usize) -> Result<(), ReadError> {
    if cells > ROW_LENGTH { Err(COLUMNS.exceeded()) } else { Ok(()) }
}

impl Limit {
    /// Refuses a count past the limit.
    pub fn check(&self, count: usize) -> Result<(), ReadError> {
        if count > self.most { Err(self.exceeded()) } else { Ok(()) }
    }

    pub fn exceeded(&self) -> ReadError {
        ReadError::new(format!(
            "it has more than {} {}, which is the limit. Save only the rows and columns that you need, as CSV.",
            self.most / self.scale,
            self.what
        ))
    }
}
