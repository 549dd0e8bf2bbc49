//! What sets a row apart from the subjects, other than its numbers.

use std::collections::HashSet;

use crate::table::grid::Grid;
use crate::table::layout::TableLayout;

/// How many subjects a row is compared with.
const COMPARED: usize = 200;
/// How many rows on each side are looked at for the same label.
const NEAR: usize = 3;
/// A row's label is among its first cells.
pub const LABEL_COLUMNS: usize = 4;

#[derive(PartialEq)]
enum CellForm {
    Empty,
    Words,
    WithDigits,
}

fn form(text: &str) -> CellForm {
    match text {
        "" => CellForm::Empty,
        _ if text.contains(|letter: char| letter.is_ascii_digit()) => CellForm::WithDigits,
        _ => CellForm::Words,
    }
}

/// Whether a row has a gap or a word where all the `subjects` have something else, such as a number, "S12" or
/// a group's label. Rows are counted among those of the layout.
pub fn is_labelled_apart(grid: &Grid, layout: &TableLayout, row: usize, subjects: &[usize]) -> bool {
    layout.columns.iter().take(LABEL_COLUMNS).any(|column| {
        let cell = |row: usize| grid.row(layout.rows[row]).cell(column.index);
        let others: HashSet<_> = subjects.iter().rev().take(COMPARED).map(|&subject| cell(subject)).collect();
        let own = cell(row);
        // The first subject of a new group has company.
        let mut near = row.saturating_sub(NEAR)..layout.rows.len().min(row + NEAR + 1);
        let is_lone_label = others.len() * 4 <= subjects.len().min(COMPARED)
            && !others.contains(own)
            && near.all(|other| other == row || cell(other) != own);
        form(own) != CellForm::WithDigits
            && (is_lone_label || others.iter().all(|other| form(other) != form(own)))
    })
}

/// Whether a row has a word in a column of `ids`, where all the `subjects` have their own, such as "S12".
pub fn has_word_among_ids(
    grid: &Grid,
    layout: &TableLayout,
    row: usize,
    subjects: &[usize],
    ids: usize,
) -> bool {
    let cell = |row: usize| grid.row(layout.rows[row]).cell(layout.columns[ids].index);
    let (mut others, mut seen) =
        (subjects.iter().rev().take(COMPARED).map(|&subject| cell(subject)), HashSet::new());
    form(cell(row)) == CellForm::Words
        && others.all(|other| form(other) == CellForm::WithDigits && seen.insert(other))
}

/// Whether a blank line lies between two neighbouring rows of the layout.
pub fn are_parted(grid: &Grid, layout: &TableLayout, row: usize, neighbour: usize) -> bool {
    grid.follows_blank(layout.rows[row.max(neighbour)])
}
