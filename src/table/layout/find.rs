//! Settles which rows are data, and which columns are in use.

use super::footer::{self, DoubtfulFooter};
use super::header::{self, TableTop};
use super::names::{self, NamedColumn};
use super::profile::GridProfile;
use super::{heading, odd_rows};
use crate::table::cell::is_dash;
use crate::table::findings::{Findings, ReadError, counted, quoted};
use crate::table::grid::Grid;
use crate::table::key::{is_among, position_by_name};
use crate::table::options::{LONG_ROWS, ReadOptions};
use crate::table::{limits, rejoin};

#[derive(Clone)]
pub struct TableLayout {
    /// The grid's rows that hold data.
    pub rows: Vec<usize>,
    pub columns: Vec<NamedColumn>,
    /// False for a file that can hold nothing but data.
    pub is_free_form: bool,
    pub doubtful_footer: Option<DoubtfulFooter>,
}

impl TableLayout {
    /// The place in `columns` of the one that has this name, or else has it among its other names.
    pub fn position(&self, wanted: &str) -> Option<usize> {
        let names: Vec<_> = self.columns.iter().map(|column| column.name.as_str()).collect();
        let is_also_called = |column: &NamedColumn| is_among(&column.other_names, wanted);
        position_by_name(&names, wanted).or_else(|| self.columns.iter().position(is_also_called))
    }
}

/// Finds the names and the rows of data among titles, notes and totals.
pub fn find(grid: &Grid, options: &ReadOptions, findings: &mut Findings) -> Result<TableLayout, ReadError> {
    if grid.len() == 0 {
        return Err(ReadError::new("it is empty. Check that the data was saved."));
    }
    let skip = options.count("skip");
    let first = (0..grid.len()).find(|&row| grid.line(row) > skip.unwrap_or(0)).ok_or_else(|| {
        ReadError::new("the option skip leaves no rows.").fix("Find the first row again", "skip", "")
    })?;
    let profile = GridProfile::of(grid, first);
    let top = header::find(&profile, first, options, findings);
    let mut layout = lay_out(&profile, &top, options, findings)?;
    let parts = heading::name_parts(grid, top.names.clone());
    for column in &mut layout.columns {
        if let Some(parts) = parts.get(column.index).filter(|parts| parts.len() > 1) {
            column.other_names.extend(parts.iter().map(|&part| part.to_owned()));
        }
        let cell =
            |row: Option<usize>| Some(grid.row(row?).cell(column.index)).filter(|text| !text.is_empty());
        column.description.label = cell(top.labels).filter(|&label| label != column.name).map(str::to_owned);
        column.unit = cell(top.units).map(unbracketed).filter(|unit| !is_dash(unit)).map(str::to_owned);
    }
    Ok(layout)
}

fn unbracketed(unit: &str) -> &str {
    unit.strip_prefix(['(', '[']).and_then(|rest| rest.strip_suffix([')', ']'])).unwrap_or(unit).trim()
}

fn lay_out(
    profile: &GridProfile,
    top: &TableTop,
    options: &ReadOptions,
    findings: &mut Findings,
) -> Result<TableLayout, ReadError> {
    let grid = profile.grid;
    let (end, doubtful_footer) = footer::find(profile, top.data, options, findings);
    let mut rows: Vec<usize> = (top.data..end).collect();
    for header in top.names.clone() {
        odd_rows::settle_later_names(profile, header, &mut rows, options, findings);
    }
    let hidden = Vec::from_iter(rows.iter().copied().filter(|&row| grid.is_hidden(row)));
    odd_rows::HIDDEN.settle(grid, &hidden, &mut rows, options, findings);
    let header = (!top.names.is_empty()).then(|| {
        let joined =
            heading::name_parts(grid, top.names.clone()).iter().map(|parts| parts.join(" ")).collect();
        names::align(grid, joined, &rows, options, findings)
    });
    if grid.delimiter.is_some() {
        let width = header.as_ref().map_or(profile.width, Vec::len);
        settle_long_rows(grid, header.as_deref().unwrap_or_default(), width, &mut rows, options, findings)?;
    }
    require_rows(&rows)?;
    let columns = names::assign(grid, header.as_deref(), &rows, findings)?;
    limits::check_size(rows.len(), columns.len())?;
    if grid.delimiter.is_some() {
        let short = odd_rows::short_rows(profile, columns.last().map_or(0, |last| last.index + 1), &rows);
        odd_rows::SHORT.settle(grid, &short, &mut rows, options, findings);
        require_rows(&rows)?;
    }
    Ok(TableLayout { rows, columns, is_free_form: true, doubtful_footer })
}

/// Fails if no row is left.
pub fn require_rows(rows: &[usize]) -> Result<(), ReadError> {
    let cause = "it has no rows of data. It needs a row for each subject, below a row of column names.";
    if rows.is_empty() { Err(ReadError::new(cause)) } else { Ok(()) }
}

/// A separator inside a cell moves the rest of its row into the wrong columns, so this is never guessed.
fn settle_long_rows(
    grid: &Grid,
    names: &[String],
    width: usize,
    rows: &mut Vec<usize>,
    options: &ReadOptions,
    findings: &mut Findings,
) -> Result<(), ReadError> {
    let is_long = |&row: &usize| grid.row(row).len > width && grid.row(row).reach() > width;
    let long: Vec<_> = rows.iter().copied().filter(is_long).collect();
    let Some(&first) = long.first() else { return Ok(()) };
    let places = grid.places(&long);
    let Some(chosen) = options.get("long").filter(|&chosen| chosen != "row-names") else {
        let cause = format!(
            "the table has {}, but there are more cells on {places}, starting with {}. A value may hold the \
             separator, as in 1,5 or Smith, J. Put such values in quotation marks, or choose what to do.",
            counted(width, "column"),
            quoted(grid.row(first).filled().find(|cell| cell.0 >= width).map_or("", |cell| cell.1)),
        );
        let mut error = ReadError::new(cause);
        error.fixes = rejoin::offers(grid, names, &long);
        let error = error.fix("Leave out those rows", "long", "drop");
        return Err(error.fix("Keep them, with unnamed columns at the end", "long", "keep"));
    };
    findings.choice("long", "Rows with too many cells", chosen, LONG_ROWS);
    if chosen == "drop" {
        rows.retain(|row| !is_long(row));
        findings.note(format!("Left out {} with too many cells: {places}.", counted(long.len(), "row")));
    }
    Ok(())
}
