//! Reads every format. These readers are large, so the page has them in a program of their own.

use super::findings::{Findings, ReadError};
use super::format::{self, Format};
use super::options::ReadOptions;
use super::tabulate::Table;
use super::text::{self, encoding};
use super::{statistical, workbook};

/// Reads a file whose size and options have been checked.
pub fn read(bytes: &[u8], options: &ReadOptions, progress: &mut dyn FnMut(f64)) -> Result<Table, ReadError> {
    match format::recognise(bytes)? {
        Format::Text => {
            let mut findings = Findings::default();
            let decoded = encoding::decode(bytes, options, &mut findings)?;
            text::read(&decoded, options, findings, progress)
        }
        Format::Zip => {
            let bytes = workbook::reconciled(bytes);
            workbook::read(workbook::open_zip(&bytes)?.as_mut(), options, progress)
        }
        Format::Statistical(format) => statistical::read(format, bytes, options, progress),
        Format::Compound => workbook::read(&mut workbook::open_xls(bytes)?, options, progress),
    }
}
