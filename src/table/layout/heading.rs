//! Headings of several rows: names in two parts, and questions or labels under the names.

use std::collections::HashSet;
use std::ops::Range;

use super::profile::GridProfile;
use super::subheading::is_subheading;
use super::units::is_units;
use crate::table::cell::{CellLook, look};
use crate::table::delimiter::Delimiter;
use crate::table::grid::Grid;

/// The most rows of names, or of labels, that are looked for.
const MOST_ROWS: usize = 3;

/// The row on which the names start, given the last row above the data that could hold them.
pub fn first_row(profile: &GridProfile, first: usize, lowest: usize) -> usize {
    let adjoins = |row: usize| row > first && !profile.grid.follows_blank(row);
    let is_full_heading = |row: usize, below: usize| {
        is_heading(profile, row) && profile.shape(row).filled + 1 >= profile.shape(below).filled
    };
    // A subject whose values are all words is not a row of names.
    let mut top = lowest;
    while adjoins(top) && profile.resembles_data(top) && !profile.is_data(top - 1) {
        if is_full_heading(top - 1, top) {
            return top - 1;
        }
        top -= 1;
    }

    let mut start = lowest;
    let mut top = lowest;
    while adjoins(top) && lowest - top < MOST_ROWS && is_full_heading(top - 1, lowest) {
        top -= 1;
        let names = distinct_names(profile.grid, top..top + 1);
        let is_complete = names >= profile.shape(lowest).filled.max(3);
        if is_complete && (top + 1..=lowest).all(|row| is_caption(profile, top, row)) {
            start = top;
        }
    }
    if start < lowest {
        return start;
    }

    let names = |from: usize| distinct_names(profile.grid, from..lowest + 1);
    let mut top = lowest;
    while adjoins(top) && lowest - top + 1 < MOST_ROWS && is_upper_part(profile, top - 1) {
        top -= 1;
        if names(top) > names(start) {
            start = top;
        }
    }
    start
}

/// How many rows from `start` make up the names: the fewest that name, or tell apart, the most columns.
/// A second row that adds no name still belongs if it can be no subject.
pub fn count_name_rows(profile: &GridProfile, start: usize) -> usize {
    let grid = profile.grid;
    let could_belong = |&row: &usize| {
        !grid.follows_blank(row)
            && is_heading(profile, row)
            && profile.shape(row).texts > 0
            && !is_units(profile, row)
    };
    let mut end = start + 1;
    for row in (end..grid.len() - 1).take(MOST_ROWS - 1).take_while(could_belong) {
        if distinct_names(grid, start..row + 1) > distinct_names(grid, start..end) {
            end = row + 1;
        }
    }
    let second = start + 1;
    if end == second
        && second + 1 < grid.len()
        && !grid.follows_blank(second)
        && is_heading(profile, second)
        && !is_units(profile, second)
        && !is_caption(profile, start, second)
        && is_subheading(profile, second)
    {
        end += 1;
    }
    end - start
}

/// How many rows under the names hold units, questions or other labels.
pub fn count_label_rows(profile: &GridProfile, names: &Range<usize>) -> usize {
    let is_label_row =
        |&row: &usize| row == names.end && is_units(profile, row) || is_caption(profile, names.end - 1, row);
    (names.end..profile.grid.len().saturating_sub(1)).take(MOST_ROWS).take_while(is_label_row).count()
}

/// For each column, the parts of its name from top to bottom.
pub fn name_parts(grid: &Grid, rows: Range<usize>) -> Vec<Vec<&str>> {
    let width = rows.clone().map(|row| grid.row(row).len).max().unwrap_or(0);
    let mut parts = vec![Vec::new(); width];
    for row in rows.rev() {
        // A heading that has a name below it also covers the named columns to its right, up to the next heading.
        let mut spanning = "";
        for (column, below) in parts.iter_mut().enumerate() {
            let own = grid.row(row).cell(column);
            let heads_a_name = below.first().is_some_and(|&name| name != own);
            if !own.is_empty() || below.is_empty() {
                spanning = if heads_a_name { own } else { "" };
            }
            let part = if own.is_empty() { spanning } else { own };
            if !part.is_empty() && below.first() != Some(&part) {
                below.insert(0, part);
            }
        }
    }
    parts
}

fn distinct_names(grid: &Grid, rows: Range<usize>) -> usize {
    name_parts(grid, rows).into_iter().filter(|parts| !parts.is_empty()).collect::<HashSet<_>>().len()
}

fn is_heading(profile: &GridProfile, row: usize) -> bool {
    profile.has_values()
        && !profile.holds_values(row)
        && !profile.is_announced(row)
        && !profile.resembles_data(row)
}

/// A title is one cell at the left, or a sentence that the separator has cut up.
fn is_upper_part(profile: &GridProfile, row: usize) -> bool {
    let first_filled = |row| profile.grid.row(row).filled().next().map(|(column, _)| column);
    let is_title = profile.shape(row).filled == 1 && first_filled(row) <= first_filled(row + 1);
    let is_cut_up = profile.grid.delimiter == Some(Delimiter::Spaces)
        || profile.grid.row(row).reach() > profile.longest().max(profile.grid.row(row + 1).len);
    is_heading(profile, row) && !is_title && !is_cut_up
}

/// Whether `row` says at more length what each of the `names` is, as a survey's questions do.
fn is_caption(profile: &GridProfile, names: usize, row: usize) -> bool {
    let cells = |row: usize| profile.grid.row(row).filled();
    let length = |row: usize| cells(row).map(|(_, text)| text.len()).sum::<usize>();
    let over_values =
        cells(row).filter(|&(column, text)| profile.is_valued(column) && look(text) == CellLook::Text);
    let different = over_values.map(|(_, text)| text).collect::<HashSet<_>>().len();
    is_heading(profile, row)
        && different >= 2
        && different * 2 > profile.shape(names).texts
        && length(row) * 2 > length(names) * 3
        && cells(row).any(|(_, text)| text.contains([' ', '{']))
}
