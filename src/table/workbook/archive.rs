//! Checks a zip archive before any of it is parsed, and tells what kind of document it is.

use std::io::{self, Cursor, Read};

use zip::ZipArchive;

use super::errors::damaged;
use super::outline::{PackageOutline, is_part};
use super::sheets::Workbook;
use super::{excel, ods};
use crate::table::findings::ReadError;
use crate::table::format::{COPY, EXPORT, UNPACK, unsupported};
use crate::table::limits;

/// Opens a zip archive as the kind of workbook that its parts show, or says what else it is.
pub fn open_zip(bytes: &[u8]) -> Result<Box<dyn Workbook + '_>, ReadError> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let has = |part: &str| archive.file_names().flatten().any(|name| is_part(&name, part));
    // The workbook's part may be in any folder, and the relations say which.
    let is_workbook = |name: &str| {
        let file = name.rsplit(['/', '\\']).next().unwrap_or(name).to_ascii_lowercase();
        file.starts_with("workbook") && file.ends_with(".xml")
    };
    if has("xl/workbook.xml")
        || has("_rels/.rels") && archive.file_names().flatten().any(|name| is_workbook(&name))
    {
        let outline = check_sizes(&mut archive)?;
        Ok(Box::new(excel::open_xlsx(bytes, outline)?))
    } else if has(ods::CONTENT) {
        check_sizes(&mut archive)?;
        Ok(Box::new(ods::open(archive)?))
    } else if has("xl/workbook.bin") {
        Err(unsupported("an Excel binary workbook (xlsb)", EXPORT))
    } else if has("word/document.xml") {
        Err(unsupported("a Word document", COPY))
    } else if has("index/document.iwa") {
        Err(unsupported("an Apple Numbers or Pages document", "Choose File > Export To > CSV."))
    } else {
        Err(unsupported("a zip archive", UNPACK))
    }
}

/// Refuses an archive that unpacks to too much. Says what was seen on the way.
fn check_sizes(archive: &mut ZipArchive<Cursor<&[u8]>>) -> Result<PackageOutline, ReadError> {
    let (mut total, mut held) = (0_usize, 0_usize);
    let mut outline = PackageOutline::default();
    for index in 0..archive.len() {
        let part = archive.by_index_raw(index).map_err(damaged)?;
        let size = usize::try_from(part.size()).unwrap_or(usize::MAX);
        let name = String::from_utf8_lossy(part.name_raw()).to_lowercase();
        if name.ends_with("sharedstrings.xml")
            || name.ends_with("styles.xml")
            || name.contains("workbook.xml")
        {
            held = held.saturating_add(size);
        }
        total = total.saturating_add(size);
        outline.largest_part = outline.largest_part.max(size);
    }
    limits::UNPACKED.check(total)?;
    limits::UNPACKED_HELD.check(held)?;
    // The sizes above are only claims. Unpacking each part to its end also tests its checksum.
    for index in 0..archive.len() {
        let part = archive.by_index(index).map_err(damaged)?;
        let claimed = part.size();
        if io::copy(&mut part.take(claimed + 1), &mut outline).map_err(damaged)? > claimed {
            return Err(damaged("a part is larger than it claims"));
        }
    }
    Ok(outline)
}
