//! Splits text with the separator that is chosen or guessed.

use super::sniff;
use super::split::{self, Splitter};
use crate::table::delimiter::{DELIMITERS, Delimiter};
use crate::table::findings::{Findings, ReadError};
use crate::table::grid::Grid;
use crate::table::options::{ReadOptions, YES_NO};
use crate::table::progress::SPLIT_SHARE;
use crate::table::tabulate::{Table, tabulate};
use crate::table::{format, rejoin};

const PROGRESS_BYTES: usize = 2_000_000;

/// Reads the table in a file's decoded text.
pub fn read(
    decoded: &str,
    options: &ReadOptions,
    mut findings: Findings,
    progress: &mut dyn FnMut(f64),
) -> Result<Table, ReadError> {
    match split_into_cells(decoded, options, &mut findings, progress) {
        Ok(grid) => tabulate(&grid, options, findings, progress),
        Err(error) => Err(error.offering(findings.choices)),
    }
}

fn split_into_cells(
    decoded: &str,
    options: &ReadOptions,
    findings: &mut Findings,
    progress: &mut dyn FnMut(f64),
) -> Result<Grid, ReadError> {
    format::check_text(decoded)?;
    let (declared, text) = sniff::declared(decoded);
    let quotes = options.get("quotes").unwrap_or("yes");
    let delimiter = options.get("delimiter").and_then(Delimiter::named).or(declared).unwrap_or_else(|| {
        sniff::guess(after_lines(text, options.count("skip").unwrap_or(0)), quotes == "yes", findings)
    });
    findings.choice("delimiter", "Separator", delimiter.name(), DELIMITERS);
    if text.contains('"') {
        findings.choice("quotes", "Quotation marks enclose cells", quotes, YES_NO);
    }

    let mut grid = Grid::for_text(delimiter, text.len());
    let mut splitter = Splitter::new(text, delimiter, quotes == "yes");
    let mut reported = 0;
    while splitter.read_row(&mut grid)? {
        if splitter.at - reported > PROGRESS_BYTES {
            reported = splitter.at;
            progress(SPLIT_SHARE * reported as f64 / text.len() as f64);
        }
    }
    if let (Some((first, last)), None) = (splitter.swallowed, options.get("quotes")) {
        let evidence = format!(
            "Quotation marks join lines {first} to {last} into one cell, which seems to hold whole rows."
        );
        findings
            .ask(evidence, "Are those stray marks, or one long cell?")
            .answer("Stray marks: read each line as a row", "quotes", "no")
            .answer_as_read("One cell", "quotes", "yes");
    }
    match options.get("split") {
        Some(column) => rejoin::rejoined(&grid, column),
        None => Ok(grid),
    }
}

fn after_lines(text: &str, count: usize) -> &str {
    split::line_ends(text).take(count).last().map_or(text, |end| &text[end + 1..])
}
