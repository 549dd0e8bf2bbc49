//! Finds the row of column names below any titles.

use std::collections::HashSet;
use std::ops::Range;

use super::heading;
use super::profile::GridProfile;
use super::units::is_units;
use crate::table::cell::{CellLook, look};
use crate::table::findings::{Findings, counted, quoted};
use crate::table::grid::GridRow;
use crate::table::options::{ReadOptions, YES_NO};

/// How far down the names may be.
const SEARCHED_ROWS: usize = 200;

/// The rows above the data that belong to the table.
#[derive(PartialEq)]
pub struct TableTop {
    /// Empty if the table has no names.
    pub names: Range<usize>,
    /// The row that says what each variable is.
    pub labels: Option<usize>,
    /// The first row of data.
    pub data: usize,
}

/// The top as it was found for saved files of format 1: at most one row of names, and one of units.
pub fn find_one_row(profile: &GridProfile, first: usize, options: &ReadOptions) -> TableTop {
    let grid = profile.grid;
    let start = if options.get("skip").is_none() {
        best_names(profile, first).unwrap_or_else(|| first_full(profile, first))
    } else {
        first
    };
    let looks_named = could_name(profile, start) || counts_up(grid.row(start));
    let named = options.get("header").map_or(looks_named, |value| value == "yes");
    let names = start..start + usize::from(named);
    let has_units = named && names.end + 1 < grid.len() && is_units(profile, names.end);
    TableTop { data: names.end + usize::from(has_units), names, labels: None }
}

/// Widens the top that `find_one_row` gave to a heading of several rows, and explains it.
pub fn find(
    profile: &GridProfile,
    first: usize,
    one_row: &TableTop,
    options: &ReadOptions,
    findings: &mut Findings,
) -> TableTop {
    let grid = profile.grid;
    let guessed = options.get("skip").is_none();
    let mut start = one_row.names.start;
    let has_worded_names =
        profile.shape(start).values > 0 && !profile.holds_values(start) && !profile.resembles_data(start);
    let named = !one_row.names.is_empty() || options.get("header").is_none() && has_worded_names;
    if named && guessed {
        start = heading::first_row(profile, first, start);
    }
    findings.choice("skip", "Lines above the table", &(grid.line(start) - 1).to_string(), &[]);
    findings.choice("header", "First row holds names", if named { "yes" } else { "no" }, YES_NO);

    if guessed && start > first {
        let rival = named
            && !profile.is_announced(start - 1)
            && could_name(profile, start - 1)
            && fit(profile, start - 1) >= fit(profile, start);
        let doubtful = rival && !grid.follows_blank(start) || (first..start).any(|row| profile.is_data(row));
        let (count, opening) = (counted(start - first, "row"), quoted(grid.row(first).opening()));
        let text = format!("Left out {count} above the table, starting with {opening}.");
        findings.note(text).warn_if(doubtful).fix("Start at the top", "skip", "0");
    }
    if options.get("header").is_none() {
        explain_header(profile, start, named, findings);
    }
    if named {
        find_heading(profile, start, options, findings)
    } else {
        TableTop { names: start..start, labels: None, data: start }
    }
}

fn find_heading(
    profile: &GridProfile,
    start: usize,
    options: &ReadOptions,
    findings: &mut Findings,
) -> TableTop {
    let grid = profile.grid;
    let name_rows = options.count("name-rows").unwrap_or_else(|| heading::count_name_rows(profile, start));
    let names = start..(start + name_rows).min(grid.len());
    let label_rows =
        options.count("label-rows").unwrap_or_else(|| heading::count_label_rows(profile, &names));
    let below: Vec<_> = (names.end..grid.len()).take(label_rows).collect();
    findings.choice("name-rows", "Rows of names to combine", &name_rows.to_string(), &[]);
    findings.choice("label-rows", "Rows to skip below the names", &label_rows.to_string(), &[]);

    if names.len() > 1 && options.get("name-rows").is_none() {
        let places = grid.places(&names.clone().collect::<Vec<_>>());
        findings.note(format!("The column names were put together from {places}.")).fix(
            "Use only the first",
            "name-rows",
            "1",
        );
    }
    let is_for_programs = |row: usize| grid.row(row).opening().starts_with('{');
    let labels = below.iter().copied().find(|&row| !is_units(profile, row) && !is_for_programs(row));
    if !below.is_empty() && options.get("label-rows").is_none() {
        let what = if labels.is_some() { "labels" } else { "units" };
        let text = format!("Left out the {what} on {}.", grid.places(&below));
        findings.note(text).fix("Read them as data", "label-rows", "0");
    }
    TableTop { data: names.end + below.len(), names, labels }
}

