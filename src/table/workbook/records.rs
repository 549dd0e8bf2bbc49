//! Checks the records of an xls file whose lengths calamine trusts. It would panic, which ends a wasm worker.

use std::io::{Cursor, Read};

use super::errors::{damaged, locked};
use crate::table::findings::ReadError;
use crate::table::format::{COPY, EXPORT, unsupported};

/// The kind of record that ends a sheet or the workbook's own part.
pub const END: u16 = 0x0a;
const PASSWORD: u16 = 0x2f;
const CONTINUATION: u16 = 0x3c;
const SHEET: u16 = 0x85;
const NUMBER_RUN: u16 = 0xbd;
const MERGED_CELLS: u16 = 0xe5;
const SHARED_TEXT: u16 = 0xfc;

/// The stream of records in an xls file, once they are checked.
pub fn checked_stream(bytes: &[u8]) -> Result<Vec<u8>, ReadError> {
    let mut container = cfb::CompoundFile::open(Cursor::new(bytes)).map_err(damaged)?;
    let Some(name) = ["Workbook", "Book"].into_iter().find(|name| container.is_stream(name)) else {
        return Err(match (container.exists("EncryptedPackage"), container.exists("WordDocument")) {
            (true, _) => locked(),
            (_, true) => unsupported("a Word document", COPY),
            _ => unsupported("an Office file with no workbook in it", EXPORT),
        });
    };
    let mut stream = Vec::new();
    let part = container.open_stream(name).map_err(damaged)?;
    part.take(bytes.len() as u64).read_to_end(&mut stream).map_err(damaged)?;
    check(&stream)?;
    Ok(stream)
}

/// Where each sheet starts in the stream, in the workbook's order.
pub fn sheet_starts(stream: &[u8]) -> impl Iterator<Item = usize> {
    let sheets = records(stream).take_while(|&(kind, _)| kind != END).filter(|&(kind, _)| kind == SHEET);
    sheets.filter_map(|(_, data)| Some(u32::from_le_bytes(*data.first_chunk()?) as usize))
}

fn check(stream: &[u8]) -> Result<(), ReadError> {
    let globals = || records(stream).take_while(|&(kind, _)| kind != END);
    if globals().any(|(kind, _)| kind == PASSWORD) {
        return Err(locked());
    }
    let sheets = sheet_starts(stream)
        .filter_map(|start| Some(records(stream.get(start..)?).take_while(|&(kind, _)| kind != END)));
    // A chart ends early within its sheet, so the whole stream is walked as well as each sheet.
    let mut all = records(stream).chain(sheets.flatten());
    let shared = globals().skip_while(|&(kind, _)| kind != SHARED_TEXT);
    let parts = shared.take_while(|&(kind, _)| kind == SHARED_TEXT || kind == CONTINUATION);
    if all.all(|(kind, data)| is_whole(kind, data)) && walk_texts(parts.map(|(_, data)| data)).is_some() {
        Ok(())
    } else {
        Err(damaged("a record is cut short"))
    }
}

/// Each record's kind and data, up to the first that is cut short.
pub fn records(mut stream: &[u8]) -> impl Iterator<Item = (u16, &[u8])> {
    std::iter::from_fn(move || {
        let (kind, length) = (word(stream, 0)?, word(stream, 2)?);
        let (data, rest) = stream[4..].split_at_checked(length.into())?;
        stream = rest;
        Some((kind, data))
    })
}

fn is_whole(kind: u16, data: &[u8]) -> bool {
    match kind {
        MERGED_CELLS => word(data, 0).is_some_and(|count| data.len() >= 2 + 8 * usize::from(count)),
        NUMBER_RUN => {
            let columns = word(data, 2).zip(word(data, data.len().saturating_sub(2)));
            columns.is_some_and(|(first, last)| first <= last && last < u16::MAX)
        }
        _ => true,
    }
}

/// None if the shared strings, which run on from one record to the next, are cut short.
fn walk_texts<'a>(mut parts: impl Iterator<Item = &'a [u8]>) -> Option<()> {
    let mut data = parts.next().map_or(Some(&[][..]), |first| first.get(8..))?;
    loop {
        while data.is_empty() {
            let Some(next) = parts.next() else { return Some(()) };
            data = next;
        }
        let (mut letters, mut flags) = (usize::from(word(data, 0)?), *data.get(2)?);
        data = &data[3..];
        let mut formatting = 0_usize;
        if flags & 8 != 0 {
            formatting = 4 * usize::from(word(data.split_off(..2)?, 0)?);
        }
        if flags & 4 != 0 {
            let phonetic = u32::from_le_bytes(*data.split_off(..4)?.first_chunk()?);
            formatting = formatting.checked_add(phonetic as usize)?;
        }
        // Each part says anew whether its letters take one byte or two.
        while data.len() < letters << (flags & 1) {
            letters -= data.len() >> (flags & 1);
            (flags, data) = parts.next()?.split_first().map(|(&flags, rest)| (flags, rest))?;
        }
        data = &data[letters << (flags & 1)..];
        while data.len() < formatting {
            formatting -= data.len();
            data = parts.next()?;
        }
        data = &data[formatting..];
    }
}

/// The two bytes at this place, little-endian.
pub fn word(data: &[u8], at: usize) -> Option<u16> {
    Some(u16::from_le_bytes(*data.get(at..)?.first_chunk()?))
}
