//! Excel's xlsx and xls, through calamine.

use std::collections::HashSet;
use std::fmt::Write;
use std::io::Cursor;

use calamine::{Data, DataRef, Dimensions, Reader, SheetType, SheetVisible, Xls, XlsError, XlsOptions, Xlsx};

use super::errors::{damaged, locked};
use super::merges::{self, MergedRange};
use super::outline::PackageOutline;
use super::sheets::{Workbook, Worksheet};
use super::{hidden_rows, percents, records};
use crate::table::findings::ReadError;
use crate::table::grid::{Grid, Stored};
use crate::table::limits;

type Bytes<'a> = Cursor<&'a [u8]>;

/// A sheet need not state its size, so progress assumes this much XML a cell.
const BYTES_PER_CELL: f64 = 35.0;
/// Fewer formulas than this may all truly be zero.
const FEWEST_PLACEHOLDERS: usize = 10;
const PROGRESS_CELLS: usize = 100_000;

/// An xlsx workbook, whose sheets are read a cell at a time.
pub struct StreamedXlsx<'a> {
    file: &'a [u8],
    workbook: Xlsx<Bytes<'a>>,
    outline: PackageOutline,
}

/// An xls workbook, which is held whole.
pub struct HeldXls<'a> {
    workbook: Xls<Bytes<'a>>,
    stream: Vec<u8>,
}

/// Opens an xlsx workbook, whose cells are read only when a sheet is.
pub fn open_xlsx(bytes: &[u8], outline: PackageOutline) -> Result<StreamedXlsx<'_>, ReadError> {
    Ok(StreamedXlsx { file: bytes, workbook: Xlsx::new(Cursor::new(bytes)).map_err(damaged)?, outline })
}

/// Opens an xls workbook, which is read whole, once its records have been checked.
pub fn open_xls(bytes: &[u8]) -> Result<HeldXls<'_>, ReadError> {
    let stream = records::checked_stream(bytes)?;
    let mut options = XlsOptions::default();
    options.max_cells = limits::XLS_CELLS.most;
    let workbook = Xls::new_with_options(Cursor::new(bytes), options).map_err(|error| match error {
        XlsError::Password => locked(),
        XlsError::CellLimitExceeded { .. } => limits::XLS_CELLS.exceeded(),
        _ => damaged(error),
    })?;
    Ok(HeldXls { workbook, stream })
}

impl StreamedXlsx<'_> {
    /// The places of the formulas that have no result. Some libraries save a zero for every formula instead.
    fn uncalculated(&mut self, sheet: &str) -> Result<HashSet<(u32, u32)>, ReadError> {
        let (mut empty, mut zeros) = (HashSet::new(), Vec::new());
        if !self.outline.may_have_formulas {
            return Ok(empty);
        }
        let mut has_results = false;
        let mut cells = self.workbook.worksheet_cells_reader(sheet).map_err(damaged)?;
        // A formula that cannot be parsed is no reason to refuse its value.
        while let Ok(Some(cell)) = cells.next_cell_with_formula_metadata() {
            match cell.value {
                _ if cell.formula.is_none() => {}
                DataRef::Empty => _ = empty.insert(cell.pos),
                DataRef::Float(0.0) if !has_results => zeros.push(cell.pos),
                _ => has_results = true,
            }
            limits::CELLS.check(empty.len() + zeros.len())?;
        }
        if !has_results && zeros.len() >= FEWEST_PLACEHOLDERS {
            empty.extend(zeros);
        }
        Ok(empty)
    }
}

impl Workbook for StreamedXlsx<'_> {
    fn sheets(&self) -> Vec<Worksheet> {
        worksheets(self.workbook.sheets_metadata())
    }

    /// Cell by cell, since a range would be dense up to the farthest cell.
    fn grid(&mut self, sheet: &str, progress: &mut dyn FnMut(f64)) -> Result<Grid, ReadError> {
        let uncalculated = self.uncalculated(sheet)?;
        let merged = if self.outline.may_have_merges {
            self.workbook.merge_cells_by_sheet_name(sheet).ok()
        } else {
            None
        };
        let mut cells = self.workbook.worksheet_cells_reader(sheet).map_err(damaged)?;
        let formats = cells.styles().iter().map(|style| style.number_format.as_ref());
        let is_percent: Vec<_> = formats
            .map(|format| format.is_some_and(|format| percents::is_percent_format(&format.format_code)))
            .collect();
        let mut writer = SheetWriter::default();
        let mut count = 0_usize;
        while let Some((cell, style)) = cells.next_cell_with_style_id().map_err(damaged)? {
            let (row, column) = cell.get_position();
            if uncalculated.contains(&(row, column)) {
                writer.write(row as usize, column as usize, &Data::Empty, Stored::Uncalculated)?;
            } else if *cell.get_value() != DataRef::Empty {
                let value = cell.get_value().clone().into();
                writer.write(
                    row as usize,
                    column as usize,
                    &value,
                    stored(&value, is_percent.get(style) == Some(&true)),
                )?;
            }
            count += 1;
            if count.is_multiple_of(PROGRESS_CELLS) {
                progress((count as f64 * BYTES_PER_CELL / self.outline.largest_part as f64).min(1.0));
            }
        }
        drop(cells);
        let mut grid = writer.finish(&merged.unwrap_or_default())?;
        let place = self.workbook.sheets_metadata().iter().position(|listed| listed.name == sheet);
        if let Some(place) = place.filter(|_| self.outline.may_hide_rows) {
            hidden_rows::mark_in_xlsx(self.file, place, &mut grid)?;
        }
        Ok(grid)
    }
}

