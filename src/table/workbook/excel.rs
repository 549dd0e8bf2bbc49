//! Excel's xlsx and xls, through calamine.

use std::fmt::Write;
use std::io::Cursor;

use calamine::{Data, DataRef, Reader, SheetType, SheetVisible, Xls, XlsError, XlsOptions, Xlsx};

use super::errors::{damaged, locked};
use super::records;
use super::sheets::{Workbook, Worksheet};
use crate::table::findings::ReadError;
use crate::table::grid::Grid;
use crate::table::limits;

type Bytes<'a> = Cursor<&'a [u8]>;

/// A sheet need not state its size, so progress assumes this much XML a cell.
const BYTES_PER_CELL: f64 = 35.0;
const PROGRESS_CELLS: usize = 100_000;

pub struct StreamedXlsx<'a> {
    workbook: Xlsx<Bytes<'a>>,
    sheet_bytes: usize,
}

pub fn open_xlsx(bytes: &[u8], sheet_bytes: usize) -> Result<StreamedXlsx<'_>, ReadError> {
    Ok(StreamedXlsx { workbook: Xlsx::new(Cursor::new(bytes)).map_err(damaged)?, sheet_bytes })
}

pub fn open_xls(bytes: &[u8]) -> Result<Xls<Bytes<'_>>, ReadError> {
    records::check(bytes)?;
    let mut options = XlsOptions::default();
    options.max_cells = limits::XLS_CELLS.most;
    Xls::new_with_options(Cursor::new(bytes), options).map_err(|error| match error {
        XlsError::Password => locked(),
        XlsError::CellLimitExceeded { .. } => limits::XLS_CELLS.exceeded(),
        _ => damaged(error),
    })
}

impl Workbook for StreamedXlsx<'_> {
    fn sheets(&self) -> Vec<Worksheet> {
        worksheets(self.workbook.sheets_metadata())
    }

    /// Cell by cell, since a range would be dense up to the farthest cell.
    fn grid(&mut self, sheet: &str, progress: &mut dyn FnMut(f64)) -> Result<Grid, ReadError> {
        let mut cells = self.workbook.worksheet_cells_reader(sheet).map_err(damaged)?;
        let mut writer = SheetWriter::default();
        let mut count = 0_usize;
        while let Some(cell) = cells.next_cell().map_err(damaged)? {
            let (row, column) = cell.get_position();
            if *cell.get_value() != DataRef::Empty {
                writer.write(row as usize, column as usize, &cell.get_value().clone().into())?;
            }
            count += 1;
            if count.is_multiple_of(PROGRESS_CELLS) {
                progress((count as f64 * BYTES_PER_CELL / self.sheet_bytes as f64).min(1.0));
            }
        }
        writer.finish()
    }
}

impl Workbook for Xls<Bytes<'_>> {
    fn sheets(&self) -> Vec<Worksheet> {
        worksheets(self.sheets_metadata())
    }

    fn grid(&mut self, sheet: &str, _: &mut dyn FnMut(f64)) -> Result<Grid, ReadError> {
        let range = self.worksheet_range(sheet).map_err(damaged)?;
        let (top, left) = range.start().unwrap_or_default();
        let mut writer = SheetWriter::default();
        for (row, column, value) in range.used_cells() {
            writer.write(top as usize + row, left as usize + column, value)?;
        }
        writer.finish()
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
    fn write(&mut self, row: usize, column: usize, value: &Data) -> Result<(), ReadError> {
        if (row, column) < (self.row, self.grid.open_cells()) {
            return Err(damaged("its cells are out of order"));
        }
        if row > self.row {
            self.grid.end_row(self.row + 1)?;
            self.row = row;
        }
        self.spelled.clear();
        spell(value, &mut self.spelled).map_err(damaged)?;
        self.grid.place(column, &self.spelled, matches!(value, Data::Float(_) | Data::Int(_)))
    }

    fn finish(mut self) -> Result<Grid, ReadError> {
        self.grid.end_row(self.row.saturating_add(1))?;
        Ok(self.grid)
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
