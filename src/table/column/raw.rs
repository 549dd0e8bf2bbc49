//! A column before its cells have a meaning.

use super::missing::MissingCodes;
use super::spellings::{Spellings, is_lettered_missing};
use crate::table::cell;
use crate::table::grid::{Grid, GridRow, Stored};
use crate::table::layout::{NamedColumn, TableLayout};
use crate::table::number::Number;

/// A column of the grid, with the options that apply to it.
#[derive(Clone)]
pub struct RawColumn<'a> {
    pub grid: &'a Grid,
    pub layout: &'a TableLayout,
    pub named: &'a NamedColumn,
    pub kind: Option<&'a str>,
    pub codes: MissingCodes<'a>,
    pub spellings: Spellings,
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

    /// Whether it is the table's first column.
    pub fn is_first(&self) -> bool {
        self.layout.columns[0].index == self.named.index
    }

    /// Whether a cell is missing without having been declared so.
    pub fn is_missing(&self, text: &str) -> bool {
        cell::is_missing(text) || self.spellings.lettered_missing && is_lettered_missing(text)
    }
}
