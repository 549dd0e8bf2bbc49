//! A table that is too wide for its place, as two narrower ones. Each repeats the rows' labels.
//! More parts than two are harder to read than a list of records.

use std::ops::Range;

use super::table::{Cell, ResultTable};

/// How many columns say which row it is.
fn label_count(table: &ResultTable) -> usize {
    table.leading_labels().max(1)
}

/// Whether a column must stay beside the one before it: an interval, a button, or one group after another.
fn follows(table: &ResultTable, column: usize) -> bool {
    table.header[column - 1..=column].iter().all(|heading| heading.ink.is_some())
        || table.is_interval(column)
        || table.rows.iter().any(|row| row[column].edit.is_some())
}

/// The labels and these `columns`. Every row stays, or a figure for a whole variable would seem to be its first level's.
fn part(table: &ResultTable, columns: Range<usize>) -> ResultTable {
    let labels = label_count(table);
    let cut = |cells: &Vec<Cell>| [&cells[..labels], &cells[columns.clone()]].concat();
    let place = |column: usize| match column {
        _ if column < labels => Some(column),
        _ => columns.contains(&column).then(|| column - columns.start + labels),
    };
    ResultTable {
        title: if columns.start == labels { table.title.clone() } else { String::new() },
        header: cut(&table.header),
        rows: table.rows.iter().map(cut).collect(),
        sorted: table.sorted.and_then(|(column, descending)| Some((place(column)?, descending))),
        note: String::new(),
        first_column_names_rows: table.first_column_names_rows,
    }
}

/// The most even two parts, given the least `widths` of the columns. None if they would not fit in `room` either.
pub fn fold(table: &ResultTable, widths: &[u32], room: u32) -> Option<[ResultTable; 2]> {
    let (labels, columns) = (label_count(table), widths.len());
    let width = |columns: Range<usize>| widths[columns].iter().sum::<u32>();
    let wider_part = |&cut: &usize| width(0..labels) + width(labels..cut).max(width(cut..columns));
    let cut = (labels + 1..columns).filter(|&cut| !follows(table, cut)).min_by_key(wider_part)?;
    (wider_part(&cut) <= room).then(|| [part(table, labels..cut), part(table, cut..columns)])
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::report::Ink;

    fn odds() -> ResultTable {
        let mut table = ResultTable::new(["Variable", "n", "Crude", "interval", "Adjusted", "interval"]);
        let ratio = || [Cell::fixed(2.0, 1), Cell::interval([1.0, 4.0], 1.0)];
        table.row(["age".into(), Cell::count(9)].into_iter().chain(ratio()).chain(ratio()));
        table.row(["sex".into(), Cell::count(7)]);
        ResultTable { sorted: Some((4, true)), ..table.titled("Odds") }
    }

    fn headers(table: &ResultTable, room: u32) -> Option<[String; 2]> {
        let names =
            |part: ResultTable| Vec::from_iter(part.header.into_iter().map(|cell| cell.text)).join(" ");
        Some(fold(table, &vec![10; table.header.len()], room)?.map(names))
    }

    #[test]
    fn an_interval_stays_with_its_estimate_and_both_parts_must_fit() {
        assert_eq!(
            headers(&odds(), 40).unwrap(),
            ["Variable n Crude interval", "Variable Adjusted interval"]
        );
        assert_eq!(headers(&odds(), 39), None);
    }

    #[test]
    fn a_part_keeps_every_row_and_only_its_own_title_and_order() {
        let facts =
            fold(&odds(), &[10; 6], 50).unwrap().map(|part| (part.title, part.sorted, part.rows.len()));
        assert_eq!(facts, [("Odds".into(), None, 2), (String::new(), Some((1, true)), 2)]);
    }

    #[test]
    fn parts_are_even_unless_that_would_part_the_groups() {
        let mut table = ResultTable::new(["Row", "a", "b", "c", "d"]);
        table.row((0..5).map(Cell::count));
        assert_eq!(headers(&table, 40).unwrap(), ["Row a b", "Row c d"]);
        (1..4).for_each(|group| table.header[group].ink = Some(Ink::Group(group)));
        assert_eq!(headers(&table, 40).unwrap(), ["Row a b c", "Row d"]);
    }
}
