//! A variable of the dictionary. A case is made of slots of eight bytes, and a text may take many.

use std::ops::RangeInclusive;

use crate::table::findings::ReadError;
use crate::table::statistical::clock::{Clock, SPSS_EPOCH};
use crate::table::statistical::dataset::{Datum, StoredField};
use crate::table::statistical::scanner::{ByteScanner, damaged, unpadded};

/// The bytes in each of the slots that a case is made of.
pub const SLOT: usize = 8;
/// A text wider than this is stored as several variables, each of this width but the last.
const SEGMENT: usize = 255;

pub struct SpssVariable {
    pub field: StoredField,
    /// The name of at most eight bytes by which other records refer to it.
    pub short_name: Vec<u8>,
    pub first_slot: usize,
    pub slots: usize,
    pub missing_codes: Vec<Datum>,
    missing_range: Option<RangeInclusive<f64>>,
    /// The number that the file says stands for no value. The least of all numbers always does.
    pub system_missing: Option<f64>,
}

impl SpssVariable {
    /// Reads the record of a slot. None if the slot only continues a text.
    pub fn read(scanner: &mut ByteScanner, slot: usize) -> Result<Option<Self>, ReadError> {
        let (width, has_label, missing) = (scanner.integer()?, scanner.integer()?, scanner.integer()?);
        let (print_format, _write_format) = (scanner.integer()?, scanner.integer()?);
        let short_name = unpadded(scanner.take(8)?).to_vec();
        let label = if has_label == 0 { &[] } else { scanner.counted_bytes(4)? };
        scanner.take(label.len().next_multiple_of(4) - label.len())?;
        if !(-1..=255).contains(&width) || !matches!(missing, -3 | -2 | 0..=3) {
            return Err(damaged(format!("the variable before byte {} is malformed", scanner.position())));
        }
        let field = StoredField {
            name: short_name.clone(),
            label: unpadded(label).to_vec(),
            is_text: width > 0,
            clock: clock_of(print_format >> 16 & 0xff),
            ..StoredField::default()
        };
        // A negative count says that the first two values are the ends of a range.
        let missing_range = if missing < 0 { Some(scanner.double()?..=scanner.double()?) } else { None };
        let mut variable = Self {
            field,
            short_name,
            first_slot: slot,
            slots: 1,
            missing_codes: Vec::new(),
            missing_range,
            system_missing: None,
        };
        for _ in 0..if missing < 0 { -missing - 2 } else { missing } {
            let bytes = scanner.take(SLOT)?;
            variable.missing_codes.push(variable.code(scanner.over(bytes))?);
        }
        Ok((width >= 0).then_some(variable))
    }

    /// What the bytes of a value, a labelled code or a missing code stand for.
    pub fn code(&self, mut bytes: ByteScanner) -> Result<Datum, ReadError> {
        if !self.field.is_text {
            let number = bytes.double()?;
            let is_missing = number == f64::MIN || Some(number) == self.system_missing;
            return Ok(if is_missing { Datum::Missing } else { Datum::Number(number) });
        }
        let segments = bytes.rest().chunks(SEGMENT + 1);
        let text: Vec<u8> = segments.flat_map(|segment| segment.iter().take(SEGMENT)).copied().collect();
        Ok(Datum::text(unpadded(&text)))
    }

    /// Adds this variable's value in `case`.
    pub fn take_value(&mut self, case: &ByteScanner) -> Result<(), ReadError> {
        let bytes = &case.rest()[self.first_slot * SLOT..][..self.slots * SLOT];
        let value = self.code(case.over(bytes))?;
        let is_declared = match (&value, &self.missing_range) {
            (Datum::Missing, _) => false,
            (Datum::Number(number), Some(range)) if range.contains(number) => true,
            _ => self.missing_codes.contains(&value),
        };
        self.field.values.push(if is_declared { Datum::DeclaredMissing } else { value });
        Ok(())
    }
}

fn clock_of(format: i32) -> Option<Clock> {
    match format {
        // DATE, DATETIME, ADATE, JDATE, MOYR, QYR, WKYR, EDATE, SDATE and YMDHMS.
        20 | 22..=24 | 28..=30 | 38 | 39 | 41 => Some(Clock::Seconds(SPSS_EPOCH)),
        // TIME, DTIME and MTIME.
        21 | 25 | 40 => Some(Clock::Time),
        _ => None,
    }
}
