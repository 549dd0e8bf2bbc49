//! Finds the notes and totals below the data.

use super::profile::GridProfile;
use crate::table::findings::{Findings, counted, quoted};
use crate::table::grid::Grid;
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

/// The row after the last row of data.
pub fn find(profile: &GridProfile, data: usize, options: &ReadOptions, findings: &mut Findings) -> usize {
    let grid = profile.grid;
    let chosen = options.count("footer");
    let count = chosen.unwrap_or_else(|| {
        let tail = (data + 1..grid.len()).rev().take(SEARCHED_ROWS);
        tail.take_while(|&row| is_summary(profile, row) || is_note(profile, row)).count()
    });
    let end = grid.len().saturating_sub(count).max(data);
    findings.choice("footer", "Rows of notes below the table", &count.to_string(), &[]);
    if end < grid.len() && chosen.is_none() {
        let is_full = |row| profile.is_data(row) || profile.shape(row).values >= profile.usual.values.max(2);
        let doubtful = (end..grid.len()).any(|row| is_full(row) && !is_total(grid.row(row).opening()));
        let (rows, place, opening) =
            (counted(count, "row"), grid.places(&[end]), quoted(grid.row(end).opening()));
        let text = format!("Left out {rows} of notes or totals below the table, from {place}: {opening}.");
        findings.note(text).warn_if(doubtful).fix("Read them as data", "footer", "0");
    }
    end
}

/// Warns of rows among the data that look like totals.
pub fn point_out_totals(grid: &Grid, rows: &[usize], findings: &mut Findings) {
    let totals: Vec<_> = rows.iter().copied().filter(|&row| is_total(grid.row(row).opening())).collect();
    if !totals.is_empty() {
        let places = grid.places(&totals);
        findings.warn(format!(
            "Totals on {places} were read as data. Delete those rows if they are not subjects."
        ));
    }
}

fn is_among(words: &[&str], text: &str) -> bool {
    let text = text.trim_end_matches([':', '.']);
    words.iter().any(|word| word.eq_ignore_ascii_case(text))
}

fn is_total(text: &str) -> bool {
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