impl Workbook for HeldXls<'_> {
    fn sheets(&self) -> Vec<Worksheet> {
        worksheets(self.workbook.sheets_metadata())
    }

    fn grid(&mut self, sheet: &str, _: &mut dyn FnMut(f64)) -> Result<Grid, ReadError> {
        let range = self.workbook.worksheet_range(sheet).map_err(damaged)?;
        let mut starts = self.workbook.sheets_metadata().iter().zip(records::sheet_starts(&self.stream));
        let start = starts.find(|(listed, _)| listed.name == sheet).map(|(_, start)| start);
        let percents = start.map(|start| percents::in_xls_sheet(&self.stream, start)).unwrap_or_default();
        let (top, left) = range.start().unwrap_or_default();
        let mut writer = SheetWriter::default();
        for (row, column, value) in range.used_cells() {
            let (row, column) = (top as usize + row, left as usize + column);
            writer.write(row, column, value, stored(value, percents.contains(&(row, column))))?;
        }
        let mut grid = writer.finish(&self.workbook.merge_cells_by_sheet_name(sheet).unwrap_or_default())?;
        if let Some(start) = start {
            hidden_rows::mark_in_xls(&self.stream, start, &mut grid);
        }
        Ok(grid)
    }
}

fn stored(value: &Data, is_percent: bool) -> Stored {
    match value {
        Data::Float(_) | Data::Int(_) if is_percent => Stored::Percent,
        Data::Float(_) | Data::Int(_) => Stored::Number,
        _ => Stored::Text,
    }
}

fn worksheets(sheets: &[calamine::Sheet]) -> Vec<Worksheet> {
    let with_cells = sheets.iter().filter(|sheet| sheet.typ == SheetType::WorkSheet);
    with_cells
        .map(|sheet| Worksheet { name: sheet.name.clone(), hidden: sheet.visible != SheetVisible::Visible })
        .collect()
}

#[derive(Default)]
struct SheetWriter {
    grid: Grid,
    row: usize,
    spelled: String,
}

impl SheetWriter {
    fn write(&mut self, row: usize, column: usize, value: &Data, stored: Stored) -> Result<(), ReadError> {
        if (row, column) < (self.row, self.grid.open_cells()) {
            return Err(damaged("its cells are out of order"));
        }
        if row > self.row {
            self.grid.end_row(self.row + 1)?;
            self.row = row;
        }
        self.spelled.clear();
        spell(value, &mut self.spelled).map_err(damaged)?;
        self.grid.place(column, &self.spelled, stored)
    }

    fn finish(mut self, merged: &[Dimensions]) -> Result<Grid, ReadError> {
        self.grid.end_row(self.row.saturating_add(1))?;
        let range = |cells: &Dimensions| MergedRange {
            column: cells.start.1 as usize,
            first_line: (cells.start.0 as usize).saturating_add(1),
            last_line: (cells.end.0 as usize).saturating_add(1),
        };
        merges::fill_down(self.grid, merged.iter().map(range).collect())
    }
}

/// Rust prints the shortest digits that read back as the same number, so nothing is lost.
fn spell(value: &Data, out: &mut String) -> std::fmt::Result {
    match value {
        Data::Bool(true) => out.write_str("TRUE"),
        Data::Bool(false) => out.write_str("FALSE"),
        Data::DateTime(moment) => {
            let (year, month, day, hour, minute, second, _) = moment.to_ymd_hms_milli();
            if moment.as_f64() >= 1.0 {
                write!(out, "{year:04}-{month:02}-{day:02} ")?;
            }
            if moment.as_f64() < 1.0 || (hour, minute, second) != (0, 0, 0) {
                write!(out, "{hour:02}:{minute:02}:{second:02}")?;
            }
            Ok(())
        }
        _ => write!(out, "{value}"),
    }
}
