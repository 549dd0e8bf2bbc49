//! The rows that an Excel workbook hides, which calamine does not report.

use std::io::{BufReader, Cursor};

use quick_xml::events::{BytesStart, Event};
use zip::ZipArchive;

use super::errors::damaged;
use super::outline::is_part;
use super::records::{END, records, word};
use super::xml::{attribute, walk};
use crate::table::findings::ReadError;
use crate::table::grid::Grid;

type Package<'a> = ZipArchive<Cursor<&'a [u8]>>;

const ROW: u16 = 0x208;
const ZERO_HEIGHT: u16 = 0x20;

/// Marks them in the `grid` of the sheet of an xls file that starts at byte `start` of its `stream`.
pub fn mark_in_xls(stream: &[u8], start: usize, grid: &mut Grid) {
    let sheet = records(stream.get(start..).unwrap_or_default()).take_while(|&(kind, _)| kind != END);
    for (_, data) in sheet.filter(|&(kind, _)| kind == ROW) {
        if let (Some(row), Some(flags)) = (word(data, 0), word(data, 12))
            && flags & ZERO_HEIGHT != 0
        {
            let line = usize::from(row) + 1;
            grid.hide(line..=line);
        }
    }
}

/// Marks them in the `grid` of the sheet that has this place in the list of an xlsx `file`.
pub fn mark_in_xlsx(file: &[u8], place: usize, grid: &mut Grid) -> Result<(), ReadError> {
    let mut package = ZipArchive::new(Cursor::new(file)).map_err(damaged)?;
    let sheet = sheet_part(&mut package, place)?;
    let mut line = 0_usize;
    visit_tags(&mut package, &sheet, "row", |row| {
        line = attribute(row, "r")?.and_then(|stated| stated.parse().ok()).unwrap_or(line.saturating_add(1));
        if matches!(attribute(row, "hidden")?.as_deref(), Some("1" | "true")) {
            grid.hide(line..=line);
        }
        Ok(())
    })
}

fn sheet_part(package: &mut Package, place: usize) -> Result<String, ReadError> {
    let workbook = related_part(package, "", "Type", |kind| kind.ends_with("/officeDocument"))?;
    let (mut passed, mut id) = (0, None);
    visit_tags(package, &workbook, "sheet", |sheet| {
        if passed == place {
            let found = sheet.attributes().flatten().find(|found| found.key.local_name().as_ref() == "id");
            id = found.map(|found| found.value.into_owned());
        }
        passed += 1;
        Ok(())
    })?;
    related_part(package, &workbook, "Id", |found| Some(found) == id.as_deref())
}

/// The part to which `source` has a relation whose attribute `key` is the one wanted.
fn related_part(
    package: &mut Package,
    source: &str,
    key: &str,
    is_wanted: impl Fn(&str) -> bool,
) -> Result<String, ReadError> {
    let (folder, file) = source.split_at(source.rfind('/').map_or(0, |slash| slash + 1));
    let mut target = None;
    visit_tags(package, &format!("{folder}_rels/{file}.rels"), "Relationship", |relation| {
        if attribute(relation, key)?.is_some_and(|value| is_wanted(&value)) {
            target = attribute(relation, "Target")?;
        }
        Ok(())
    })?;
    let target = target.ok_or_else(|| damaged("a relation between its parts is absent"))?;
    Ok(target.strip_prefix('/').map_or_else(|| format!("{folder}{target}"), str::to_owned))
}

/// Gives `visit` each tag of this `name`, whatever its prefix.
fn visit_tags(
    package: &mut Package,
    part: &str,
    name: &str,
    mut visit: impl FnMut(&BytesStart) -> Result<(), ReadError>,
) -> Result<(), ReadError> {
    let index = package.file_names().position(|stored| stored.is_ok_and(|stored| is_part(&stored, part)));
    let index = index.ok_or_else(|| damaged(format!("the part {part} is absent")))?;
    walk(BufReader::new(package.by_index(index).map_err(damaged)?), |event, _| {
        if let Event::Start(tag) = event
            && tag.local_name().as_ref() == name
        {
            visit(&tag)?;
        }
        Ok(true)
    })
}
