//! OpenDocument spreadsheets, streamed.
//!
//! calamine expands every sheet of these into a dense range, so one far cell would exhaust a tab's memory.

use std::collections::HashSet;
use std::io::{BufRead, BufReader, Cursor};

use quick_xml::escape;
use quick_xml::events::{BytesStart, Event};
use zip::ZipArchive;

use super::errors::{damaged, locked};
use super::merges::{self, MergedRange};
use super::sheets::{Workbook, Worksheet};
use super::xml::{attribute, walk};
use crate::table::cell::is_error;
use crate::table::findings::ReadError;
use crate::table::format::{COPY, unsupported};
use crate::table::grid::{Grid, Stored};
use crate::table::limits;

/// The part of the archive that holds the sheets.
pub const CONTENT: &str = "content.xml";
const PROGRESS_ROWS: usize = 10_000;

/// An OpenDocument workbook.
pub struct Ods<'a> {
    archive: ZipArchive<Cursor<&'a [u8]>>,
    sheets: Vec<Worksheet>,
}

/// Opens an OpenDocument workbook, and lists its sheets.
pub fn open(mut archive: ZipArchive<Cursor<&[u8]>>) -> Result<Ods<'_>, ReadError> {
    let mut sheets = Vec::new();
    let (mut style, mut hiding_styles) = (None, HashSet::new());
    let mut is_spreadsheet = false;
    let mut content = BufReader::new(archive.by_name(CONTENT).map_err(damaged)?);
    if !content.fill_buf().map_err(damaged)?.iter().take(4).any(|&byte| byte == b'<') {
        return Err(locked());
    }
    walk(content, |event, _| {
        match event {
            Event::Start(tag) if tag.name().0 == "office:spreadsheet" => is_spreadsheet = true,
            Event::Start(tag) if tag.name().0 == "style:style" => style = attribute(&tag, "style:name")?,
            Event::Start(tag) if tag.name().0 == "style:table-properties" => {
                let hides = attribute(&tag, "table:display")?.as_deref() == Some("false");
                hiding_styles.extend(style.take().filter(|_| hides));
            }
            Event::Start(tag) if tag.name().0 == "table:table" => {
                let hidden =
                    attribute(&tag, "table:style-name")?.is_some_and(|style| hiding_styles.contains(&style));
                sheets.extend(attribute(&tag, "table:name")?.map(|name| Worksheet { name, hidden }));
            }
            _ => {}
        }
        Ok(true)
    })?;
    if is_spreadsheet {
        Ok(Ods { archive, sheets })
    } else {
        Err(unsupported("an OpenDocument text or drawing", COPY))
    }
}

impl Workbook for Ods<'_> {
    fn sheets(&self) -> Vec<Worksheet> {
        self.sheets.clone()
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
                event if parser.is_aside(&event) => {}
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
        merges::fill_down(parser.grid, parser.merged)
    }
}

fn repeats(tag: &BytesStart, name: &str) -> Result<usize, ReadError> {
    attribute(tag, name)?.map_or(Ok(1), |count| count.parse().map_err(damaged))
}

#[derive(Default)]
struct OdsCell {
    column: usize,
    repeats: usize,
    /// What the cell shows.
    shown: String,
    /// The value that it stores, if that is not its text.
    value: Option<String>,
    stored: Stored,
}

impl OdsCell {
    /// A formula that failed may be stored as zero, and only show its error.
    fn settle(mut self) -> Self {
        if is_error(self.shown.trim()) {
            self.value = None;
        }
        let is_pending = self.stored == Stored::Uncalculated && self.shown.is_empty();
        if self.value.is_none() && !is_pending {
            self.stored = Stored::Text;
        }
        self
    }

    fn text(&self) -> &str {
        self.value.as_deref().unwrap_or(&self.shown).trim()
    }
}

#[derive(Default)]
struct OdsParser {
    grid: Grid,
    line: usize,
    row_repeats: usize,
    is_row_hidden: bool,
    column: usize,
    row: Vec<OdsCell>,
    cell: Option<OdsCell>,
    merged: Vec<MergedRange>,
    /// How many elements deep the parser is in a comment or a drawing.
    aside_depth: usize,
}

