//! A small grid as counts, each under one label on each of the table's axes.

use std::collections::HashSet;

use crate::table::cell::is_dash;
use crate::table::grid::{Grid, GridRow};
use crate::table::key::words;
use crate::table::layout::is_total;
use crate::table::number::{self, Number};

/// A page holds no more.
const MOST_ROWS: usize = 120;
const MOST_COLUMNS: usize = 24;

pub struct Count<'a> {
    /// One for each axis. It is empty where the table has a gap.
    pub labels: Vec<&'a str>,
    pub subjects: u64,
    /// The grid's.
    pub row: usize,
}

pub struct Crosstab<'a> {
    /// The axes' names, where it gives them: those of the columns of labels, and last that of the headings.
    pub names: Vec<&'a str>,
    pub counts: Vec<Count<'a>>,
    pub names_strata_once: bool,
    /// Whether any count has its percentage beside it, or is a dash.
    pub has_typeset_counts: bool,
}

/// A whole number, which may have its thousands marked and its percentage after it.
fn count_in(cell: &str) -> Option<u64> {
    let share = cell.strip_suffix(')').and_then(|rest| rest.split_once('('));
    let number = share.map_or(cell, |(number, _)| number.trim_end());
    let groups = Vec::from_iter(number.split([',', ' ', '\u{A0}', '\u{202F}']));
    let is_grouped = groups.len() == 1 || groups[1..].iter().all(|group| group.len() == 3);
    let is_whole = is_grouped && groups.iter().all(|group| group.bytes().all(|byte| byte.is_ascii_digit()));
    if is_dash(cell) {
        Some(0)
    } else {
        groups.concat().parse::<u32>().ok().filter(|_| is_whole).map(u64::from)
    }
}

/// Of a number such as 96.0, if every decimal mark that it may have makes it the same whole one.
fn whole_value(text: &str) -> Option<u64> {
    let Number { point, comma, unit: "" } = number::parse(text)? else { return None };
    let count = point.max(comma) as u32;
    [point, comma].iter().all(|&value| value.is_nan() || value == f64::from(count)).then_some(count.into())
}

/// Whether a label calls its subjects by this `noun`, as "Cases", "ncases" and "No. of cases" do.
pub fn calls(label: &str, noun: &str) -> bool {
    let words = words(label);
    let is_noun = |word: &String| word.strip_prefix('n').unwrap_or(word).trim_end_matches('s') == noun;
    words.iter().any(is_noun) && !words.iter().any(|word| ["non", "not"].contains(&word.as_str()))
}

impl<'a> Crosstab<'a> {
    /// None unless the grid is one row of headings over labels and counts, with at most titles and notes around it.
    pub fn of(grid: &'a Grid) -> Option<Self> {
        let is_small = grid.len() <= MOST_ROWS && grid.rows().all(|row| row.len <= MOST_COLUMNS);
        let is_wide = |&row: &usize| grid.row(row).filled().count() > 1;
        let rows = (0..grid.len()).filter(|_| is_small);
        let (header, last) = (rows.clone().find(is_wide)?, rows.clone().rfind(is_wide)?);
        let body = header + 1..last + 1;
        let width = body.clone().map(|row| grid.row(row).reach()).max()?;
        if body.len() < 2 || grid.row(header).reach() > width || body.clone().any(|row| grid.is_hidden(row)) {
            return None;
        }
        let headings = headings(grid.row(header), width);
        // Elsewhere 96.0 is the sign of a measurement.
        let names_cases =
            (header..=last).any(|row| grid.row(row).filled().any(|(_, text)| calls(text, "case")));
        let count_in = |cell| count_in(cell).or_else(|| whole_value(cell).filter(|_| names_cases));
        let holds_counts = |column: usize| {
            !headings[column].is_empty()
                && body.clone().all(|row| count_in(grid.row(row).cell(column)).is_some())
        };
        let after_labels = (0..width).rfind(|&column| !holds_counts(column)).map_or(1, |last| last + 1);
        // Labels can be numbers too.
        let is_status = |heading: &&str| calls(heading, "case") || calls(heading, "control");
        let first_named = headings.iter().position(|heading| is_status(heading) || is_total(heading));
        let stubs = first_named.filter(|_| headings[after_labels.min(width)..].iter().any(is_status));
        let stubs = stubs.unwrap_or(0).max(after_labels);
        (stubs + 2 <= width).then_some(())?;

        let spanner =
            header.checked_sub(1).and_then(|above| grid.row(above).filled().find(|cell| cell.0 >= stubs));
        let mut table = Self {
            names: [&headings[..stubs], &[spanner.map_or("", |cell| cell.1)]].concat(),
            counts: Vec::new(),
            names_strata_once: false,
            has_typeset_counts: false,
        };
        let (mut above, mut repeats_a_stratum) = (vec![""; stubs], false);
        for row in body {
            let cells = grid.row(row);
            let gaps = (0..stubs - 1).take_while(|&column| cells.cell(column).is_empty()).count();
            table.names_strata_once |= gaps > 0;
            repeats_a_stratum |= gaps + 1 < stubs && cells.cell(gaps) == above[gaps];
            (gaps..stubs).for_each(|column| above[column] = cells.cell(column));
            for (column, &heading) in headings.iter().enumerate().skip(stubs) {
                let subjects = count_in(cells.cell(column))?;
                table.has_typeset_counts |= cells.cell(column) != subjects.to_string();
                table.counts.push(Count { labels: [&above[..], &[heading]].concat(), subjects, row });
            }
        }
        let mut seen = HashSet::new();
        // Where strata are named on every row, a gap is a missing value.
        let has_missing_strata = table.names_strata_once && repeats_a_stratum;
        let is_sound =
            !has_missing_strata && table.counts.iter().all(|count| seen.insert(count.labels.clone()));
        is_sound.then_some(table)
    }

    /// That of the headings.
    pub fn last_axis(&self) -> usize {
        self.names.len() - 1
    }

    /// An axis's labels, in the table's order.
    pub fn levels(&self, axis: usize) -> Vec<&'a str> {
        let mut seen = HashSet::new();
        self.counts.iter().map(|count| count.labels[axis]).filter(|&label| seen.insert(label)).collect()
    }

    /// The axis that has cases and controls, by name.
    pub fn status_axis(&self) -> Option<usize> {
        let has = |axis: usize, noun: &str| {
            self.levels(axis).iter().filter(|label| calls(label, noun)).count() == 1
        };
        (0..self.names.len()).rfind(|&axis| has(axis, "case") && has(axis, "control"))
    }
}

/// One for each column. Pasted text has lost the blank corner's separator.
fn headings(row: GridRow<'_>, width: usize) -> Vec<&str> {
    let lost = width.saturating_sub(row.len);
    (0..width).map(|column| column.checked_sub(lost).map_or("", |own| row.cell(own))).collect()
}
