//! Tables for a spreadsheet, in which numbers must be numbers and text must not be a formula.

use serde::{Deserialize, Serialize};

use crate::report::subscript::plain;
use crate::report::{Cell, ResultTable};
use crate::text::exact;

/// Why a CSV writer's errors are not passed on.
pub const IN_MEMORY: &str = "writing to memory cannot fail";

/// What the user's spreadsheet expects in a number.
#[derive(Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub enum SpreadsheetDialect {
    #[default]
    Point,
    Comma,
}

impl SpreadsheetDialect {
    pub fn comma_if(wanted: bool) -> Self {
        if wanted { Self::Comma } else { Self::Point }
    }

    /// In full.
    pub fn number(self, value: f64) -> String {
        match self {
            Self::Point => exact(value),
            Self::Comma => exact(value).replace('.', ","),
        }
    }

    /// Numbers as the page shows them, such as "1,854 (82.4%)".
    pub(super) fn figures(self, text: &str) -> String {
        match self {
            Self::Point => text.into(),
            Self::Comma => text.replace(',', "").replace('.', ","),
        }
    }

    /// A column's heading, in which "(n = 1,854)" must not read as a fraction.
    pub(super) fn heading(self, text: &str) -> String {
        match text.rsplit_once(" (n = ") {
            Some((name, size)) => format!("{name} (n = {}", self.figures(size)),
            None => text.into(),
        }
    }

    /// With the byte-order mark without which Excel misreads Greek letters.
    pub fn csv_writer(self) -> csv::Writer<Vec<u8>> {
        writer(if self == Self::Comma { b';' } else { b',' }, "\u{FEFF}")
    }
}

fn writer(delimiter: u8, start: &str) -> csv::Writer<Vec<u8>> {
    csv::WriterBuilder::new().delimiter(delimiter).from_writer(start.into())
}

/// A leading apostrophe stops a spreadsheet from running text as a formula.
pub fn inert(text: &str) -> String {
    let risky = text.trim_start().starts_with(['=', '+', '-', '@']) || text.starts_with(['\t', '\r']);
    if risky && !text.parse::<f64>().is_ok_and(f64::is_finite) { format!("'{text}") } else { text.into() }
}

/// A cell's numbers in full, each under what it adds to the column's heading. Else its text, which adds nothing.
fn entries(cell: &Cell, mark: SpreadsheetDialect) -> Vec<(&str, String)> {
    let number = |value: f64| if value.is_finite() { mark.number(value) } else { String::new() };
    match (cell.ends, cell.value) {
        (Some([low, high]), _) => vec![("low", number(low)), ("high", number(high))],
        (_, Some(value)) => vec![("", number(value))],
        _ if cell.parts.is_empty() => vec![("", inert(&plain(&cell.text)))],
        _ => cell.parts.iter().map(|(name, value)| (name.as_str(), number(*value))).collect(),
    }
}

/// Every number gets a cell of its own. The title and the note come last, so that the first line is the header.
fn write(table: &ResultTable, mut writer: csv::Writer<Vec<u8>>, mark: SpreadsheetDialect) -> String {
    let mut lines = vec![Vec::new(); table.rows.len() + 1];
    for (column, heading) in table.header.iter().enumerate() {
        let cells = Vec::from_iter(table.rows.iter().map(|row| entries(&row[column], mark)));
        let is_interval = table.is_interval(column);
        let mut names = if is_interval { vec!["low", "high"] } else { vec![""] };
        for &(name, _) in cells.iter().flatten().filter(|_| !is_interval) {
            if !names.contains(&name) {
                names.push(name);
            }
        }
        let heading = inert(&mark.heading(&plain(&heading.text)));
        for name in names {
            lines[0].push(if name.is_empty() { heading.clone() } else { format!("{heading}, {name}") });
            for (line, cell) in lines[1..].iter_mut().zip(&cells) {
                line.push(
                    cell.iter()
                        .find(|entry| entry.0 == name)
                        .map(|entry| entry.1.clone())
                        .unwrap_or_default(),
                );
            }
        }
    }
    let remarks = Vec::from_iter([&table.title, &table.note].into_iter().filter(|text| !text.is_empty()));
    if !remarks.is_empty() {
        lines.push(vec![String::new(); lines[0].len()]);
        lines.extend(remarks.into_iter().map(|text| vec![inert(&plain(text))]));
    }
    let width = lines[0].len();
    for mut line in lines {
        line.resize(width, String::new());
        writer.write_record(line).expect(IN_MEMORY);
    }
    String::from_utf8_lossy(&writer.into_inner().expect(IN_MEMORY)).into()
}

pub fn csv(table: &ResultTable, mark: SpreadsheetDialect) -> String {
    write(table, mark.csv_writer(), mark)
}

/// For the clipboard.
pub fn tabbed(table: &ResultTable, mark: SpreadsheetDialect) -> String {
    write(table, writer(b'\t', ""), mark)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn csv_disarms_formulas_and_keeps_negative_numbers() {
        let mut table = ResultTable::new(["=1+1", "R²_{3}"]);
        for (name, value) in [("<script>", -1.5), ("a_b & 5%", 2e-9), ("x\"); y", 3.0), ("-2+3|x", 4.0)] {
            table.row([name.into(), Cell::number(value, 2)]);
        }
        let expected = "\u{FEFF}'=1+1,R²(3)\n<script>,-1.5\na_b & 5%,2e-9\n\"x\"\"); y\",3\n'-2+3|x,4\n";
        assert_eq!(csv(&table, SpreadsheetDialect::Point), expected);
    }

    #[test]
    fn the_title_and_the_note_follow_the_rows() {
        let mut table =
            ResultTable { note: "=Weighted, all.".into(), ..ResultTable::new(["a", "b"]).titled("Men") };
        table.row([Cell::count(1), Cell::count(2)]);
        assert_eq!(
            csv(&table, SpreadsheetDialect::Point),
            "\u{FEFF}a,b\n1,2\n,\nMen,\n\"'=Weighted, all.\",\n"
        );
    }

    #[test]
    fn an_interval_is_two_numbers() {
        let mut table = ResultTable::new(["Range"]);
        table.row([Cell::interval([-0.123_456, 2.0], 1.0)]);
        assert_eq!(tabbed(&table, SpreadsheetDialect::Point), "Range, low\tRange, high\n-0.123456\t2\n");
        assert_eq!(tabbed(&table, SpreadsheetDialect::Comma), "Range, low\tRange, high\n-0,123456\t2\n");
    }

    #[test]
    fn decimal_commas_change_the_numbers_and_not_the_names() {
        let mut table = ResultTable::new(["pm2.5; a, b", "n", "x", "share"]);
        table.row([
            "v1.5 (old)".into(),
            Cell::count(1854),
            Cell::number(-2.5e-9, 2),
            Cell::several("1,854 (82.4%)".into(), 1854.0, &[("%", 82.375)]),
        ]);
        let expected = "\u{FEFF}\"pm2.5; a, b\";n;x;share;share, %\nv1.5 (old);1854;-2,5e-9;1854;82,375\n";
        assert_eq!(csv(&table, SpreadsheetDialect::Comma), expected);
    }
}
