//! The same number of decimals all down a column.

use super::table::Cell;
use crate::text::fixed;

/// Numbers whose decimals differ by more than this are of such different sizes that each keeps its own.
const WIDEST_SPREAD: usize = 5;

/// The decimals of each number in a cell. Empty unless it holds just a plain number or an interval.
fn decimals(cell: &Cell) -> Vec<usize> {
    let is_plain =
        |number: &&str| number.chars().all(|letter| letter.is_ascii_digit() || ".−".contains(letter));
    let numbers: Vec<&str> = cell.text.split(" to ").collect();
    if (cell.value.is_none() && cell.ends.is_none()) || !numbers.iter().all(is_plain) {
        return Vec::new();
    }
    numbers.iter().map(|number| number.split_once('.').map_or(0, |(_, digits)| digits.len())).collect()
}

/// Gives every number in these cells as many decimals as the one that needs most.
fn even_digits<'a>(cells: impl IntoIterator<Item = &'a mut Cell>) {
    let cells: Vec<&mut Cell> = cells.into_iter().filter(|cell| !decimals(cell).is_empty()).collect();
    let counts = || cells.iter().flat_map(|cell| decimals(cell));
    let (Some(fewest), Some(most)) = (counts().min(), counts().max()) else { return };
    if most - fewest > WIDEST_SPREAD {
        return;
    }
    for cell in cells {
        let numbers = cell.ends.map_or(Vec::from_iter(cell.value), Vec::from);
        cell.text = Vec::from_iter(numbers.into_iter().map(|number| fixed(number, most))).join(" to ");
    }
}

/// The same for these columns of a table's rows, taken together.
pub fn even_columns(rows: &mut [Vec<Cell>], columns: std::ops::Range<usize>) {
    even_digits(rows.iter_mut().flat_map(|row| &mut row[columns.clone()]));
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_and_intervals_take_the_most_decimals_from_their_full_values() {
        let mut cells = [
            Cell::fixed(-5.123_46, 2),
            Cell::fixed(0.076_44, 4),
            Cell::interval([0.5, 12.345_678], 10.0),
            Cell::figures("baseline"),
            Cell::p_value(1e-9),
        ];
        even_digits(&mut cells);
        assert_eq!(
            cells.map(|cell| cell.text),
            ["−5.1235", "0.0764", "0.5000 to 12.3457", "baseline", "< 0.001"]
        );
    }
}
