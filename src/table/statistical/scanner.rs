//! Steps through a binary file, and refuses to pass its end.

use std::fmt::Display;

use crate::table::findings::{ReadError, brief};

/// A place in a file, and the order of the bytes in its numbers.
pub struct ByteScanner<'a> {
    bytes: &'a [u8],
    at: usize,
    pub big_endian: bool,
}

impl<'a> ByteScanner<'a> {
    pub fn new(bytes: &'a [u8], big_endian: bool) -> Self {
        Self { bytes, at: 0, big_endian }
    }

    /// A scanner of other bytes from the same file.
    pub fn over<'b>(&self, bytes: &'b [u8]) -> ByteScanner<'b> {
        ByteScanner::new(bytes, self.big_endian)
    }

    /// How many bytes have been passed.
    pub fn position(&self) -> usize {
        self.at
    }

    pub fn rest(&self) -> &'a [u8] {
        &self.bytes[self.at..]
    }

    /// The next bytes, or the error for a file that is cut short.
    pub fn take(&mut self, count: usize) -> Result<&'a [u8], ReadError> {
        let taken = self.rest().get(..count).ok_or_else(cut_short)?;
        self.at += count;
        Ok(taken)
    }

    /// Passes `mark` if it comes next.
    pub fn passes(&mut self, mark: &str) -> bool {
        let found = self.rest().starts_with(mark.as_bytes());
        if found {
            self.at += mark.len();
        }
        found
    }

    /// Passes `mark`, which must come next.
    pub fn expect(&mut self, mark: &str) -> Result<(), ReadError> {
        let at = self.at;
        if self.take(mark.len())? == mark.as_bytes() {
            Ok(())
        } else {
            Err(damaged(format!("{mark} is not at byte {at}")))
        }
    }

    /// An unsigned number of up to eight bytes.
    pub fn unsigned(&mut self, width: usize) -> Result<u64, ReadError> {
        let bytes = self.take(width)?;
        let append = |number: u64, &byte: &u8| number << 8 | u64::from(byte);
        Ok(if self.big_endian { bytes.iter().fold(0, append) } else { bytes.iter().rev().fold(0, append) })
    }

    /// An unsigned number that counts something. One too large for memory is kept as the largest.
    pub fn count(&mut self, width: usize) -> Result<usize, ReadError> {
        Ok(usize::try_from(self.unsigned(width)?).unwrap_or(usize::MAX))
    }

    /// Bytes that follow their own number, which takes `width` bytes.
    pub fn counted_bytes(&mut self, width: usize) -> Result<&'a [u8], ReadError> {
        let count = self.count(width)?;
        self.take(count)
    }

    /// The next four bytes, as a signed number.
    pub fn integer(&mut self) -> Result<i32, ReadError> {
        Ok(self.unsigned(4)? as i32)
    }

    pub fn double(&mut self) -> Result<f64, ReadError> {
        Ok(f64::from_bits(self.unsigned(8)?))
    }
}

/// The text of a fixed field: up to any zero byte, and without the spaces that pad it.
pub fn unpadded(field: &[u8]) -> &[u8] {
    let end = field.iter().position(|&byte| byte == 0).unwrap_or(field.len());
    field[..end].trim_ascii_end()
}

/// The error for a file that ends too soon.
pub fn cut_short() -> ReadError {
    ReadError::new("it is cut short: it ends before all that it announces. Copy or download it again.")
}

/// The error for a file that contradicts itself.
pub fn damaged(cause: impl Display) -> ReadError {
    let cause = brief(cause);
    ReadError::new(format!("it is damaged or cut short ({cause}). Save it again, or export the data as CSV."))
}
