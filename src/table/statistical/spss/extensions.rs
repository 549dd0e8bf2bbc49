//! The records that later versions added: long names, long texts, levels of measurement and the encoding.

use std::collections::HashMap;

use encoding_rs::Encoding;

use super::variable::SpssVariable;
use crate::table::findings::ReadError;
use crate::table::limits::check_size;
use crate::table::statistical::dataset::Datum;
use crate::table::statistical::scanner::{ByteScanner, unpadded};

const MACHINE: i32 = 3;
const SPECIAL_NUMBERS: i32 = 4;
const DISPLAY: i32 = 11;
const LONG_NAMES: i32 = 13;
const VERY_LONG_TEXTS: i32 = 14;
const ENCODING: i32 = 20;
const LONG_TEXT_LABELS: i32 = 21;
const LONG_TEXT_MISSING: i32 = 22;
const NOMINAL: i32 = 1;
/// A very long text has one segment for each so many bytes of its width.
const BYTES_PER_SEGMENT: usize = 252;

/// An extension record of an SPSS dictionary, not yet decoded.
pub struct Extension<'a> {
    pub kind: i32,
    pub data: &'a [u8],
}

fn of_kind<'a>(extensions: &[Extension<'a>], kind: i32) -> impl Iterator<Item = &'a [u8]> {
    extensions.iter().filter(move |extension| extension.kind == kind).map(|extension| extension.data)
}

/// The encoding by name, or else by the number of its code page.
pub fn encoding(extensions: &[Extension], file: &ByteScanner) -> Option<&'static Encoding> {
    of_kind(extensions, ENCODING).find_map(Encoding::for_label).or_else(|| {
        let machine = of_kind(extensions, MACHINE).next()?;
        codepage::to_encoding(u16::try_from(file.over(machine.get(28..)?).integer().ok()?).ok()?)
    })
}

/// Gives the variables what these records say of them, and joins the segments of very long texts.
pub fn apply(
    extensions: &[Extension],
    file: &ByteScanner,
    variables: &mut Vec<SpssVariable>,
) -> Result<(), ReadError> {
    for data in of_kind(extensions, DISPLAY) {
        read_measures(data, file, variables)?;
    }
    let (names, widths) = (pairs(extensions, LONG_NAMES), pairs(extensions, VERY_LONG_TEXTS));
    let system_missing = of_kind(extensions, SPECIAL_NUMBERS).find_map(|data| file.over(data).double().ok());
    let mut segments = std::mem::take(variables).into_iter();
    while let Some(mut variable) = segments.next() {
        variable.system_missing = system_missing;
        if let Some(name) = names.get(variable.short_name.as_slice()) {
            variable.field.name = name.to_vec();
        }
        let width = widths.get(variable.short_name.as_slice());
        let width = width.and_then(|width| String::from_utf8_lossy(width).parse().ok()).unwrap_or(1_usize);
        for segment in segments.by_ref().take(width.div_ceil(BYTES_PER_SEGMENT).saturating_sub(1)) {
            variable.slots += segment.slots;
        }
        variables.push(variable);
    }
    check_size(0, variables.len())?;
    for data in of_kind(extensions, LONG_TEXT_LABELS) {
        read_labels(file.over(data), variables)?;
    }
    for data in of_kind(extensions, LONG_TEXT_MISSING) {
        read_missing_codes(file.over(data), variables)?;
    }
    Ok(())
}

/// Each segment has two or three integers, of which the first is its level of measurement.
fn read_measures(data: &[u8], file: &ByteScanner, segments: &mut [SpssVariable]) -> Result<(), ReadError> {
    if let Some(length) = [8, 12].into_iter().find(|length| length * segments.len() == data.len()) {
        for (segment, entry) in segments.iter_mut().zip(data.chunks(length)) {
            segment.field.is_nominal = file.over(entry).integer()? == NOMINAL;
        }
    }
    Ok(())
}

/// Entries such as SHORT=value, separated by tabs.
fn pairs<'a>(extensions: &[Extension<'a>], kind: i32) -> HashMap<&'a [u8], &'a [u8]> {
    let entries = of_kind(extensions, kind).flat_map(|data| data.split(|&byte| byte == b'\t'));
    let split = |entry: &'a [u8]| {
        let equals = entry.iter().position(|&byte| byte == b'=')?;
        Some((&entry[..equals], unpadded(&entry[equals + 1..])))
    };
    entries.filter_map(split).collect()
}

fn named<'a>(variables: &'a mut [SpssVariable], name: &[u8]) -> Option<&'a mut SpssVariable> {
    variables.iter_mut().find(|variable| variable.field.name.eq_ignore_ascii_case(name))
}

fn read_labels(mut record: ByteScanner, variables: &mut [SpssVariable]) -> Result<(), ReadError> {
    while !record.rest().is_empty() {
        let (name, _width) = (record.counted_bytes(4)?, record.count(4)?);
        let mut labels = Vec::new();
        for _ in 0..record.count(4)? {
            let (code, label) = (record.counted_bytes(4)?, record.counted_bytes(4)?);
            labels.push((Datum::text(unpadded(code)), unpadded(label).to_vec()));
        }
        if let Some(variable) = named(variables, name) {
            variable.field.value_labels = labels.into();
        }
    }
    Ok(())
}

fn read_missing_codes(mut record: ByteScanner, variables: &mut [SpssVariable]) -> Result<(), ReadError> {
    while !record.rest().is_empty() {
        let (name, count) = (record.counted_bytes(4)?, record.count(1)?);
        let length_as_stored = record.take(4)?;
        let length = record.over(length_as_stored).count(4)?;
        let mut codes = Vec::new();
        for index in 0..count {
            // Older versions of PSPP repeat the length before each code.
            if index > 0 && record.rest().starts_with(length_as_stored) {
                record.take(4)?;
            }
            codes.push(Datum::text(unpadded(record.take(length)?)));
        }
        if let Some(variable) = named(variables, name) {
            variable.missing_codes = codes;
        }
    }
    Ok(())
}
