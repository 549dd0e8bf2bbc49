//! Settles which rows are data, and which columns are in use.

use super::header::{self, TableTop};
use super::names::{self, NamedColumn};
use super::profile::GridProfile;
use super::{footer, heading};
use crate::table::delimiter::Delimiter;
use crate::table::findings::{Findings, ReadError, counted, quoted};
use crate::table::grid::Grid;
use crate::table::key::{is_among, position_by_name};
use crate::table::options::{LONG_ROWS, ReadOptions};
use crate::table::{limits, number};

/// Where a table is in its grid.
pub struct TableLayout {
    /// The grid's rows that hold data.
    pub rows: Vec<usize>,
    pub columns: Vec<NamedColumn>,
    /// How many rows at the end were left out. None for a file that can hold nothing but data.
    pub footer: Option<usize>,
    /// The layout that was found for saved files of format 1, if it is another.
    pub format_1: Option<Box<TableLayout>>,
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
    let one_row = header::find_one_row(&profile, first, options);
    let top = header::find(&profile, first, &one_row, options, findings);
    let mut layout = lay_out(&profile, &top, options, findings)?;
    if top != one_row {
        layout.format_1 = lay_out(&profile, &one_row, options, &mut Findings::default()).ok().map(Box::new);
    }
    let parts = heading::name_parts(grid, top.names.clone());
    for column in &mut layout.columns {
        let former = layout
            .format_1
            .iter()
            .flat_map(|former| &former.columns)
            .find(|former| former.index == column.index);
        column.other_names.extend(former.map(|former| former.name.clone()));
        if let Some(parts) = parts.get(column.index).filter(|parts| parts.len() > 1) {
            column.other_names.extend(parts.iter().map(|&part| part.to_owned()));
        }
        let label = top.labels.map(|row| grid.row(row).cell(column.index));
        column.description.label =
            label.filter(|&label| !label.is_empty() && label != column.name).map(str::to_owned);
    }
    Ok(layout)
}

fn lay_out(
    profile: &GridProfile,
    top: &TableTop,
    options: &ReadOptions,
    findings: &mut Findings,
) -> Result<TableLayout, ReadError> {
    let grid = profile.grid;
    let end = footer::find(profile, top.data, options, findings);
    let mut rows: Vec<usize> = (top.data..end).collect();
    for header in top.names.clone() {
        drop_repeated_names(grid, header, &mut rows, findings);
    }
    let header = (!top.names.is_empty()).then(|| {
        let joined =
            heading::name_parts(grid, top.names.clone()).iter().map(|parts| parts.join(" ")).collect();
        names::align(grid, joined, &rows, options, findings)
    });
    if grid.delimiter.is_some() {
        let width = header.as_ref().map_or(profile.width, Vec::len);
        settle_long_rows(grid, width, &mut rows, options, findings)?;
    }
    if rows.is_empty() {
        let cause = "it has no rows of data. It needs a row for each subject, below a row of column names.";
        return Err(ReadError::new(cause));
    }
    let columns = names::assign(grid, header.as_deref(), &rows, findings)?;
    limits::check_size(rows.len(), columns.len())?;
    if grid.delimiter.is_some() {
        point_out_short_rows(grid, columns.last().map_or(0, |last| last.index + 1), &rows, findings);
    }
    Ok(TableLayout { rows, columns, footer: Some(grid.len() - end), format_1: None })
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
