//! Tells a survey's second row of names, which gives each question's type, from a first subject with no numbers.

use std::collections::HashSet;

use super::profile::GridProfile;
use crate::table::cell::{CellLook, look};

/// Whether a row that has no values can be no subject, since its words fit neither their columns nor each other.
pub fn is_subheading(profile: &GridProfile, row: usize) -> bool {
    let cells = profile.grid.row(row);
    let words: Vec<_> = cells.filled().collect();
    if words.len() < 2 || words.iter().any(|&(_, text)| look(text) != CellLook::Text) {
        return false;
    }
    let is_repeated = |word: &str| words.iter().filter(|&&(_, other)| other == word).nth(1).is_some();
    // In a column of free text, any word may be an answer, unless the row has it in another column too.
    let is_out_of_place = |&&(column, word): &&(usize, &str)| {
        profile.is_valued(column) || holds_categories(profile, column) || is_repeated(word)
    };
    let out_of_place = words.iter().filter(is_out_of_place).count();
    let lacks_id = cells.cell(0).is_empty() && holds_ids(profile, 0) && out_of_place * 2 > words.len();
    // One word in every column is a subject who refused every question.
    let gives_only_types = out_of_place == words.len()
        && words.iter().any(|&(column, _)| holds_categories(profile, column))
        && words.iter().any(|&(_, word)| is_repeated(word))
        && (1..cells.reach()).any(|column| cells.cell(column) != cells.cell(0));
    let recurs = |&(column, word): &(usize, &str)| {
        let mut below = (row + 1..profile.grid.len()).map(|row| profile.grid.row(row));
        // Files that were joined end to end repeat the whole row.
        !profile.is_tick_box(column, word)
            && below.any(|other| other.cell(column) == word && other.filled().ne(cells.filled()))
    };
    (lacks_id || gives_only_types) && !words.iter().any(recurs)
}

fn holds_categories(profile: &GridProfile, column: usize) -> bool {
    let labels = profile.sample(column).filter(|text| !text.is_empty());
    let different = labels.clone().collect::<HashSet<_>>().len();
    !profile.is_valued(column) && different > 0 && different * 2 <= labels.count()
}

/// Every subject has a cell of its own, which is no measurement with decimals.
fn holds_ids(profile: &GridProfile, column: usize) -> bool {
    let has_decimals =
        |text: &str| text.replace(',', ".").parse().is_ok_and(|number: f64| number.fract() != 0.0);
    let mut seen = HashSet::new();
    profile.sample(column).all(|text| !text.is_empty() && !has_decimals(text) && seen.insert(text))
        && seen.len() > 1
}
