//! All that comes before the rows. Releases from 117 put tags around the same parts.

use super::svyset;
use crate::table::findings::{ReadError, quoted};
use crate::table::format::unsupported;
use crate::table::limits::check_size;
use crate::table::statistical::clock::{Clock, EPOCH_1960};
use crate::table::statistical::dataset::{DesignFields, StoredField};
use crate::table::statistical::precision::Precision;
use crate::table::statistical::scanner::{ByteScanner, damaged, unpadded};

/// The type of a variable whose values are in another frame, from Stata 18.
const ALIAS: usize = 65_525;

/// The number of a version of the format, which is not that of the program.
#[derive(Clone, Copy)]
pub struct Release(pub usize);

impl Release {
    /// Whether the file's parts stand between tags, as from Stata 13.
    pub fn is_tagged(self) -> bool {
        self.0 >= 117
    }

    /// Whether its text is UTF-8, as from Stata 14.
    pub fn is_unicode(self) -> bool {
        self.0 >= 118
    }

    /// Whether there may be more than 32,767 variables.
    pub fn is_wide(self) -> bool {
        matches!(self.0, 119 | 121)
    }

    /// The bytes that a variable's name takes, with its ending zero.
    pub fn name_length(self) -> usize {
        match self.0 {
            ..110 => 9,
            110..118 => 33,
            _ => 129,
        }
    }

    /// Passes a tag, in the releases that have them.
    pub fn pass(self, scanner: &mut ByteScanner, tag: &str) -> Result<(), ReadError> {
        if self.is_tagged() { scanner.expect(tag) } else { Ok(()) }
    }
}

/// How a variable is stored in a row.
#[derive(Clone, Copy)]
pub enum StataType {
    /// A signed whole number of this many bytes.
    Whole(usize),
    Float,
    Double,
    Text(usize),
    /// A reference to a text that is stored after the rows.
    LongText,
}

/// The variables of a file, as yet without values.
pub struct StataHeader<'a> {
    pub release: Release,
    pub rows: usize,
    pub fields: Vec<StoredField>,
    pub types: Vec<StataType>,
    /// The name of each variable's set of value labels.
    pub label_sets: Vec<&'a [u8]>,
    pub design: DesignFields,
}

/// Reads all that comes before the data.
pub fn read<'a>(scanner: &mut ByteScanner<'a>) -> Result<StataHeader<'a>, ReadError> {
    let is_tagged = scanner.rest().starts_with(b"<");
    let (release, count, rows) = if is_tagged { tagged_opening(scanner) } else { plain_opening(scanner) }?;
    check_size(rows, count)?;
    let mut part = |tag: &str, count: usize, length: usize| {
        release.pass(scanner, &format!("<{tag}>"))?;
        let bytes = scanner.take(count * length)?;
        release.pass(scanner, &format!("</{tag}>"))?;
        Ok::<_, ReadError>(bytes.chunks(length).collect::<Vec<_>>())
    };
    let format_length = match release.0 {
        ..114 => 12,
        114..118 => 49,
        _ => 57,
    };
    let codes = part("variable_types", count, if is_tagged { 2 } else { 1 })?;
    let names = part("varnames", count, release.name_length())?;
    part("sortlist", count + 1, if release.is_wide() { 4 } else { 2 })?;
    let formats = part("formats", count, format_length)?;
    let label_sets = part("value_label_names", count, release.name_length())?;
    let labels = part("variable_labels", count, if release.is_unicode() { 321 } else { 81 })?;
    let design = svyset::design(&read_characteristics(scanner, release)?, release.name_length(), &names);

    let label_sets = label_sets.into_iter().map(unpadded).collect();
    let mut header = StataHeader { release, rows, fields: Vec::new(), types: Vec::new(), label_sets, design };
    for (index, code) in codes.into_iter().enumerate() {
        let code = scanner.over(code).count(code.len())?;
        if code == ALIAS {
            return Err(alias(unpadded(names[index])));
        }
        let stata_type = type_of(code, release)?;
        header.types.push(stata_type);
        header.fields.push(StoredField {
            name: unpadded(names[index]).to_vec(),
            label: unpadded(labels[index]).to_vec(),
            is_text: matches!(stata_type, StataType::Text(_) | StataType::LongText),
            clock: clock_of(unpadded(formats[index])),
            precision: if matches!(stata_type, StataType::Float) {
                Precision::Single
            } else {
                Precision::Full
            },
            ..StoredField::default()
        });
    }
    Ok(header)
}

