//! A column before its cells have a meaning.

use super::missing::MissingCodes;
use crate::table::grid::{Grid, GridRow};
use crate::table::layout::{Layout, NamedColumn};
use crate::table::number::{self, Number};

/// A column of the grid, with the options that apply to it.
pub struct RawColumn<'a> {
    pub grid: &'a Grid,
    pub layout: &'a Layout,
    pub named: &'a NamedColumn,
    pub kind: Option<&'a str>,
    pub codes: MissingCodes<'a>,
}

impl<'a> RawColumn<'a> {
    pub fn rows(&self) -> impl Iterator<Item = GridRow<'a>> {
        self.layout.rows.iter().map(|&row| self.grid.row(row))
    }

    pub fn cells(&self) -> impl Iterator<Item = &'a str> {
        self.rows().map(|row| row.cell(self.named.index))
    }

    pub fn key(&self, setting: &str) -> String {
        format!("{setting}:{}", self.named.name)
    }

    /// Each cell, with its number if it has one.
    pub fn parsed(&self) -> impl Iterator<Item = (&'a str, Option<Number<'a>>)> {
        self.rows().map(|row| {
            let text = row.cell(self.named.index);
            let mut number = number::parse(text);
            if row.is_stored_number(self.named.index) {
                number = number.map(|number| Number { comma: number.point, ..number });
            }
            (text, number)
        })
    }
}
