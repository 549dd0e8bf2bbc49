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
    /// The dialect with decimal commas if `wanted`, and otherwise the usual one.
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

    /// Several numbers in one cell, such as "1,854 (82.4%)".
    fn figures(self, text: &str) -> String {
        match self {
            Self::Point => text.into(),
            Self::Comma => text.replace(',', "").replace('.', ","),
        }
    }

    /// With the byte-order mark without which Excel misreads Greek letters.
    pub fn csv_writer(self) -> csv::Writer<Vec<u8>> {
        writer(if self == Self::Comma { b';' } else { b',' }, "\u{FEFF}")
    }
}

fn writer(delimiter: u8, start: &str) -> csv::Writer<Vec<u8>> {
    csv::WriterBuilder::new().delimiter(delimiter).flexible(true).from_writer(start.into())
}

/// A leading apostrophe stops a spreadsheet from running text as a formula.
pub fn inert(text: &str) -> String {
    let risky = text.trim_start().starts_with(['=', '+', '-', '@']) || text.starts_with(['\t', '\r']);
    if risky && !text.parse::<f64>().is_ok_and(f64::is_finite) { format!("'{text}") } else { text.into() }
}

fn cell_text(cell: &Cell, mark: SpreadsheetDialect) -> String {
    match cell.value {
        Some(value) => mark.number(value),
        // Without a bracket it may be a cell of the user's file, which has its own marks.
        None if cell.numeric && cell.text.contains(" (") => inert(&mark.figures(&cell.text)),
        None => inert(&plain(&cell.text)),
    }
}

/// Numbers are written in full, and an interval as two of them.
fn write(table: &ResultTable, mut writer: csv::Writer<Vec<u8>>, mark: SpreadsheetDialect) -> String {
    let table = table.with_split_intervals();
    for row in [&table.header].into_iter().chain(&table.rows) {
        writer.write_record(row.iter().map(|cell| cell_text(cell, mark))).expect(IN_MEMORY);
    }
    String::from_utf8_lossy(&writer.into_inner().expect(IN_MEMORY)).into()
}

/// The table as a CSV file in this dialect.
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
            Cell::figures("1,854 (82.4%)"),
        ]);
        let expected = "\u{FEFF}\"pm2.5; a, b\";n;x;share\nv1.5 (old);1854;-2,5e-9;1854 (82,4%)\n";
        assert_eq!(csv(&table, SpreadsheetDialect::Comma), expected);
    }
}
