//! SAS's transport format, xpt, in versions 5 and 8. It is made of cards of 80 bytes.

use super::clock::Clock;
use super::dataset::{Dataset, Datum, StoredField};
use super::precision::Precision;
use super::scanner::{ByteScanner, cut_short, damaged, unpadded};
use crate::table::findings::ReadError;
use crate::table::limits::check_size;

const CARD: usize = 80;
const HEADER: &str = "HEADER RECORD*******";

/// Reads a SAS transport file, of version 5 or 8.
pub fn read(bytes: &[u8]) -> Result<Dataset, ReadError> {
    if !bytes.len().is_multiple_of(CARD) {
        return Err(cut_short());
    }
    let mut scanner = ByteScanner::new(bytes, true);
    let is_version_8 = is_header(bytes, "LIBV8");
    scanner.take(3 * CARD)?;
    let entry_length = digits(&header(&mut scanner, "MEMB")?[74..78]);
    scanner.take(3 * CARD)?;
    let count = digits(&header(&mut scanner, "NAMST").or_else(|_| header(&mut scanner, "NAMESTR"))?[53..58]);
    check_size(0, count)?;
    let mut dataset = Dataset::default();
    let mut widths = Vec::new();
    for _ in 0..count {
        let (field, width) = read_entry(scanner.take(entry_length)?, is_version_8)?;
        dataset.fields.push(field);
        widths.push(width);
    }
    finish_card(&mut scanner)?;
    if is_header(scanner.rest(), "LABELV") {
        let cards =
            scanner.rest().chunks(CARD).position(|card| is_header(card, "OBS")).ok_or_else(cut_short)?;
        // Some writers mix the two forms of this list. The labels then stay as the entries have them.
        for (index, label, format) in long_labels(scanner.take(cards * CARD)?).unwrap_or_default() {
            if let Some(field) = dataset.fields.get_mut(index) {
                field.label = if label.is_empty() { &field.label } else { label }.to_vec();
                field.clock = field.clock.or(Clock::of_sas_format(format));
            }
        }
    }
    // Version 5 writes zeros here.
    let announced = digits(&header(&mut scanner, "OBS")?[48..63]);

    let mut data = scanner.rest();
    if let Some(cards) = data.chunks(CARD).position(|card| is_header(card, "MEMB")) {
        data = &data[..cards * CARD];
        dataset.notes.push("The file holds several data sets. Only the first was read.".into());
    }
    let row_length = widths.iter().sum();
    let rows = count_rows(data, row_length, announced)?;
    check_size(rows, count)?;
    let mut data = scanner.over(data);
    for _ in 0..rows {
        for (field, &width) in dataset.fields.iter_mut().zip(&widths) {
            let cell = data.take(width)?;
            field.values.push(if field.is_text { Datum::text(unpadded(cell)) } else { number(cell) });
        }
    }
    Ok(dataset)
}

fn is_header(card: &[u8], kind: &str) -> bool {
    card.strip_prefix(HEADER.as_bytes()).is_some_and(|rest| rest.starts_with(kind.as_bytes()))
}

/// Takes the next card only if it is a header of this kind.
fn header<'a>(scanner: &mut ByteScanner<'a>, kind: &str) -> Result<&'a [u8], ReadError> {
    if scanner.rest().len() >= CARD && !is_header(scanner.rest(), kind) {
        return Err(damaged(format!("the {kind} header is not at byte {}", scanner.position())));
    }
    scanner.take(CARD)
}

fn finish_card(scanner: &mut ByteScanner) -> Result<(), ReadError> {
    scanner.take(scanner.position().next_multiple_of(CARD) - scanner.position()).map(drop)
}

/// The number that a field spells, or zero.
fn digits(field: &[u8]) -> usize {
    String::from_utf8_lossy(field).trim().parse().unwrap_or(0)
}

/// A variable, and how many bytes it takes in a row.
fn read_entry(entry: &[u8], is_version_8: bool) -> Result<(StoredField, usize), ReadError> {
    let mut entry = ByteScanner::new(entry, true);
    let is_text = entry.count(2)? == 2;
    entry.take(2)?;
    let width = entry.count(2)?;
    entry.take(2)?;
    let (short_name, label, format) = (entry.take(8)?, entry.take(40)?, entry.take(8)?);
    entry.take(24)?;
    let long_name = if is_version_8 { unpadded(entry.take(32)?) } else { &[] };
    if width == 0 || !is_text && width > 8 {
        return Err(damaged(format!("a variable is {width} bytes wide")));
    }
    let field = StoredField {
        name: if long_name.is_empty() { unpadded(short_name) } else { long_name }.to_vec(),
        label: unpadded(label).to_vec(),
        is_text,
        clock: Clock::of_sas_format(unpadded(format)),
        precision: Precision::of_sas_width(width),
        ..StoredField::default()
    };
    Ok((field, width))
}

/// A variable's place, its label and its format.
type LongLabel<'a> = (usize, &'a [u8], &'a [u8]);

/// Version 8 lists apart the labels and formats that are too long for an entry.
fn long_labels(cards: &[u8]) -> Result<Vec<LongLabel<'_>>, ReadError> {
    let mut scanner = ByteScanner::new(cards, true);
    let header = scanner.take(CARD)?;
    let mut labels = Vec::new();
    for _ in 0..digits(&header[48..]) {
        let (number, name_length, label_length) = (scanner.count(2)?, scanner.count(2)?, scanner.count(2)?);
        let (format_length, informat_length) =
            if is_header(header, "LABELV9") { (scanner.count(2)?, scanner.count(2)?) } else { (0, 0) };
        scanner.take(name_length)?;
        labels.push((
            number.wrapping_sub(1),
            unpadded(scanner.take(label_length)?),
            scanner.take(format_length)?,
        ));
        scanner.take(informat_length)?;
    }
    Ok(labels)
}

/// Only the spaces that fill the last card may follow the last row.
fn count_rows(data: &[u8], row_length: usize, announced: usize) -> Result<usize, ReadError> {
    let is_padding = |rest: &[u8]| rest.len() < CARD && rest.iter().all(|&byte| byte == b' ');
    let mut rows = data.len().checked_div(row_length).ok_or_else(|| damaged("it has no variables"))?;
    if rows < announced || !is_padding(&data[rows * row_length..]) {
        return Err(cut_short());
    }
    while rows > announced && is_padding(&data[(rows - 1) * row_length..]) {
        rows -= 1;
    }
    Ok(rows)
}

/// IBM's floating point: a sign, a power of 16 and a fraction of 56 bits.
fn number(cell: &[u8]) -> Datum {
    let mut full = [0; 8];
    full[..cell.len()].copy_from_slice(cell);
    let fraction = u64::from_be_bytes(full) & ((1 << 56) - 1);
    match (full[0], fraction) {
        (b'.', 0) => Datum::Missing,
        (b'A'..=b'Z' | b'_', 0) => Datum::DeclaredMissing,
        (first, _) => {
            let size = fraction as f64 * 2_f64.powi(4 * (i32::from(first & 0x7f) - 64) - 56);
            Datum::Number(if first & 0x80 == 0 { size } else { -size })
        }
    }
}
