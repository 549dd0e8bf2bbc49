//! Rows among the data that may be no subjects, or may have their cells in the wrong columns.

use std::collections::HashMap;

use super::profile::GridProfile;
use crate::table::cell::{CellLook, look};
use crate::table::findings::{Findings, counted, quoted};
use crate::table::grid::Grid;
use crate::table::key::match_key;
use crate::table::number;
use crate::table::options::{KEEP_OR_DROP, ReadOptions};

/// A kind of row that the user must say to keep or to leave out.
pub struct OddRows {
    key: &'static str,
    /// Follows "The table has 3 rows".
    sign: &'static str,
    question: &'static str,
    keep: &'static str,
}

/// Rows that a workbook hides, by hand or by a filter.
pub const HIDDEN: OddRows = OddRows {
    key: "hidden",
    sign: "hidden or filtered out",
    question: "Do the hidden rows belong to the study?",
    keep: "Use them too",
};
/// Rows with fewer cells than there are names.
pub const SHORT: OddRows = OddRows {
    key: "short",
    sign: "with too few cells",
    question: "If a cell was left out, the later values are in the wrong columns. What should be done?",
    keep: "Keep them: only their last cells are missing",
};
/// Rows with a label or the values of a total.
pub const TOTALS: OddRows = OddRows {
    key: "totals",
    sign: "resembling a total",
    question: "Are those rows totals, or subjects?",
    keep: "Keep them as subjects",
};

impl OddRows {
    /// Takes the `odd` ones, which are in order, out of `rows` if the user has said to. Asks if they have not said.
    pub fn settle(
        &self,
        grid: &Grid,
        odd: &[usize],
        rows: &mut Vec<usize>,
        options: &ReadOptions,
        findings: &mut Findings,
    ) {
        let Some(&first) = odd.first() else { return };
        let found = format!("{} {}: {}", counted(odd.len(), "row"), self.sign, grid.places(odd));
        let Some(chosen) = options.get(self.key) else {
            let cells = grid.row(first).joined();
            findings
                .ask(format!("The table has {found}. The first holds {}.", quoted(&cells)), self.question)
                .answer("Leave them out", self.key, "drop")
                .answer_as_read(self.keep, self.key, "keep");
            return;
        };
        findings.choice(self.key, &format!("Rows {}", self.sign), chosen, KEEP_OR_DROP);
        if chosen == "drop" {
            rows.retain(|row| odd.binary_search(row).is_err());
            findings.note(format!("Left out {found}."));
        }
    }
}

/// The rows that have fewer than `width` cells, unless their values show that only text at the end is lacking.
pub fn short_rows(profile: &GridProfile, width: usize, rows: &[usize]) -> Vec<usize> {
    let may_have_slipped = |&row: &usize| {
        let cells = profile.grid.row(row);
        let ends_with_last_value = || {
            profile.is_valued(cells.len - 1)
                && look(cells.cell(cells.len - 1)) == CellLook::Value
                && !(cells.len..width).any(|column| profile.is_valued(column))
        };
        cells.len < width && !ends_with_last_value()
    };
    rows.iter().copied().filter(may_have_slipped).collect()
}

/// Files that were joined end to end repeat their names. In another order, the columns below are not those above.
pub fn settle_later_names(
    profile: &GridProfile,
    header: usize,
    rows: &mut Vec<usize>,
    options: &ReadOptions,
    findings: &mut Findings,
) {
    let (grid, names) = (profile.grid, profile.grid.row(header));
    if names.filled().all(|(_, name)| number::parse(name).is_some()) {
        return;
    }
    let repeats: Vec<_> = rows.extract_if(.., |row| grid.row(*row).filled().eq(names.filled())).collect();
    if !repeats.is_empty() {
        let places = grid.places(&repeats);
        findings.note(format!(
            "The column names recur on {places}. The rows above and below were read as one table."
        ));
    }

    let columns: HashMap<String, usize> =
        names.filled().map(|(column, name)| (match_key(name), column)).collect();
    let first_valued = (0..names.len).find(|&column| profile.is_valued(column));
    let has_moved_names = |&row: &usize| {
        let cells = grid.row(row);
        let is_moved =
            |&(column, text): &(usize, &str)| columns.get(&match_key(text)).is_some_and(|&own| own != column);
        first_valued.is_none_or(|column| cells.cell(column).starts_with(char::is_alphabetic))
            && cells.filled().filter(is_moved).count() >= 2
    };
    let moved: Vec<_> = rows.iter().copied().filter(has_moved_names).collect();
    // Cells that often equal the names are labels, as in columns "home" and "away".
    if !moved.is_empty() && moved.len() * 5 <= rows.len() && options.get("later-names").is_none() {
        let cause = format!(
            "The column names recur in another order on {}, so the values below are in the wrong columns. \
             Put the parts in one order, or load them as separate files.",
            grid.places(&moved)
        );
        findings.refuse(cause).silenced_by("later-names", "keep");
    }
}
