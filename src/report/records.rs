//! A table that is too wide even in two parts, as a list: each row's labels, and then its values beside their headings.

use super::table::{Cell, ResultTable};

/// More labels than this read better beside their headings.
const MOST_LABELS: usize = 3;
/// A longer heading takes a line for itself, in letters.
const SHORT_HEADING: usize = 20;

/// One row of the table.
pub struct RowRecord<'a> {
    /// The label of the block of rows that this one opens.
    pub block: Option<&'a Cell>,
    /// The row's other labels, without those that repeat the row above.
    pub labels: &'a [Cell],
    /// Headings with their values, gathered into the lines on which they should stand.
    pub lines: Vec<Vec<[&'a Cell; 2]>>,
}

/// Whether a heading takes a line for itself, as a group's or a long one does.
pub fn fills_line(heading: &Cell) -> bool {
    heading.ink.is_some() || heading.text.chars().count() > SHORT_HEADING
}

/// An interval ends its line, and the estimate of each later one begins a line.
fn begins_line(table: &ResultTable, column: usize) -> bool {
    let is_interval = |column: usize| column < table.header.len() && table.is_interval(column);
    table.header[column - 1..=column].iter().any(fills_line)
        || is_interval(column - 1)
        || is_interval(column + 1) && (0..column).any(is_interval)
}

/// Every cell that has text, row by row.
pub fn records(table: &ResultTable) -> Vec<RowRecord<'_>> {
    let columns = table.header.len();
    let labels = table.leading_labels().min(MOST_LABELS).min(columns - 1);
    let breaks = Vec::from_iter((0..columns).map(|column| column <= labels || begins_line(table, column)));
    let mut records = Vec::new();
    for (row, cells) in table.rows.iter().enumerate() {
        let mut lines = Vec::new();
        for column in labels..columns {
            if breaks[column] {
                lines.push(Vec::new());
            }
            if let Some(line) = lines.last_mut().filter(|_| !cells[column].text.is_empty()) {
                line.push([&table.header[column], &cells[column]]);
            }
        }
        lines.retain(|line| !line.is_empty());
        let repeated = table.repeats(row);
        let block = cells.first().filter(|_| labels > 0 && repeated == 0);
        records.push(RowRecord { block, labels: &cells[repeated.max(1).min(labels)..labels], lines });
    }
    records
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::report::Ink;

    fn written(table: &ResultTable) -> Vec<String> {
        let mut texts = Vec::new();
        for RowRecord { block, labels, lines } in records(table) {
            texts.extend(block.map(|cell| format!("# {}", cell.text)));
            texts.extend(labels.iter().map(|cell| format!("## {}", cell.text)));
            for line in lines {
                let pairs = line.iter().map(|[heading, value]| format!("{}={}", heading.text, value.text));
                texts.push(Vec::from_iter(pairs).join("; "));
            }
        }
        texts
    }

    #[test]
    fn a_group_has_its_own_line_and_an_interval_ends_that_of_its_estimate() {
        let mut table = ResultTable::new(["Variable", "Level", "Ill", "n", "OR", "95%", "z", "p"]);
        table.header[2].ink = Some(Ink::Group(0));
        let [ill, all, ratio, z, p] = [1, 2, 3, 4, 5].map(Cell::count);
        let interval = Cell { ends: Some([1.0, 4.0]), ..Cell::figures("1 to 4") };
        table.row(["sex".into(), "men".into(), ill.clone()]);
        table.row(["sex".into(), "women".into(), ill, all, ratio, interval, z, p]);
        assert_eq!(
            written(&table),
            ["# sex", "## men", "Ill=1", "## women", "Ill=1", "n=2; OR=3; 95%=1 to 4", "z=4; p=5"]
        );
    }

    #[test]
    fn a_second_estimate_does_not_seem_to_belong_to_the_number_before_it() {
        let mut table = ResultTable::new(["Row", "Sex", "Model", "95%", "Own", "Less", "95%"]);
        table.first_column_names_rows = true;
        let interval = || Cell { ends: Some([0.0, 9.0]), ..Cell::figures("0 to 9") };
        table.row([
            "a".into(),
            "men".into(),
            Cell::count(1),
            interval(),
            Cell::count(2),
            Cell::count(3),
            interval(),
        ]);
        assert_eq!(written(&table), ["# a", "Sex=men; Model=1; 95%=0 to 9", "Own=2", "Less=3; 95%=0 to 9"]);
    }

    #[test]
    fn a_number_never_stands_without_its_heading() {
        let mut table = ResultTable::new(["Row", "age", "Group"]);
        table.row([Cell::count(7), Cell::count(50), "Cases".into()]);
        assert_eq!(written(&table), ["Row=7; age=50; Group=Cases"]);
    }
}
