//! Where the headings and the rows of a small table are.

use std::ops::Range;

use crate::table::grid::{Grid, GridRow};

/// A page holds no more.
const MOST_ROWS: usize = 120;
const MOST_COLUMNS: usize = 24;

pub struct Outline<'a> {
    /// The grid's first row of headings.
    pub header: usize,
    pub body: Range<usize>,
    /// One for each column. Over a second row of headings, one that spans several columns is repeated.
    pub headings: Vec<&'a str>,
    /// For each column, whether it is headed as a percentage alone.
    pub shares: Vec<bool>,
}

impl<'a> Outline<'a> {
    /// The table's rows in a small grid. Those with one filled cell, above and below, are titles and notes.
    pub fn first_and_last(grid: &Grid) -> Option<(usize, usize)> {
        let is_small = grid.len() <= MOST_ROWS && grid.rows().all(|row| row.len <= MOST_COLUMNS);
        let is_wide = |&row: &usize| grid.row(row).filled().count() > 1;
        let rows = (0..grid.len()).filter(|_| is_small);
        Some((rows.clone().find(is_wide)?, rows.clone().rfind(is_wide)?))
    }

    pub fn of(grid: &'a Grid) -> Option<Self> {
        let (header, last) = Self::first_and_last(grid)?;
        let second = Some(header + 1).filter(|&row| row < last && is_subheading(grid.row(row)));
        let body = second.unwrap_or(header) + 1..last + 1;
        let width = body.clone().map(|row| grid.row(row).reach()).max()?;
        if body.len() < 2 || grid.row(header).reach() > width || body.clone().any(|row| grid.is_hidden(row)) {
            return None;
        }
        let Some(second) = second.map(|row| padded(grid.row(row), width)) else {
            let headings = padded(grid.row(header), width);
            let shares = headings.iter().map(|heading| is_share(heading)).collect();
            return Some(Self { header, body, headings, shares });
        };
        let mut headings = vec![""; width];
        for (column, under) in second.iter().enumerate() {
            headings[column] = match grid.row(header).cell(column) {
                "" if column == 0 || headings[column - 1].is_empty() || !is_share(under) => under,
                "" => headings[column - 1],
                own => own,
            };
        }
        Some(Self { header, body, headings, shares: second.into_iter().map(is_share).collect() })
    }
}

/// Such as "n" and "%" under "Cases". It has words or signs where the rows below have numbers.
pub fn is_subheading(row: GridRow<'_>) -> bool {
    let is_wording = |text: &str| text.contains(|c: char| c.is_alphabetic() || c == '%');
    let is_figure = |text: &str| text.starts_with(|c: char| c.is_ascii_digit()) && !text.contains("% ");
    let is_level = !row.cell(0).is_empty() && !row.filled().any(|(_, text)| text.contains('%'));
    !is_level
        && row.filled().count() > 1
        && row.filled().all(|(_, text)| is_wording(text) && !is_figure(text))
}

/// "%" and "Cases, %" are, and "n (%)" is not.
pub fn is_share(heading: &str) -> bool {
    heading.ends_with('%') || heading == "(%)"
}

/// One cell for each column. Pasted text has lost the blank corner's separator.
pub fn padded(row: GridRow<'_>, width: usize) -> Vec<&str> {
    let lost = width.saturating_sub(row.len);
    (0..width).map(|column| column.checked_sub(lost).map_or("", |own| row.cell(own))).collect()
}
