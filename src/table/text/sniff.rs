//! Guesses the separator by splitting the head of the text in each way.

use super::split::{Splitter, line_ends};
use crate::table::cell::{CellLook, look};
use crate::table::commonest::commonest;
use crate::table::delimiter::ALL;
use crate::table::delimiter::Delimiter::{self, Bar, Comma, Lines, Semicolon, Spaces, Tab, Tabs};
use crate::table::findings::{Findings, quoted};
use crate::table::grid::{Grid, GridRow};
use crate::table::number;

const SAMPLE_ROWS: usize = 300;
const SAMPLE_BYTES: usize = 500_000;

/// The separator that Excel's `sep=` line declares, and the text with that line emptied.
pub fn declared(text: &str) -> (Option<Delimiter>, &str) {
    let (first, rest) = text.split_at(text.find(['\r', '\n']).unwrap_or(0));
    let found = match first.trim_start_matches('"').as_bytes().split_at_checked(4) {
        Some((start, [byte, ..])) if start.eq_ignore_ascii_case(b"sep=") => {
            ALL.into_iter().find(|delimiter| delimiter.bytes()[0] == *byte)
        }
        _ => None,
    };
    (found, if found.is_some() { rest } else { text })
}

/// The likeliest delimiter, judged by splitting the first rows with each.
pub fn guess(text: &str, quotes: bool, findings: &mut Findings) -> Delimiter {
    let text = text.trim_start_matches(['\r', '\n']);
    let text = &text[..text.floor_char_boundary(SAMPLE_BYTES)];
    let head = line_ends(text).nth(SAMPLE_ROWS).map_or(text, |end| &text[..end]);
    let sample = |delimiter| split_head(head, delimiter, quotes).0;
    let mut overflowing = None;
    let mut scored = Vec::new();
    for delimiter in ALL {
        let (grid, is_too_wide) = split_head(head, delimiter, quotes);
        overflowing = overflowing.or(is_too_wide.then_some(delimiter));
        scored.extend(score(&grid, delimiter).map(|score| (score, delimiter)));
    }
    let best = scored.into_iter().max_by(|a, b| a.0.total_cmp(&b.0));
    // A table with too many columns is refused when the whole text is split. It must not pass for one column.
    if let Some(overflowing) = overflowing.filter(|&delimiter| delimiter != Spaces) {
        let splits_every_row =
            |delimiter| delimiter != Spaces && sample(delimiter).rows().all(|row| row.len > 1);
        if !best.is_some_and(|(_, rival)| splits_every_row(rival)) {
            return overflowing;
        }
    }
    match best {
        None => Lines,
        Some((_, best @ (Comma | Spaces))) if splits_numbers(&sample(Lines), &sample(best), findings) => {
            Lines
        }
        Some((_, best)) => best,
    }
}

/// The rows up to the first that is too long, and whether there is one.
fn split_head(head: &str, delimiter: Delimiter, quotes: bool) -> (Grid, bool) {
    let mut grid = Grid::for_text(delimiter, head.len());
    let mut splitter = Splitter::new(head, delimiter, quotes);
    loop {
        match splitter.read_row(&mut grid) {
            Ok(true) => {}
            outcome => return (grid, outcome.is_err()),
        }
    }
}

/// Spaces and commas also occur inside cells, so they need more evidence.
fn prior(delimiter: Delimiter) -> f64 {
    match delimiter {
        Semicolon | Tab | Bar => 0.4,
        Tabs => 0.399,
        Comma => 0.1,
        Spaces | Lines => 0.0,
    }
}

/// High when rows have one length and cells look like values. None when the text is not split this way.
fn score(grid: &Grid, delimiter: Delimiter) -> Option<f64> {
    let lengths = || grid.rows().map(|row| row.len).filter(|&length| length > 1);
    let width = commonest(lengths())?;
    let regular = lengths().filter(|&length| length == width).count();
    let lone_values = grid.rows().filter(|row| row.len == 1 && look(row.cell(0)) == CellLook::Value).count();
    let first_split = grid.rows().position(|row| row.len > 1)?;
    // Merging tabs would hide empty cells, so it must explain every row.
    if delimiter == Tabs && regular < lengths().count()
        || (first_split > 0 || delimiter == Spaces) && lone_values > lengths().count()
    {
        return None;
    }
    let cells = || grid.rows().flat_map(|row| row.filled());
    let values = cells().filter(|(_, text)| look(text) != CellLook::Text).count();
    let has_value = |row: GridRow| row.len > 1 && row.filled().any(|(_, text)| look(text) == CellLook::Value);
    let above_data =
        grid.rows().position(has_value).unwrap_or(first_split).checked_sub(1).map(|row| grid.row(row));
    let misses_header =
        above_data.is_some_and(|row| row.len == 1 && row.cell(0).contains([',', ';', '\t', '|', ' ']));
    let breaks_quotes = cells().any(|(_, text)| text.starts_with('"'));
    let penalty = if misses_header || breaks_quotes { 0.35 } else { 0.0 };
    let regularity = (regular + lengths().count()) as f64 / (2 * grid.len()) as f64;
    Some(regularity + 0.5 * values as f64 / cells().count() as f64 + prior(delimiter) - penalty)
}

/// Whether the text is one column of numbers such as 70,5 or 1 234, which `split` has cut in pieces.
fn splits_numbers(lines: &Grid, split: &Grid, findings: &mut Findings) -> bool {
    let is_number = |row: usize| number::parse(lines.row(row).cell(0)).is_some();
    let Some(first) = (0..lines.len()).find(|&row| is_number(row)) else { return false };
    let numbers: Vec<_> = (first..lines.len()).filter(|&row| is_number(row)).collect();
    let filled =
        (first..lines.len()).filter(|&row| look(lines.row(row).cell(0)) != CellLook::Missing).count();
    if numbers.len() * 10 < filled * 9 || lines.len() != split.len() {
        return false;
    }
    let by_comma = split.delimiter == Some(Comma);
    if let Some(above) = first.checked_sub(1) {
        // "Weight, kg" is one name, as the numbers have no space after their commas.
        let one_name = by_comma && lines.row(above).cell(0).contains(", ");
        if one_name {
            doubt_commas(lines.row(first).cell(0), Lines, findings);
        }
        return one_name || split.row(above).len == 1;
    }
    let uneven = numbers.iter().any(|&row| split.row(row).len != split.row(first).len);
    if by_comma && !uneven {
        doubt_commas(lines.row(first).cell(0), Comma, findings);
    }
    uneven
}

fn doubt_commas(line: &str, taken: Delimiter, findings: &mut Findings) {
    findings
        .ask(format!("The lines are like {}.", quoted(line)), "Is each line one number, or several?")
        .answer("One number", "delimiter", Lines.name())
        .answer("Several, separated by commas", "delimiter", Comma.name())
        .silenced_by("delimiter", taken.name());
}
