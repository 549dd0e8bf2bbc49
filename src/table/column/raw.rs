//! A column before its cells have a meaning.

use super::missing::Codes;
use super::spellings::{Spellings, is_lettered_missing};
use crate::table::cell;
use crate::table::findings::counted;
use crate::table::grid::{Grid, GridRow, Stored};
use crate::table::layout::{NamedColumn, TableLayout};
use crate::table::number::Number;
use crate::table::options::ColumnOptions;

/// A column of the grid, with the options that apply to it.
#[derive(Clone)]
pub struct RawColumn<'a> {
    pub grid: &'a Grid,
    pub layout: &'a TableLayout,
    pub named: &'a NamedColumn,
    pub kind: Option<&'a str>,
    pub options: &'a ColumnOptions,
    pub codes: Codes<'a>,
    /// What looks like a mark for missing, but was declared not to be.
    pub real: Codes<'a>,
    pub spellings: Spellings,
    /// Whether to guess as the release that wrote format 1 did.
    pub is_format_1: bool,
}

impl<'a> RawColumn<'a> {
    /// The grid's rows that hold data.
    pub fn rows(&self) -> impl Iterator<Item = GridRow<'a>> {
        self.layout.rows.iter().map(|&row| self.grid.row(row))
    }

    /// The column's text in each of those rows.
    pub fn cells(&self) -> impl Iterator<Item = &'a str> {
        self.rows().map(|row| row.cell(self.named.index))
    }

    /// The key of one of this column's options, such as `kind:age`.
    pub fn key(&self, setting: &str) -> String {
        format!("{setting}:{}", self.named.name)
    }

    /// The user's option for this column, such as `words`.
    pub fn option(&self, setting: &str) -> Option<&'a str> {
        self.options.get(setting).map(String::as_str)
    }

    /// The text in one row of data, counted from 0.
    pub fn cell(&self, row: usize) -> &'a str {
        self.grid.row(self.layout.rows[row]).cell(self.named.index)
    }

    /// Such as "3 cells (lines 4, 9, 12)", for rows of data counted from 0.
    pub fn places(&self, rows: &[usize]) -> String {
        let in_grid = Vec::from_iter(rows.iter().map(|&row| self.layout.rows[row]));
        format!("{} ({})", counted(rows.len(), "cell"), self.grid.places(&in_grid))
    }

    /// Each cell, with its number if it has one.
    pub fn parsed(&self) -> impl Iterator<Item = (&'a str, Option<Number<'a>>)> {
        self.rows().map(|row| {
            let text = row.cell(self.named.index);
            (text, self.spellings.parse(text, row.stored(self.named.index)))
        })
    }

    /// How the file stored each cell.
    pub fn stored(&self) -> impl Iterator<Item = Stored> {
        self.rows().map(|row| row.stored(self.named.index))
    }

    /// Whether a workbook shows any of its cells as a percentage.
    pub fn has_percent_format(&self) -> bool {
        self.grid.delimiter.is_none() && self.stored().any(|stored| stored == Stored::Percent)
    }

    /// Whether it is the table's first column.
    pub fn is_first(&self) -> bool {
        self.layout.columns[0].index == self.named.index
    }

    /// Whether a cell is missing without having been declared so.
    pub fn is_missing(&self, text: &str) -> bool {
        cell::is_missing(text) || self.spellings.lettered_missing && is_lettered_missing(text)
    }
}
