//! Hands a file to the reader of its format.

use super::findings::{Findings, ReadError};
use super::format::{self, Format};
use super::options::ReadOptions;
use super::tabulate::{Table, tabulate};
use super::{limits, statistical, text, workbook};

/// Reads a table, telling the format from the content. `progress` rises from 0 to 1.
pub fn read(
    name: &str,
    bytes: &[u8],
    options: &ReadOptions,
    progress: &mut dyn FnMut(f64),
) -> Result<Table, ReadError> {
    // Trying one sheet after another must not move the bar backwards.
    let mut reached = 0.0_f64;
    let mut advance = |share: f64| {
        reached = reached.max(share.min(1.0));
        progress(reached);
    };
    let table = read_any_format(bytes, options, &mut advance).map_err(|error| error.within(name))?;
    progress(1.0);
    Ok(table)
}

fn read_any_format(
    bytes: &[u8],
    options: &ReadOptions,
    progress: &mut dyn FnMut(f64),
) -> Result<Table, ReadError> {
    options.check()?;
    limits::BYTES.check(bytes.len())?;
    match format::recognise(bytes)? {
        Format::Text => {
            let mut findings = Findings::default();
            match text::read(bytes, options, &mut findings, progress) {
                Ok(grid) => tabulate(&grid, options, findings, progress),
                Err(error) => Err(error.offering(findings.choices)),
            }
        }
        Format::Zip => {
            let bytes = workbook::reconciled(bytes);
            workbook::read(workbook::open_zip(&bytes)?.as_mut(), options, progress)
        }
        Format::Statistical(format) => statistical::read(format, bytes, options, progress),
        Format::Compound => workbook::read(&mut workbook::open_xls(bytes)?, options, progress),
    }
}