fn alias(name: &[u8]) -> ReadError {
    ReadError::new(format!(
        "{} is an alias variable of Stata 18 or later, so its values are in another frame and not in this file. \
         In Stata, run frunalias or drop the variable, and save the data again.",
        quoted(&String::from_utf8_lossy(name))
    ))
}

fn unknown_release(release: usize) -> ReadError {
    unsupported(
        &format!("a Stata file of format {release}"),
        "In Stata, run: export delimited using data.csv",
    )
}

/// The release, and the numbers of variables and rows.
fn plain_opening(scanner: &mut ByteScanner) -> Result<(Release, usize, usize), ReadError> {
    let release = scanner.count(1)?;
    if !(108..=115).contains(&release) {
        return Err(unknown_release(release));
    }
    scanner.big_endian = scanner.take(3)?[0] == 1;
    let (count, rows) = (scanner.count(2)?, scanner.count(4)?);
    // The data's label, and the time of saving.
    scanner.take(81 + 18)?;
    Ok((Release(release), count, rows))
}

fn tagged_opening(scanner: &mut ByteScanner) -> Result<(Release, usize, usize), ReadError> {
    scanner.expect("<stata_dta><header><release>")?;
    let release = Release(String::from_utf8_lossy(scanner.take(3)?).parse().unwrap_or(0));
    if !(117..=121).contains(&release.0) {
        return Err(unknown_release(release.0));
    }
    scanner.expect("</release><byteorder>")?;
    scanner.big_endian = scanner.take(3)? == b"MSF";
    scanner.expect("</byteorder><K>")?;
    let count = scanner.count(if release.is_wide() { 4 } else { 2 })?;
    scanner.expect("</K><N>")?;
    let rows = scanner.count(if release.is_unicode() { 8 } else { 4 })?;
    scanner.expect("</N><label>")?;
    scanner.counted_bytes(if release.is_unicode() { 2 } else { 1 })?;
    scanner.expect("</label><timestamp>")?;
    scanner.counted_bytes(1)?;
    scanner.expect("</timestamp></header><map>")?;
    scanner.take(14 * 8)?;
    scanner.expect("</map>")?;
    Ok((release, count, rows))
}

/// The settings and notes that are attached to the data or to its variables.
fn read_characteristics<'a>(
    scanner: &mut ByteScanner<'a>,
    release: Release,
) -> Result<Vec<&'a [u8]>, ReadError> {
    let mut found = Vec::new();
    if release.is_tagged() {
        scanner.expect("<characteristics>")?;
        while scanner.passes("<ch>") {
            found.push(scanner.counted_bytes(4)?);
            scanner.expect("</ch>")?;
        }
        scanner.expect("</characteristics>")?;
        return Ok(found);
    }
    loop {
        let is_last = scanner.count(1)? == 0;
        let characteristic = scanner.counted_bytes(if release.0 < 110 { 2 } else { 4 })?;
        if is_last {
            return Ok(found);
        }
        found.push(characteristic);
    }
}

fn type_of(code: usize, release: Release) -> Result<StataType, ReadError> {
    // The oldest releases use the letters b, i, l, f and d.
    Ok(match (release.0, code) {
        (..111, 0x62) | (111..117, 251) | (117.., 65_530) => StataType::Whole(1),
        (..111, 0x69) | (111..117, 252) | (117.., 65_529) => StataType::Whole(2),
        (..111, 0x6c) | (111..117, 253) | (117.., 65_528) => StataType::Whole(4),
        (..111, 0x66) | (111..117, 254) | (117.., 65_527) => StataType::Float,
        (..111, 0x64) | (111..117, 255) | (117.., 65_526) => StataType::Double,
        (..111, 128..) => StataType::Text(code - 127),
        (111..117, 1..=244) | (117.., 1..=2045) => StataType::Text(code),
        (117.., 32_768) => StataType::LongText,
        _ => return Err(damaged(format!("a variable has the unknown type {code}"))),
    })
}

fn clock_of(format: &[u8]) -> Option<Clock> {
    let format = format.strip_prefix(b"%")?;
    match format.strip_prefix(b"-").unwrap_or(format) {
        [b'd', ..] | [b't', b'd', ..] => Some(Clock::Days(EPOCH_1960)),
        [b't', b'c' | b'C', ..] => Some(Clock::Milliseconds(EPOCH_1960)),
        [b't', b'w' | b'm' | b'q' | b'h' | b'y' | b'b', ..] => Some(Clock::Periods),
        _ => None,
    }
}
