//! SAS's sas7bdat. The crate finds and unpacks the rows, and their bytes are read here.

use std::ops::ControlFlow;

use encoding_rs::{Encoding, IBM866};
use sas7bdat::{ColumnMeta, Endianness};

use super::clock::Clock;
use super::dataset::{Dataset, Datum, StoredField};
use super::encoding_names::encoding_named;
use super::precision::Precision;
use super::scanner::{ByteScanner, cut_short, damaged, unpadded};
use crate::table::findings::ReadError;
use crate::table::limits::check_size;

/// The byte of the header that states the encoding, and its value for IBM866.
const ENCODING_AT: usize = 70;
const IBM866_CODE: u8 = 49;

pub fn read(bytes: &[u8]) -> Result<Dataset, ReadError> {
    check_length(bytes)?;
    let mut file = sas7bdat::Dataset::from_bytes(bytes.to_vec()).map_err(damaged)?;
    let stated = file.metadata().encoding.clone().unwrap_or_default();
    let of_names = match Encoding::for_label_no_replacement(stated.as_bytes()) {
        Some(known) => known,
        None => {
            drop(file);
            file = open_as_ibm866(bytes)?;
            IBM866
        }
    };
    let metadata = file.metadata();
    let rows = metadata.row_count.saturating_sub(metadata.deleted_row_count);
    let rows = usize::try_from(rows).unwrap_or(usize::MAX);
    check_size(rows, file.columns().len())?;
    let mut fields: Vec<_> = file.columns().iter().map(|column| field(column, of_names)).collect();

    let big_endian = metadata.endianness == Endianness::Big;
    file.visit_raw_rows(|row| {
        for (field, column) in fields.iter_mut().zip(file.columns()) {
            let cell = row.bytes.get(column.offset as usize..);
            match cell.and_then(|cell| cell.get(..column.physical_width as usize)) {
                Some(cell) if field.is_text => field.values.push(Datum::text(unpadded(cell))),
                Some(cell) if cell.len() <= 8 => field.values.push(number(cell, big_endian)),
                _ => return Ok(ControlFlow::Break(())),
            }
        }
        Ok(ControlFlow::Continue(()))
    })
    .map_err(damaged)?;
    if let Some(found) = fields.iter().map(|field| field.values.len()).find(|&found| found != rows) {
        return Err(damaged(format!("it announces {rows} rows and holds {found}")));
    }
    Ok(Dataset { fields, encoding: encoding_named(&stated), ..Dataset::default() })
}

/// The crate decodes names itself, and loses their bytes if the encoding's name is no web label. IBM866 gives
/// every byte back, and has no space for the crate to trim among the bytes that end a letter of East Asia.
fn open_as_ibm866(bytes: &[u8]) -> Result<sas7bdat::Dataset, ReadError> {
    let mut relabelled = bytes.to_vec();
    *relabelled.get_mut(ENCODING_AT).ok_or_else(cut_short)? = IBM866_CODE;
    sas7bdat::Dataset::from_bytes(relabelled).map_err(damaged)
}

/// The header gives its own length, and the size and number of the pages.
fn check_length(bytes: &[u8]) -> Result<(), ReadError> {
    const PADDED: u8 = 0x33;
    let start = bytes.get(..38).ok_or_else(cut_short)?;
    let mut scanner = ByteScanner::new(bytes, start[37] == 0);
    scanner.take(if start[35] == PADDED { 200 } else { 196 })?;
    let (header, page) = (scanner.count(4)?, scanner.count(4)?);
    let pages = scanner.count(if start[32] == PADDED { 8 } else { 4 })?;
    if bytes.len() < page.saturating_mul(pages).saturating_add(header) { Err(cut_short()) } else { Ok(()) }
}

fn field(column: &ColumnMeta, encoding: &'static Encoding) -> StoredField {
    let as_stored = |text: &str| encoding.encode(text).0.into_owned();
    StoredField {
        name: as_stored(&column.name),
        label: as_stored(column.label.as_deref().unwrap_or("")),
        is_text: !column.logical_type.is_numeric(),
        clock: column.format.as_ref().and_then(|format| Clock::of_sas_format(format.trim().as_bytes())),
        precision: Precision::of_sas_width(column.physical_width as usize),
        ..StoredField::default()
    }
}

/// SAS saves room by dropping a double's least significant bytes.
fn number(cell: &[u8], big_endian: bool) -> Datum {
    let mut full = [0; 8];
    let value = if big_endian {
        full[..cell.len()].copy_from_slice(cell);
        f64::from_be_bytes(full)
    } else {
        full[8 - cell.len()..].copy_from_slice(cell);
        f64::from_le_bytes(full)
    };
    if value.is_nan() { Datum::Missing } else { Datum::Number(value) }
}
