//! A table of results.

use serde::{Deserialize, Serialize};

use super::style::Ink;
use crate::settings::Edit;
use crate::text;

/// A table's cell: its text, and the numbers behind it for exports.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Cell {
    pub text: String,
    /// The number behind the text, in full, for export.
    pub value: Option<f64>,
    /// The same for an interval.
    pub ends: Option<[f64; 2]>,
    /// The same for several numbers, as in "54.2 (12.1)". Each but the first has a name.
    pub parts: Vec<(String, f64)>,
    /// Set to the right, as numbers are.
    pub numeric: bool,
    pub ink: Option<Ink>,
    pub strong: bool,
    /// Makes the cell a button.
    pub edit: Option<Box<Edit>>,
}

impl<T: Into<String>> From<T> for Cell {
    fn from(text: T) -> Self {
        Self { text: text.into(), ..Self::default() }
    }
}

impl Cell {
    /// Text that reads as numbers but is not one, such as an interval.
    pub fn figures(text: impl Into<String>) -> Self {
        Self { numeric: true, ..text.into().into() }
    }

    /// A number shown as `text`. Spreadsheets get the full value, if it is finite.
    pub fn shown_as(value: f64, text: String) -> Self {
        Self { value: value.is_finite().then_some(value), ..Self::figures(text) }
    }

    pub fn number(value: f64, digits: usize) -> Self {
        Self::shown_as(value, text::significant(value, digits))
    }

    pub fn fixed(value: f64, decimals: usize) -> Self {
        Self::shown_as(value, text::fixed(value, decimals))
    }

    /// A number with the decimals that suit `scale`, so that a column's digits agree.
    pub fn at_scale(value: f64, scale: f64) -> Self {
        Self::shown_as(value, text::at_scale(value, scale))
    }

    /// A whole number, with its thousands marked.
    pub fn count(count: usize) -> Self {
        Self::shown_as(count as f64, text::count(count))
    }

    /// A p-value, or a bound if it is very small.
    pub fn p_value(p: f64) -> Self {
        Self::shown_as(p, text::p_value(p))
    }

    /// "low to high", with the decimals that suit `scale`. Spreadsheets get the two ends.
    pub fn interval(ends: [f64; 2], scale: f64) -> Self {
        Self { ends: Some(ends), ..Self::figures(text::interval(ends, scale)) }
    }

    /// Several numbers shown as `text`. Spreadsheets get `first` in its place, and a column for each of the `rest`.
    pub fn several(text: String, first: f64, rest: &[(&str, f64)]) -> Self {
        let parts = [("", first)].into_iter().chain(rest.iter().copied());
        Self { parts: parts.map(|(name, value)| (name.into(), value)).collect(), ..Self::figures(text) }
    }

    /// Stands where a number would give one subject away.
    pub fn withheld() -> Self {
        Self::figures("withheld")
    }

    /// Stands where a number does not exist.
    pub fn absent() -> Self {
        Self::figures("—")
    }

    /// A cell that makes an edit when it is pressed.
    pub fn button(label: impl Into<String>, edit: Edit) -> Self {
        Self { edit: Some(Box::new(edit)), ..label.into().into() }
    }

    /// Puts a group's colour beside the text.
    pub fn inked(self, ink: Ink) -> Self {
        Self { ink: Some(ink), ..self }
    }

    /// Sets the text in bold, if `strong`.
    pub fn strong(self, strong: bool) -> Self {
        Self { strong, ..self }
    }
}

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct ResultTable {
    pub title: String,
    pub header: Vec<Cell>,
    pub rows: Vec<Vec<Cell>>,
    /// The column it is sorted by, and whether downward.
    pub sorted: Option<(usize, bool)>,
    /// Small print that is true of the table alone, and not of a figure on the same card.
    pub note: String,
    /// Whether the text in later columns is data, and not more of the rows' labels.
    pub first_column_names_rows: bool,
}

impl ResultTable {
    /// A table with these column heads and no rows.
    pub fn new<C: Into<Cell>>(header: impl IntoIterator<Item = C>) -> Self {
        Self { header: header.into_iter().map(Into::into).collect(), ..Self::default() }
    }

    /// Sets the title that tells this table from the card's others.
    pub fn titled(self, title: impl Into<String>) -> Self {
        Self { title: title.into(), ..self }
    }

    /// Adds a row, filled out with empty cells.
    pub fn row(&mut self, cells: impl IntoIterator<Item = Cell>) {
        let mut row: Vec<Cell> = cells.into_iter().collect();
        row.resize(self.header.len(), Cell::default());
        self.rows.push(row);
    }

    /// Whether any cell of a column is a number, so that it is set to the right.
    pub fn is_numeric(&self, column: usize) -> bool {
        self.rows.iter().any(|row| row[column].numeric)
    }

    fn keep_columns(mut self, wanted: impl Fn(&Self, usize) -> bool) -> Self {
        let kept: Vec<bool> = (0..self.header.len()).map(|column| wanted(&self, column)).collect();
        for row in self.rows.iter_mut().chain([&mut self.header]) {
            let mut kept = kept.iter();
            row.retain(|_| kept.next() == Some(&true));
        }
        self
    }

    /// Whether a column holds intervals, which belong beside the column before it.
    pub fn is_interval(&self, column: usize) -> bool {
        self.rows.iter().any(|row| row[column].ends.is_some())
    }

    /// How many columns say which row it is: those of text before the first of numbers.
    pub fn leading_labels(&self) -> usize {
        let texts = (0..self.header.len()).take_while(|&column| !self.is_numeric(column)).count();
        if self.first_column_names_rows { 1 } else { texts }
    }

    /// How many leading labels repeat the row above. They are shown once, which makes the rows read as blocks.
    pub fn repeats(&self, row: usize) -> usize {
        if row == 0 || self.header.iter().any(|cell| cell.edit.is_some()) {
            return 0;
        }
        let pairs = self.rows[row].iter().zip(&self.rows[row - 1]).take(2);
        pairs.take_while(|(cell, above)| !cell.numeric && cell.text == above.text).count()
    }

    /// Whether any row repeats a label of the row above.
    pub fn has_blocks(&self) -> bool {
        (0..self.rows.len()).any(|row| self.repeats(row) > 0)
    }

    /// "ascending" or "descending", if the rows are sorted by this column.
    pub fn order_of(&self, column: usize) -> Option<&'static str> {
        let (_, descending) = self.sorted.filter(|(sorted, _)| *sorted == column)?;
        Some(if descending { "descending" } else { "ascending" })
    }

    /// Drops the columns that have text in no row.
    pub fn without_empty_columns(self) -> Self {
        self.keep_columns(|table, column| table.rows.iter().any(|row| !row[column].text.is_empty()))
    }

    /// With these of its columns, in their order.
    pub fn with_columns(&self, columns: &[usize]) -> Self {
        self.clone().keep_columns(|_, column| columns.contains(&column))
    }

    /// The table as it belongs in a document.
    pub fn without_buttons(&self) -> Self {
        self.clone().keep_columns(|table, column| table.rows.iter().all(|row| row[column].edit.is_none()))
    }
}
