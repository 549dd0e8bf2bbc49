//! Finds the row of column names below any titles.

use std::collections::HashSet;
use std::ops::Range;

use super::heading;
use super::profile::GridProfile;
use super::units::is_units;
use crate::table::cell::{CellLook, look};
use crate::table::findings::{Findings, counted, quoted};
use crate::table::grid::{Grid, GridRow};
use crate::table::options::{ReadOptions, YES_NO};

/// How far down the names may be.
const SEARCHED_ROWS: usize = 200;

/// The rows above the data that belong to the table.
pub struct TableTop {
    /// Empty if the table has no names.
    pub names: Range<usize>,
    /// The row that says what each variable is.
    pub labels: Option<usize>,
    pub units: Option<usize>,
    /// The first row of data.
    pub data: usize,
}

/// Finds the heading, which may have several rows, and explains it.
pub fn find(profile: &GridProfile, first: usize, options: &ReadOptions, findings: &mut Findings) -> TableTop {
    let grid = profile.grid;
    let guessed = options.get("skip").is_none();
    let mut start = if guessed {
        best_names(profile, first).unwrap_or_else(|| first_full(profile, first))
    } else {
        first
    };
    let has_worded_names =
        profile.shape(start).values > 0 && !profile.holds_values(start) && !profile.resembles_data(start);
    let looks_named = could_name(profile, start)
        || counts_up(grid.row(start))
        || has_worded_names && !options.is_format_1();
    let named = options.get("header").map_or(looks_named, |value| value == "yes");
    if named && guessed && !options.is_format_1() {
        start = heading::first_row(profile, first, start);
    }
    findings.choice("skip", "Lines above the table", &(grid.line(start) - 1).to_string(), &[]);
    findings.choice("header", "First row holds names", if named { "yes" } else { "no" }, YES_NO);

    if guessed && start > first {
        let rival = named
            && !profile.is_announced(start - 1)
            && could_name(profile, start - 1)
            && fit(profile, start - 1) >= fit(profile, start);
        let first_data = (first..start).find(|&row| profile.is_data(row));
        let (count, opening) = (counted(start - first, "row"), quoted(grid.row(first).opening()));
        let text = format!("Left out {count} above the table, starting with {opening}.");
        findings.note(text).fix("Start at the top", "skip", "0");
        if first_data.is_some() || rival && !grid.follows_blank(start) {
            let earlier = first_data.map_or(start - 1, |row| row.saturating_sub(1).max(first));
            doubt_start(profile.grid, [earlier, start], findings);
        }
    }
    if options.get("header").is_none() {
        explain_header(profile, start, named, findings);
    }
    if named {
        find_heading(profile, start, options, findings)
    } else {
        TableTop { names: start..start, labels: None, units: None, data: start }
    }
}

/// The table was taken to start at the second of these `rows`.
fn doubt_start(grid: &Grid, rows: [usize; 2], findings: &mut Findings) {
    let [earlier, later] = rows.map(|row| (grid.places(&[row]), (grid.line(row) - 1).to_string()));
    let [above, below] = rows.map(|row| quoted(grid.row(row).opening()));
    let evidence =
        format!("The table could start on {}, with {above}, or on {}, with {below}.", earlier.0, later.0);
    findings
        .ask(evidence, "Where does the table start?")
        .answer("At the earlier place", "skip", &earlier.1)
        .answer_as_read("At the later place", "skip", &later.1);
}

fn find_heading(
    profile: &GridProfile,
    start: usize,
    options: &ReadOptions,
    findings: &mut Findings,
) -> TableTop {
    let grid = profile.grid;
    let guess_name_rows = || if options.is_format_1() { 1 } else { heading::count_name_rows(profile, start) };
    let name_rows = options.count("name-rows").unwrap_or_else(guess_name_rows);
    let names = start..(start + name_rows).min(grid.len());
    let label_rows = options.count("label-rows").unwrap_or_else(|| {
        if options.is_format_1() {
            usize::from(names.end + 1 < grid.len() && is_units(profile, names.end))
        } else {
            heading::count_label_rows(profile, &names)
        }
    });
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
    let units = below.iter().copied().find(|&row| is_units(profile, row));
    TableTop { data: names.end + below.len(), names, labels, units }
}

fn explain_header(profile: &GridProfile, start: usize, named: bool, findings: &mut Findings) {
    let place = profile.grid.places(&[start]);
    let cells = || profile.grid.row(start).filled().map(|(_, text)| text);
    let is_doubtful = if named {
        profile.holds_values(start)
    } else {
        let text = format!("No column names were found, so {place} was read as data.");
        findings.note(text).fix("Use it as names", "header", "yes");
        // A column of ids has text in every row.
        profile.shape(start).texts > 0
            || cells().any(|text| look(text) == CellLook::Text) && !profile.resembles_data(start)
    };
    if is_doubtful {
        let shown = quoted(&Vec::from_iter(cells()).join(", "));
        findings
            .ask(
                format!("The table starts on {place} with {shown}."),
                "Is that row the column names, or a subject?",
            )
            .answer("Column names", "header", "yes")
            .answer("A subject", "header", "no")
            .silenced_by("header", if named { "yes" } else { "no" });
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
