//! A table that is too wide for its place, as narrower ones below each other. Each repeats the rows' labels.

use std::ops::Range;

use super::table::{Cell, ResultTable};

/// More parts than this are harder to read than a table that scrolls.
const MOST_PARTS: usize = 6;

/// How many columns say which row it is.
fn label_count(table: &ResultTable) -> usize {
    (0..table.header.len()).take_while(|&column| !table.is_numeric(column)).count().max(1)
}

/// The other columns, in runs that belong together: an interval or a button stays with the column before it.
fn runs(table: &ResultTable) -> Vec<Range<usize>> {
    let mut runs: Vec<Range<usize>> = Vec::new();
    for column in label_count(table)..table.header.len() {
        let follows = table.rows.iter().any(|row| row[column].ends.is_some() || row[column].edit.is_some());
        match runs.last_mut() {
            Some(run) if follows => run.end += 1,
            _ => runs.push(column..column + 1),
        }
    }
    runs
}

/// Joins neighbouring `runs` for as long as they fit in `room`.
fn pack(runs: &[Range<usize>], widths: &[u32], room: u32) -> Vec<Range<usize>> {
    let mut parts: Vec<Range<usize>> = Vec::new();
    for run in runs {
        match parts.last_mut() {
            Some(part) if widths[part.start..run.end].iter().sum::<u32>() <= room => part.end = run.end,
            _ => parts.push(run.clone()),
        }
    }
    parts
}

/// The labels and these `columns`, without the rows that have nothing in them.
fn part(table: &ResultTable, columns: Range<usize>) -> ResultTable {
    let labels = label_count(table);
    let cut = |cells: &Vec<Cell>| [&cells[..labels], &cells[columns.clone()]].concat();
    let has_text = |row: &&Vec<Cell>| row[columns.clone()].iter().any(|cell| !cell.text.is_empty());
    let place = |column: usize| match column {
        _ if column < labels => Some(column),
        _ => columns.contains(&column).then(|| column - columns.start + labels),
    };
    ResultTable {
        title: if columns.start == labels { table.title.clone() } else { String::new() },
        header: cut(&table.header),
        rows: table.rows.iter().filter(has_text).map(cut).collect(),
        sorted: table.sorted.and_then(|(column, descending)| Some((place(column)?, descending))),
        note: String::new(),
    }
}

/// The fewest parts that fit in `room`, as even as they can be, given the least `widths` of the columns. Empty when
/// the table should stay whole.
pub fn fold(table: &ResultTable, widths: &[u32], room: u32) -> Vec<ResultTable> {
    let runs = runs(table);
    let room = room.saturating_sub(widths.iter().take(label_count(table)).sum());
    let count = pack(&runs, widths, room).len();
    if !(2..=MOST_PARTS).contains(&count) {
        return Vec::new();
    }
    let evenest = (0..=room).map(|room| pack(&runs, widths, room)).find(|parts| parts.len() == count);
    evenest.into_iter().flatten().map(|columns| part(table, columns)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn odds() -> ResultTable {
        let mut table = ResultTable::new(["Variable", "n", "Crude", "interval", "Adjusted", "interval"]);
        let ratio = || [Cell::fixed(2.0, 1), Cell::interval([1.0, 4.0], 1.0)];
        table.row(["age".into(), Cell::count(9)].into_iter().chain(ratio()).chain(ratio()));
        table.row(["sex".into(), Cell::count(7)]);
        ResultTable { sorted: Some((4, true)), ..table.titled("Odds") }
    }

    fn headers(room: u32) -> Vec<String> {
        let names = |part: &ResultTable| Vec::from_iter(part.header.iter().map(|cell| &*cell.text)).join(" ");
        fold(&odds(), &[10; 6], room).iter().map(names).collect()
    }

    #[test]
    fn an_interval_stays_with_its_estimate() {
        assert!(headers(60).is_empty());
        assert_eq!(headers(59), ["Variable n Crude interval", "Variable Adjusted interval"]);
        assert_eq!(headers(5), ["Variable n", "Variable Crude interval", "Variable Adjusted interval"]);
    }

    #[test]
    fn a_part_keeps_only_its_own_title_order_and_rows() {
        let parts = fold(&odds(), &[10; 6], 50);
        let facts = Vec::from_iter(parts.iter().map(|part| (&*part.title, part.sorted, part.rows.len())));
        assert_eq!(facts, [("Odds", None, 2), ("", Some((1, true)), 1)]);
    }

    #[test]
    fn parts_are_even_and_few() {
        let mut table = ResultTable::new(vec!["x"; 9]);
        table.row((0..9).map(Cell::count));
        let columns =
            |room| Vec::from_iter(fold(&table, &[10; 9], room).iter().map(|part| part.header.len()));
        assert_eq!([columns(80), columns(20)], [vec![5, 5], vec![]]);
    }
}
