//! Settles which rows are data, and which columns are in use.

use super::names::{self, NamedColumn};
use super::profile::Profile;
use super::{footer, header};
use crate::table::delimiter::Delimiter;
use crate::table::findings::{Findings, ReadError, counted, quoted};
use crate::table::grid::Grid;
use crate::table::options::{LONG_ROWS, ReadOptions};
use crate::table::{limits, number};

pub struct Layout {
    /// The grid's rows that hold data.
    pub rows: Vec<usize>,
    pub columns: Vec<NamedColumn>,
    /// How many rows at the end were left out.
    pub footer: usize,
}

pub fn find(grid: &Grid, options: &ReadOptions, findings: &mut Findings) -> Result<Layout, ReadError> {
    if grid.len() == 0 {
        return Err(ReadError::new("it is empty. Check that the data was saved."));
    }
    let skip = options.count("skip");
    let first = (0..grid.len()).find(|&row| grid.line(row) > skip.unwrap_or(0)).ok_or_else(|| {
        ReadError::new("the option skip leaves no rows.").fix("Find the first row again", "skip", "")
    })?;
    let profile = Profile::of(grid, first);
    let top = header::find(&profile, first, options, findings);
    let end = footer::find(&profile, top.data, options, findings);
    let mut rows: Vec<usize> = (top.data..end).collect();
    if let Some(header) = top.names {
        drop_repeated_names(grid, header, &mut rows, findings);
    }
    let header = top.names.map(|header| names::align(grid, header, &rows, options, findings));
    if grid.delimiter.is_some() {
        let width = header.as_ref().map_or(profile.width, Vec::len);
        settle_long_rows(grid, width, &mut rows, options, findings)?;
    }
    if rows.is_empty() {
        let cause = "it has no rows of data. It needs a row for each subject, below a row of column names.";
        return Err(ReadError::new(cause));
    }
    footer::point_out_totals(grid, &rows, findings);
    let columns = names::assign(grid, header.as_deref(), &rows, findings)?;
    limits::CELLS.check(rows.len().saturating_mul(columns.len()))?;
    if grid.delimiter.is_some() {
        point_out_short_rows(grid, columns.last().map_or(0, |last| last.index + 1), &rows, findings);
    }
    Ok(Layout { rows, columns, footer: grid.len() - end })
}

/// Files that were joined end to end repeat their names.
fn drop_repeated_names(grid: &Grid, header: usize, rows: &mut Vec<usize>, findings: &mut Findings) {
    let names: Vec<_> = grid.row(header).filled().collect();
    if names.iter().all(|(_, name)| number::parse(name).is_some()) {
        return;
    }
    let repeats: Vec<_> =
        rows.extract_if(.., |row| grid.row(*row).filled().eq(names.iter().copied())).collect();
    if !repeats.is_empty() {
        findings.warn(format!(
            "The column names recur on {}. The rows above and below were read as one table.",
            grid.places(&repeats)
        ));
    }
}

/// A separator inside a cell moves the rest of its row into the wrong columns, so this is never guessed.
fn settle_long_rows(
    grid: &Grid,
    width: usize,
    rows: &mut Vec<usize>,
    options: &ReadOptions,
    findings: &mut Findings,
) -> Result<(), ReadError> {
    let is_long = |&row: &usize| grid.row(row).len > width && grid.row(row).reach() > width;
    let long: Vec<_> = rows.iter().copied().filter(is_long).collect();
    let Some(&first) = long.first() else { return Ok(()) };
    let places = grid.places(&long);
    let Some(chosen) = options.get("long") else {
        let cause = format!(
            "the table has {}, but there are more cells on {places}, starting with {}. A value may hold the \
             separator, as in 1,5 or Smith, J. Put such values in quotation marks, or choose what to do.",
            counted(width, "column"),
            quoted(grid.row(first).filled().find(|cell| cell.0 >= width).map_or("", |cell| cell.1)),
        );
        let error = ReadError::new(cause).fix("Leave out those rows", "long", "drop");
        return Err(error.fix("Keep them, with unnamed columns at the end", "long", "keep"));
    };
    findings.choice("long", "Rows with too many cells", chosen, LONG_ROWS);
    if chosen == "drop" {
        rows.retain(|row| !is_long(row));
        findings.warn(format!("Left out {} with too many cells: {places}.", counted(long.len(), "row")));
    }
    Ok(())
}

fn point_out_short_rows(grid: &Grid, width: usize, rows: &[usize], findings: &mut Findings) {
    let short: Vec<_> = rows.iter().copied().filter(|&row| grid.row(row).len < width).collect();
    if !short.is_empty() {
        let risk = if grid.delimiter == Some(Delimiter::Spaces) {
            "Spaces cannot show which cell is empty, so write NA in the gaps."
        } else {
            "If an earlier cell was left out, values are in the wrong columns."
        };
        let places = grid.places(&short);
        findings.warn(format!("Too few cells on {places}: the last columns were taken as missing. {risk}"));
    }
}
