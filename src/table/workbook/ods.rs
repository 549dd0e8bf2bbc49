//! OpenDocument spreadsheets, streamed.
//!
//! calamine expands every sheet of these into a dense range, so one far cell would exhaust a tab's memory.

use std::io::{BufRead, BufReader, Cursor};

use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, escape};
use zip::ZipArchive;

use super::errors::{damaged, locked};
use super::sheets::{Workbook, Worksheet};
use crate::table::findings::ReadError;
use crate::table::format::{COPY, unsupported};
use crate::table::grid::Grid;
use crate::table::limits;

pub const CONTENT: &str = "content.xml";
const PROGRESS_ROWS: usize = 10_000;

pub struct Ods<'a> {
    archive: ZipArchive<Cursor<&'a [u8]>>,
    names: Vec<String>,
}

pub fn open(mut archive: ZipArchive<Cursor<&[u8]>>) -> Result<Ods<'_>, ReadError> {
    let mut names = Vec::new();
    let mut is_spreadsheet = false;
    let mut content = BufReader::new(archive.by_name(CONTENT).map_err(damaged)?);
    if !content.fill_buf().map_err(damaged)?.iter().take(4).any(|&byte| byte == b'<') {
        return Err(locked());
    }
    walk(content, |event, _| {
        match event {
            Event::Start(tag) if tag.name().0 == "office:spreadsheet" => is_spreadsheet = true,
            Event::Start(tag) if tag.name().0 == "table:table" => {
                names.extend(attribute(&tag, "table:name")?)
            }
            _ => {}
        }
        Ok(true)
    })?;
    if is_spreadsheet {
        Ok(Ods { archive, names })
    } else {
        Err(unsupported("an OpenDocument text or drawing", COPY))
    }
}

impl Workbook for Ods<'_> {
    fn sheets(&self) -> Vec<Worksheet> {
        self.names.iter().map(|name| Worksheet { name: name.clone(), hidden: false }).collect()
    }

    fn grid(&mut self, sheet: &str, progress: &mut dyn FnMut(f64)) -> Result<Grid, ReadError> {
        let content = self.archive.by_name(CONTENT).map_err(damaged)?;
        let size = content.size() as f64;
        let mut parser = OdsParser::default();
        let mut inside = false;
        walk(BufReader::new(content), |event, position| {
            match event {
                Event::Start(tag) if tag.name().0 == "table:table" && !inside => {
                    inside = attribute(&tag, "table:name")?.as_deref() == Some(sheet);
                }
                Event::End(tag) if inside && tag.name().0 == "table:table" => return Ok(false),
                Event::End(tag) if inside && tag.name().0 == "table:table-row" => {
                    parser.end_row()?;
                    if parser.line.is_multiple_of(PROGRESS_ROWS) {
                        progress(position as f64 / size);
                    }
                }
                event if inside => parser.take(event)?,
                _ => {}
            }
            Ok(true)
        })?;
        Ok(parser.grid)
    }
}

/// Gives `visit` each event and its position, until it returns false.
fn walk(
    content: impl BufRead,
    mut visit: impl FnMut(Event, u64) -> Result<bool, ReadError>,
) -> Result<(), ReadError> {
    let mut reader = Reader::from_reader(content);
    reader.config_mut().expand_empty_elements = true;
    let mut buffer = Vec::new();
    loop {
        buffer.clear();
        let event = reader.read_event_into(&mut buffer).map_err(damaged)?;
        if event == Event::Eof || !visit(event, reader.buffer_position())? {
            return Ok(());
        }
    }
}

fn attribute(tag: &BytesStart, name: &str) -> Result<Option<String>, ReadError> {
    let found = tag.try_get_attribute(name).map_err(damaged)?;
    found.map(|found| escape::unescape(&found.value).map(String::from).map_err(damaged)).transpose()
}

fn repeats(tag: &BytesStart, name: &str) -> Result<usize, ReadError> {
    attribute(tag, name)?.map_or(Ok(1), |count| count.parse().map_err(damaged))
}

#[derive(Default)]
struct OdsCell {
    column: usize,
    repeats: usize,
    text: String,
    is_number: bool,
    /// Whether `text` is the stored value, so that the displayed one is not needed.
    is_stored: bool,
}

#[derive(Default)]
struct OdsParser {
    grid: Grid,
    line: usize,
    row_repeats: usize,
    column: usize,
    row: Vec<OdsCell>,
    cell: Option<OdsCell>,
    in_comment: bool,
}

impl OdsParser {
    fn take(&mut self, event: Event) -> Result<(), ReadError> {
        match event {
            Event::Start(tag) => match tag.name().0 {
                "table:table-row" => self.row_repeats = repeats(&tag, "table:number-rows-repeated")?,
                "table:table-cell" | "table:covered-table-cell" => self.start_cell(&tag)?,
                "office:annotation" => self.in_comment = true,
                "text:p" | "text:s" | "text:tab" | "text:line-break" => self.append(" "),
                _ => {}
            },
            Event::End(tag) => match tag.name().0 {
                "table:table-cell" | "table:covered-table-cell" => {
                    self.row.extend(self.cell.take().filter(|cell| !cell.text.trim().is_empty()));
                    limits::ROW_LENGTH.check(self.row.len())?;
                }
                "office:annotation" => self.in_comment = false,
                _ => {}
            },
            Event::Text(text) => self.append(&text),
            Event::GeneralRef(name) => {
                self.append(&escape::unescape(&format!("&{};", &*name)).map_err(damaged)?)
            }
            _ => {}
        }
        Ok(())
    }

    fn start_cell(&mut self, tag: &BytesStart) -> Result<(), ReadError> {
        // LibreOffice may store a zero for a formula that failed.
        let failed = attribute(tag, "calcext:value-type")?.as_deref() == Some("error");
        let number = attribute(tag, "office:value")?.filter(|_| !failed);
        let is_number = number.is_some();
        let stored = number.or(attribute(tag, "office:date-value")?);
        let repeats = repeats(tag, "table:number-columns-repeated")?;
        let (is_stored, text) = (stored.is_some(), stored.unwrap_or_default());
        self.cell = Some(OdsCell { column: self.column, repeats, text, is_number, is_stored });
        self.column = self.column.saturating_add(repeats);
        Ok(())
    }

    fn append(&mut self, text: &str) {
        if let Some(cell) = self.cell.as_mut().filter(|cell| !cell.is_stored && !self.in_comment) {
            cell.text.push_str(text);
        }
    }

    fn end_row(&mut self) -> Result<(), ReadError> {
        for copy in 1..=self.row_repeats {
            for cell in &self.row {
                for column in cell.column..cell.column.saturating_add(cell.repeats) {
                    self.grid.place(column, &cell.text, cell.is_number)?;
                }
            }
            let kept = self.grid.len();
            self.grid.end_row(self.line.saturating_add(copy))?;
            if self.grid.len() == kept {
                break;
            }
        }
        self.line = self.line.saturating_add(self.row_repeats);
        self.column = 0;
        self.row.clear();
        Ok(())
    }
}
