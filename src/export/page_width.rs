//! A table that is too wide for a page, as several that fit.

use crate::report::{Cell, ResultTable};

/// How many digits of the report's tables go across A4 between its margins, with a little to spare.
const PAGE_LETTERS: usize = 118;
/// A cell's padding, in the same letters.
const PADDING: usize = 2;

/// A longer word may be broken anywhere, in letters.
const LONGEST_WORD: usize = 20;
/// Longer figures, such as an interval, may be broken at their spaces.
const LONGEST_FIGURES: usize = 12;

/// The class by which the style sheet lets a cell give way in a narrow column, if it needs one.
pub fn wrapping_class(cell: &Cell) -> Option<&'static str> {
    if longest_word(cell) > LONGEST_WORD {
        return Some("long");
    }
    (cell.numeric && cell.text.chars().count() > LONGEST_FIGURES).then_some("range")
}

fn longest_word(cell: &Cell) -> usize {
    cell.text.split(' ').map(|word| word.chars().count()).max().unwrap_or(0)
}

/// The least that a column needs.
fn width(table: &ResultTable, column: usize) -> usize {
    let needed = |cell: &Cell| match cell.numeric {
        true if wrapping_class(cell).is_none() => cell.text.chars().count(),
        true => longest_word(cell),
        // Letters are wider than digits.
        false => (longest_word(cell).min(LONGEST_WORD) * 11).div_ceil(10),
    };
    let cells = table.rows.iter().chain([&table.header]).map(|row| needed(&row[column]));
    cells.max().unwrap_or(0) + PADDING
}

/// Each part has the rows' labels, and an interval stays with its estimate.
pub fn fitting_parts(table: &ResultTable) -> Vec<ResultTable> {
    let columns = Vec::from_iter(0..table.header.len());
    let (labels, rest) = columns.split_at(table.leading_labels().min(columns.len()));
    let widths = Vec::from_iter(columns.iter().map(|&column| width(table, column)));
    let (mut parts, mut current) = (Vec::new(), labels.to_vec());
    for together in rest.chunk_by(|_, &next| table.is_interval(next)) {
        let needed: usize = current.iter().chain(together).map(|&column| widths[column]).sum();
        if needed > PAGE_LETTERS && current.len() > labels.len() {
            parts.push(ResultTable { note: String::new(), ..table.with_columns(&current) });
            current.truncate(labels.len());
        }
        current.extend(together);
    }
    parts.push(table.with_columns(&current));
    for part in &mut parts[1..] {
        part.title =
            if table.title.is_empty() { "Continued".into() } else { format!("{}, continued", table.title) };
    }
    parts
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_wide_table_loses_no_column_and_parts_no_interval_from_its_estimate() {
        let pairs = (0..9).flat_map(|group| [format!("g{group}"), "95%".into()]);
        let mut table = ResultTable::new(["Name".to_owned()].into_iter().chain(pairs));
        let cells = (0..9).flat_map(|_| [Cell::fixed(12.5, 2), Cell::interval([10.0, 15.0], 1.0)]);
        table.row(["age".into()].into_iter().chain(cells));
        let parts = fitting_parts(&table);
        assert!(
            parts.len() > 1 && parts.iter().all(|part| part.rows[0][0].text == "age" && !part.is_interval(1))
        );
        assert!(parts.iter().flat_map(|part| &part.header[1..]).eq(&table.header[1..]));
    }
}
