//! The rows, and the long texts and value labels that follow them.

use std::collections::HashMap;
use std::rc::Rc;

use encoding_rs::UTF_8;

use super::header::{self, Release, StataHeader, StataType};
use crate::table::findings::ReadError;
use crate::table::limits;
use crate::table::statistical::dataset::{Dataset, Datum};
use crate::table::statistical::scanner::{ByteScanner, damaged, unpadded};

/// Long texts, by the variable and row in which each first occurs.
type LongTexts = HashMap<(u64, u64), Datum>;

pub fn read(bytes: &[u8]) -> Result<Dataset, ReadError> {
    let mut scanner = ByteScanner::new(bytes, false);
    let StataHeader { release, rows, mut fields, types, label_sets, design } = header::read(&mut scanner)?;
    release.pass(&mut scanner, "<data>")?;
    let data = scanner.take(rows.saturating_mul(types.iter().copied().map(width).sum()))?;
    release.pass(&mut scanner, "</data><strls>")?;
    let long_texts =
        if release.is_tagged() { read_long_texts(&mut scanner, release)? } else { HashMap::new() };
    release.pass(&mut scanner, "</strls><value_labels>")?;
    while if release.is_tagged() { scanner.passes("<lbl>") } else { !scanner.rest().is_empty() } {
        let length = scanner.count(4)?;
        let name = unpadded(scanner.take(release.name_length())?);
        scanner.take(3)?;
        let table = scanner.take(length)?;
        let labels: Rc<[_]> = read_value_labels(scanner.over(table))?.into();
        release.pass(&mut scanner, "</lbl>")?;
        for (field, _) in fields.iter_mut().zip(&label_sets).filter(|&(_, &set)| set == name) {
            field.value_labels = labels.clone();
        }
    }
    release.pass(&mut scanner, "</value_labels></stata_dta>")?;

    let mut data = scanner.over(data);
    for _ in 0..rows {
        for (field, &stata_type) in fields.iter_mut().zip(&types) {
            field.values.push(read_value(&mut data, stata_type, release, &long_texts)?);
        }
    }
    Ok(Dataset { fields, encoding: release.is_unicode().then_some(UTF_8), design, notes: Vec::new() })
}

fn width(stata_type: StataType) -> usize {
    match stata_type {
        StataType::Whole(width) | StataType::Text(width) => width,
        StataType::Float => 4,
        StataType::Double | StataType::LongText => 8,
    }
}

fn read_long_texts(scanner: &mut ByteScanner, release: Release) -> Result<LongTexts, ReadError> {
    let mut texts = HashMap::new();
    while scanner.passes("GSO") {
        let place = (scanner.unsigned(4)?, scanner.unsigned(if release.is_unicode() { 8 } else { 4 })?);
        scanner.take(1)?;
        texts.insert(place, Datum::text(unpadded(scanner.counted_bytes(4)?)));
    }
    Ok(texts)
}

fn read_value_labels(mut table: ByteScanner) -> Result<Vec<(Datum, Vec<u8>)>, ReadError> {
    let (count, text_length) = (table.count(4)?, table.count(4)?);
    let (offsets, codes) = (table.take(count.saturating_mul(4))?, table.take(count.saturating_mul(4))?);
    let text = table.take(text_length)?;
    let (mut offsets, mut codes) = (table.over(offsets), table.over(codes));
    let mut labels = Vec::new();
    let mut total = 0;
    for _ in 0..count {
        let label = text.get(offsets.count(4)?..).ok_or_else(|| damaged("a value label is out of place"))?;
        let label = unpadded(label);
        // Any number of labels may point at one long text.
        total += label.len();
        limits::UNPACKED_HELD.check(total)?;
        labels.push((Datum::Number(f64::from(codes.integer()?)), label.to_vec()));
    }
    Ok(labels)
}

/// The largest values of each type stand for ".", and then for ".a" to ".z".
fn read_value(
    data: &mut ByteScanner,
    stata_type: StataType,
    release: Release,
    long_texts: &LongTexts,
) -> Result<Datum, ReadError> {
    let (value, dot) = match stata_type {
        StataType::Whole(width) => {
            let spare_bits = 64 - 8 * width;
            let value = (data.unsigned(width)? << spare_bits) as i64 >> spare_bits;
            let letters = if release.0 >= 113 { 26 } else { 0 };
            (value as f64, ((i64::MAX >> spare_bits) - letters) as f64)
        }
        StataType::Float => (f64::from(f32::from_bits(data.unsigned(4)? as u32)), 2_f64.powi(127)),
        StataType::Double => (data.double()?, 2_f64.powi(1023)),
        StataType::Text(width) => return Ok(Datum::text(unpadded(data.take(width)?))),
        StataType::LongText => return read_reference(data, release, long_texts),
    };
    Ok(if value < dot {
        Datum::Number(value)
    } else if value > dot {
        Datum::DeclaredMissing
    } else {
        Datum::Missing
    })
}

/// Eight bytes hold the variable and the row, and the release says how many each takes.
fn read_reference(
    data: &mut ByteScanner,
    release: Release,
    long_texts: &LongTexts,
) -> Result<Datum, ReadError> {
    let variable_widths: &[usize] = match (release.is_unicode(), release.is_wide()) {
        (false, _) => &[4],
        (true, false) => &[2],
        // Stata takes three bytes here, and haven two.
        (true, true) => &[3, 2],
    };
    let bytes = data.take(8)?;
    for &width in variable_widths {
        let mut reference = data.over(bytes);
        let place = (reference.unsigned(width)?, reference.unsigned(8 - width)?);
        if place == (0, 0) {
            return Ok(Datum::Missing);
        } else if let Some(text) = long_texts.get(&place) {
            return Ok(text.clone());
        }
    }
    Err(damaged("a long text is absent"))
}
