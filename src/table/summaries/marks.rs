//! What sets a row apart from the subjects, other than its numbers.

use crate::table::grid::Grid;
use crate::table::layout::Layout;

/// How many subjects a row is compared with.
const COMPARED: usize = 200;
/// A row's label is among its first cells.
const LABEL_COLUMNS: usize = 4;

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

/// Whether a row has a gap or a word where all the `subjects` have something else, such as a number or "S12".
/// Rows are counted among those of the layout.
pub fn is_labelled_apart(grid: &Grid, layout: &Layout, row: usize, subjects: &[usize]) -> bool {
    layout.columns.iter().take(LABEL_COLUMNS).any(|column| {
        let form_in = |row: usize| form(grid.row(layout.rows[row]).cell(column.index));
        let own = form_in(row);
        own != CellForm::WithDigits
            && subjects.iter().rev().take(COMPARED).all(|&subject| form_in(subject) != own)
    })
}

/// Whether a blank line lies between two neighbouring rows of the layout.
pub fn are_parted(grid: &Grid, layout: &Layout, row: usize, neighbour: usize) -> bool {
    grid.follows_blank(layout.rows[row.max(neighbour)])
}