fn explain_header(profile: &GridProfile, start: usize, named: bool, findings: &mut Findings) {
    let place = profile.grid.places(&[start]);
    if !named {
        let has_text = profile.grid.row(start).filled().any(|(_, text)| look(text) == CellLook::Text);
        let note = findings.note(format!("No column names were found, so {place} was read as data."));
        note.warn_if(has_text && !profile.shares_label(start)).fix("Use it as names", "header", "yes");
    } else if profile.holds_values(start) {
        let text = format!("The column names were taken from {place}, although it holds numbers.");
        findings.warn(text).fix("Read it as data", "header", "no");
    }
}

/// The row above the data that names the most columns.
fn best_names(profile: &GridProfile, first: usize) -> Option<usize> {
    let grid = profile.grid;
    let mut best: Option<usize> = None;
    let (mut data_run, mut passed_data) = (0, false);
    for row in (first..grid.len()).take(SEARCHED_ROWS) {
        if could_name(profile, row) {
            let beats = |earlier: usize| {
                let (new, old) = (fit(profile, row), fit(profile, earlier));
                let is_pure = |row| profile.shape(row).values == 0;
                // One word under a name is more likely a refusal to answer than another row of names.
                let wins_ties = profile.shape(row).texts > 1 || profile.width == 1 || grid.follows_blank(row);
                let is_sentence = |row| grid.row(row).opening().split(' ').count() > 2;
                let is_title = !is_pure(earlier)
                    || profile.is_announced(earlier)
                    || is_sentence(earlier) && !is_sentence(row) && !passed_data;
                is_pure(row)
                    && (new > old || new == old && (is_title || wins_ties && !passed_data))
                    && !(row == earlier + 1 && old >= new && is_units(profile, row))
            };
            let is_last = row + 1 == grid.len() && row > first;
            if !is_last && best.map_or(!passed_data || profile.shape(row).values == 0, beats) {
                best = Some(row);
                passed_data = false;
            }
            data_run = 0;
        } else if profile.is_data(row) {
            data_run += 1;
            passed_data = true;
        }
        if data_run == 3 || !profile.has_values() && best.is_some() {
            break;
        }
    }
    best
}

/// The first row that is too full to be a title.
fn first_full(profile: &GridProfile, first: usize) -> usize {
    let is_full = |&row: &usize| {
        let shape = profile.shape(row);
        shape.values + shape.missing_marks > shape.texts && !profile.is_announced(row)
            || shape.filled >= profile.usual.filled
    };
    (first..profile.grid.len()).take(SEARCHED_ROWS).find(is_full).unwrap_or(first)
}

fn could_name(profile: &GridProfile, row: usize) -> bool {
    let shape = profile.shape(row);
    // R writes one name fewer than there are columns, so its names are not above their values.
    let all_text =
        shape.values == 0 && profile.grid.row(row).len + 1 == profile.width && shape.missing_marks == 0;
    (shape.texts > 0 || all_text || !profile.has_values())
        && shape.filled * 2 >= profile.usual.filled
        && (shape.values == 0 && shape.texts > 1 || !profile.shares_label(row))
}

/// How many different names a row gives, less the cells that overhang the data.
fn fit(profile: &GridProfile, row: usize) -> isize {
    let row = profile.grid.row(row);
    let names: HashSet<_> = row.filled().map(|(_, text)| text).collect();
    // A sheet's rows end at their last value, so there a name may stand over an empty column.
    let end = if profile.grid.delimiter.is_some() { profile.longest() } else { row.len };
    let overhang = row.filled().filter(|&(column, _)| column >= end).count();
    let unnamed_first = usize::from(row.cell(0).is_empty() && names.len() + 1 == profile.width);
    (names.len() + unnamed_first) as isize - 2 * overhang as isize
}

/// Names that are numbers: successive years, or the 0, 1, 2 of an unnamed pandas table with its index.
fn counts_up(row: GridRow) -> bool {
    let numbers = row.filled().filter(|(_, text)| look(text) == CellLook::Value);
    let Ok(numbers) = numbers.map(|(_, text)| text.parse()).collect::<Result<Vec<u16>, _>>() else {
        return false;
    };
    let successive =
        numbers.len() > 1 && numbers.windows(2).all(|pair| pair[0].checked_add(1) == Some(pair[1]));
    successive && ((1900..2100).contains(&numbers[0]) || numbers[0] == 0 && row.cell(0).is_empty())
}
