//! Unpacks the cases, one at a time.

use std::io::Read;

use flate2::read::ZlibDecoder;

use super::variable::SLOT;
use crate::table::findings::ReadError;
use crate::table::limits;
use crate::table::statistical::scanner::{ByteScanner, cut_short, damaged};

const FILLER: u8 = 0;
const END: u8 = 252;
const STORED_WHOLE: u8 = 253;
const SPACES: u8 = 254;
const MISSING: u8 = 255;

/// The cases that are yet to be read.
pub struct CaseStream<'a> {
    data: ByteScanner<'a>,
    /// Set if slots are packed as codes of one byte: a code is then its number plus this.
    bias: Option<f64>,
    codes: &'a [u8],
}

impl<'a> CaseStream<'a> {
    /// Reads the cases in `data`. With a `bias`, they are compressed by byte codes.
    pub fn new(data: ByteScanner<'a>, bias: Option<f64>) -> Self {
        Self { data, bias, codes: &[] }
    }

    /// Fills `case` with the next one. False if there is none.
    pub fn read(&mut self, case: &mut [u8]) -> Result<bool, ReadError> {
        for (index, slot) in case.as_chunks_mut().0.iter_mut().enumerate() {
            match self.next_slot()? {
                Some(bytes) => *slot = bytes,
                None if index == 0 => return Ok(false),
                None => return Err(cut_short()),
            }
        }
        Ok(true)
    }

    fn next_slot(&mut self) -> Result<Option<[u8; SLOT]>, ReadError> {
        let Some(bias) = self.bias else {
            return if self.data.rest().is_empty() { Ok(None) } else { self.whole_slot() };
        };
        let number = match self.next_code()? {
            END => return Ok(None),
            STORED_WHOLE => return self.whole_slot(),
            SPACES => return Ok(Some([b' '; SLOT])),
            MISSING => f64::MIN,
            code => f64::from(code) - bias,
        };
        Ok(Some(if self.data.big_endian { number.to_be_bytes() } else { number.to_le_bytes() }))
    }

    fn whole_slot(&mut self) -> Result<Option<[u8; SLOT]>, ReadError> {
        Ok(self.data.take(SLOT)?.first_chunk().copied())
    }

    /// Codes come eight at a time, each eight followed by the slots that they could not pack.
    fn next_code(&mut self) -> Result<u8, ReadError> {
        loop {
            match self.codes.split_off_first() {
                Some(&FILLER) => {}
                Some(&code) => return Ok(code),
                None if self.data.rest().is_empty() => return Ok(END),
                None => self.codes = self.data.take(SLOT)?,
            }
        }
    }
}

/// The packed cases of a zsav file. `scanner` is after the dictionary, where the place of the index of blocks is.
pub fn inflate(file: &[u8], scanner: &mut ByteScanner) -> Result<Vec<u8>, ReadError> {
    scanner.take(8)?;
    let mut index = scanner.over(file);
    index.take(scanner.count(8)?)?;
    scanner.take(8)?;
    index.take(20)?;
    let mut packed = Vec::new();
    for _ in 0..index.count(4)? {
        index.take(16)?;
        let size = index.count(4)?;
        limits::BYTES.check(packed.len().saturating_add(size))?;
        let block = ZlibDecoder::new(scanner.take(index.count(4)?)?);
        if block.take(size as u64 + 1).read_to_end(&mut packed).map_err(damaged)? != size {
            return Err(damaged("a block is not of the size that it claims"));
        }
    }
    Ok(packed)
}