impl OdsParser {
    /// Whether an event is part of a comment, a text box or another drawing. Their text is not the cell's.
    fn is_aside(&mut self, event: &Event) -> bool {
        let was_aside = self.aside_depth > 0;
        match event {
            Event::Start(tag)
                if was_aside || tag.name().0 == "office:annotation" || tag.name().0.starts_with("draw:") =>
            {
                self.aside_depth += 1;
            }
            Event::End(_) if was_aside => self.aside_depth -= 1,
            _ => {}
        }
        was_aside || self.aside_depth > 0
    }

    fn take(&mut self, event: Event) -> Result<(), ReadError> {
        match event {
            Event::Start(tag) => match tag.name().0 {
                "table:table-row" => self.start_row(&tag)?,
                "table:table-cell" | "table:covered-table-cell" => self.start_cell(&tag)?,
                "text:p" | "text:s" | "text:tab" | "text:line-break" => self.append(" "),
                _ => {}
            },
            Event::End(tag) if matches!(tag.name().0, "table:table-cell" | "table:covered-table-cell") => {
                let cell = self.cell.take().map(OdsCell::settle);
                self.row.extend(
                    cell.filter(|cell| !cell.text().is_empty() || cell.stored == Stored::Uncalculated),
                );
                limits::check_row_length(self.row.len())?;
            }
            Event::Text(text) => self.append(&text),
            Event::GeneralRef(name) => {
                self.append(&escape::unescape(&format!("&{};", &*name)).map_err(damaged)?)
            }
            _ => {}
        }
        Ok(())
    }

    fn start_row(&mut self, tag: &BytesStart) -> Result<(), ReadError> {
        self.row_repeats = repeats(tag, "table:number-rows-repeated")?;
        self.is_row_hidden =
            matches!(attribute(tag, "table:visibility")?.as_deref(), Some("collapse" | "filter"));
        Ok(())
    }

    fn start_cell(&mut self, tag: &BytesStart) -> Result<(), ReadError> {
        let value_type = attribute(tag, "office:value-type")?;
        let failed = attribute(tag, "calcext:value-type")?.as_deref() == Some("error");
        let (value, stored) = if let Some(number) = attribute(tag, "office:value")?.filter(|_| !failed) {
            (
                Some(number),
                if value_type.as_deref() == Some("percentage") { Stored::Percent } else { Stored::Number },
            )
        } else if let Some(truth) = attribute(tag, "office:boolean-value")? {
            (Some(truth.to_uppercase()), Stored::Text)
        } else if let Some(date) = attribute(tag, "office:date-value")? {
            (Some(date), Stored::Text)
        } else {
            // A formula that gives empty text still has a paragraph, or a type.
            let is_bare = value_type.is_none() && attribute(tag, "table:formula")?.is_some();
            (None, if is_bare { Stored::Uncalculated } else { Stored::Text })
        };
        let spanned = repeats(tag, "table:number-rows-spanned")?;
        let repeats = repeats(tag, "table:number-columns-repeated")?;
        if spanned > 1 {
            let (first_line, last_line) = (self.line.saturating_add(1), self.line.saturating_add(spanned));
            self.merged.push(MergedRange { column: self.column, first_line, last_line });
        }
        self.cell = Some(OdsCell { column: self.column, repeats, shown: String::new(), value, stored });
        self.column = self.column.saturating_add(repeats);
        Ok(())
    }

    fn append(&mut self, text: &str) {
        if let Some(cell) = &mut self.cell {
            cell.shown.push_str(text);
        }
    }

    fn end_row(&mut self) -> Result<(), ReadError> {
        for copy in 1..=self.row_repeats {
            for cell in &self.row {
                for column in cell.column..cell.column.saturating_add(cell.repeats) {
                    self.grid.place(column, cell.text(), cell.stored)?;
                }
            }
            let kept = self.grid.len();
            self.grid.end_row(self.line.saturating_add(copy))?;
            if self.grid.len() == kept {
                break;
            }
        }
        let first_line = self.line.saturating_add(1);
        self.line = self.line.saturating_add(self.row_repeats);
        if self.is_row_hidden {
            self.grid.hide(first_line..=self.line);
        }
        self.column = 0;
        self.row.clear();
        Ok(())
    }
}
