//! A table whose strata are named on lines of their own, each above the same levels.

use std::collections::HashSet;

use super::crosstab::names_both_groups;
use super::outline::{Outline, padded};
use crate::table::grid::Grid;
use crate::table::key::match_key;

/// The same counts, with those names as a first column. None unless the headings name the cases and the controls.
pub fn with_strata_beside(grid: &Grid) -> Option<Grid> {
    let Outline { header, body, headings, .. } = Outline::of(grid)?;
    let names_stratum = |row: usize| grid.row(row).reach() == 1;
    let mut seen = HashSet::new();
    let recurs = body.clone().any(|row| !seen.insert(match_key(grid.row(row).cell(0))));
    (names_both_groups(&headings) && names_stratum(body.start) && recurs).then_some(())?;

    let (mut beside, mut stratum) = (Grid::default(), "");
    beside.delimiter = grid.delimiter;
    for row in header..body.end {
        if body.contains(&row) && names_stratum(row) {
            stratum = grid.row(row).cell(0);
            continue;
        }
        let cells = match body.contains(&row) {
            true => (0..headings.len()).map(|column| grid.row(row).cell(column)).collect(),
            false => padded(grid.row(row), headings.len()),
        };
        [stratum].into_iter().chain(cells).try_for_each(|cell| beside.push(cell)).ok()?;
        beside.keep_row(grid.line(row)).ok()?;
    }
    Some(beside)
}
