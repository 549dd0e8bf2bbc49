//! Numbers such as 82,8 that a comma-separated file has without quotation marks, and so has in two cells.

use super::delimiter::Delimiter;
use super::findings::{Fix, ReadError, quoted};
use super::grid::{Grid, GridRow};
use super::key::match_key;
use super::options::no_such_column;

const MOST_OFFERED: usize = 3;

fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

fn is_split_at(row: GridRow, column: usize) -> bool {
    is_digits(row.cell(column).trim_start_matches('-')) && is_digits(row.cell(column + 1))
}

/// An option for each column whose decimal commas would explain all the `long` rows, the likeliest first.
pub fn offers(grid: &Grid, names: &[String], long: &[usize]) -> Vec<Fix> {
    let rows = || long.iter().map(|&row| grid.row(row));
    let explains = |&column: &usize| {
        !names[column].is_empty() && rows().all(|row| row.len == names.len() + 1 && is_split_at(row, column))
    };
    let mut columns: Vec<_> =
        (0..names.len()).filter(|_| grid.delimiter == Some(Delimiter::Comma)).filter(explains).collect();
    columns.sort_by_key(|&column| rows().map(|row| row.cell(column + 1).len()).max());
    let offer = |column: usize| {
        Fix::new(&format!("{} has decimal commas", quoted(&names[column])), "split", &names[column])
    };
    columns.into_iter().take(MOST_OFFERED).map(offer).collect()
}

/// `grid` with the two cells of the column `name` joined, in each row that has one cell too many.
pub fn rejoined(grid: &Grid, name: &str) -> Result<Grid, ReadError> {
    let key = match_key(name);
    let place_in = |row: GridRow| Some((row.filled().find(|(_, text)| match_key(text) == key)?.0, row.len));
    let (column, width) = grid.rows().find_map(place_in).ok_or_else(|| no_such_column("split", name))?;
    let mut joined = Grid::for_text(Delimiter::Comma, 0);
    for (index, row) in grid.rows().enumerate() {
        if grid.follows_blank(index) {
            joined.end_row(0)?;
        }
        let is_split = row.len == width + 1 && is_split_at(row, column);
        for cell in (0..row.len).filter(|&cell| !is_split || cell != column + 1) {
            if is_split && cell == column {
                joined.push(&format!("{}.{}", row.cell(cell), row.cell(cell + 1)))?;
            } else {
                joined.push(row.cell(cell))?;
            }
        }
        joined.end_row(grid.line(index))?;
    }
    Ok(joined)
}
