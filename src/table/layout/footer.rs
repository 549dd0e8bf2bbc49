//! Finds the notes and totals below the data.

use super::profile::GridProfile;
use crate::table::findings::{Findings, counted, quoted};
use crate::table::options::ReadOptions;

const SEARCHED_ROWS: usize = 200;
const TOTALS: [&str; 9] =
    ["total", "totals", "subtotal", "grand total", "sum", "totale", "totaal", "summe", "gesamt"];
const SUMMARIES: [&str; 14] = [
    "mean",
    "average",
    "avg",
    "median",
    "sd",
    "std",
    "stdev",
    "std dev",
    "standard deviation",
    "min",
    "max",
    "minimum",
    "maximum",
    "count",
];

/// Rows below the table that were left out, though some are as full as a subject's.
#[derive(Clone)]
pub struct DoubtfulFooter {
    /// How many rows were left out.
    pub rows: usize,
    /// The grid's rows among them that are full.
    pub full_rows: Vec<usize>,
    /// How many come after the last of those.
    pub rows_below: usize,
}

/// The row after the last row of data, and what may be wrong with that.
pub fn find(
    profile: &GridProfile,
    data: usize,
    options: &ReadOptions,
    findings: &mut Findings,
) -> (usize, Option<DoubtfulFooter>) {
    let grid = profile.grid;
    let chosen = options.count("footer");
    let count = chosen.unwrap_or_else(|| {
        let tail = (data + 1..grid.len()).rev().take(SEARCHED_ROWS);
        tail.take_while(|&row| is_summary(profile, row) || is_note(profile, row)).count()
    });
    let end = grid.len().saturating_sub(count).max(data);
    findings.choice("footer", "Rows of notes below the table", &count.to_string(), &[]);
    if end == grid.len() || chosen.is_some() {
        return (end, None);
    }
    let (rows, place, opening) =
        (counted(count, "row"), grid.places(&[end]), quoted(grid.row(end).opening()));
    let text = format!("Left out {rows} of notes or totals below the table, from {place}: {opening}.");
    findings.note(text).fix("Read them as data", "footer", "0");

    let is_full = |row| profile.is_data(row) || profile.shape(row).values >= profile.usual.values.max(2);
    let full_rows: Vec<_> =
        (end..grid.len()).filter(|&row| is_full(row) && !is_total(grid.row(row).opening())).collect();
    let rows_below = full_rows.last().map(|last| grid.len() - last - 1);
    (end, rows_below.map(|rows_below| DoubtfulFooter { rows: count, full_rows, rows_below }))
}

fn is_among(words: &[&str], text: &str) -> bool {
    let text = text.trim_end_matches([':', '.']);
    words.iter().any(|word| word.eq_ignore_ascii_case(text))
}

/// Whether a row's first cell calls it a total.
pub fn is_total(text: &str) -> bool {
    is_among(&TOTALS, text)
}

fn is_summary(profile: &GridProfile, row: usize) -> bool {
    let opening = profile.grid.row(row).opening();
    let first_word = opening.split(' ').next().unwrap_or(opening);
    (is_total(opening) || is_total(first_word) || is_among(&SUMMARIES, opening)) && !profile.shares_label(row)
}

fn is_note(profile: &GridProfile, row: usize) -> bool {
    let (shape, cells) = (profile.shape(row), profile.grid.row(row));
    let opening = cells.opening();
    let is_odd = shape.filled != profile.usual.filled || profile.grid.follows_blank(row);
    let is_prose = if !profile.has_values() {
        shape.filled == 1 && profile.usual.filled > 2
    } else if shape.values + shape.missing_marks == 0 {
        is_odd || shape.texts > 0 && (opening.contains(' ') || opening == "```") && shape.filled == 1
    } else {
        // A sentence that the separator has cut up may have a number among its words.
        cells.len > profile.width && shape.texts > 0 && shape.texts >= shape.values
    };
    profile.is_announced(row) || is_prose && !profile.shares_label(row)
}
