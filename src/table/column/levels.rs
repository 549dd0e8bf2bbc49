//! A column as the labels of groups.

use std::collections::HashMap;
use std::hash::Hash;

use super::typed::Column;
use crate::sorting::Arrange;
use crate::table::findings::{Findings, listed, quoted};
use crate::table::grid::Texts;
use crate::table::key::match_key;

/// A column with more labels than this is not one of groups, so its spellings are not worth a note.
const MOST_NOTED: usize = 100;

/// A column's distinct values, as a category would have them.
#[derive(Clone, Debug, PartialEq)]
pub struct Levels {
    /// Each as first spelled.
    pub labels: Vec<String>,
    /// Whether `labels` is in an order that the file stores. If not, it is the order of first appearance.
    pub stored_order: bool,
    /// For each label, the code that it stands for in the file. Empty when the file has no value labels.
    pub codes_as_written: Vec<Option<String>>,
    /// Each row's index in `labels`. None where it is missing.
    pub codes: Vec<Option<u16>>,
}

impl Column {
    /// Merges labels that differ only by case or spaces. None when there are more than `most`.
    pub fn levels(&self, most: usize) -> Option<Levels> {
        let levels = self.levels_as_written(most)?;
        Some(if self.value_labels.is_empty() { levels } else { self.labelled(levels) })
    }

    /// Puts the levels in the order of their codes, and gives them the file's labels.
    fn labelled(&self, written: Levels) -> Levels {
        let mut order: Vec<_> = (0..written.labels.len()).collect();
        let value = |level: usize| written.labels[level].parse().unwrap_or(f64::INFINITY);
        order.arrange_by(|&a, &b| {
            value(a).total_cmp(&value(b)).then(written.labels[a].cmp(&written.labels[b]))
        });
        let mut places = vec![0; order.len()];
        let (mut labels, mut codes_as_written) = (Vec::new(), Vec::new());
        for (place, level) in order.into_iter().enumerate() {
            places[level] = place as u16;
            let code = &written.labels[level];
            let label = self.value_labels.get(code);
            labels.push(label.unwrap_or(code).clone());
            codes_as_written.push(label.map(|_| code.clone()));
        }
        let codes = written.codes.iter().map(|code| code.map(|code| places[usize::from(code)])).collect();
        Levels { labels, stored_order: true, codes_as_written, codes }
    }

    fn levels_as_written(&self, most: usize) -> Option<Levels> {
        match &self.labels {
            Some(labels) => self.text_levels(labels, most).map(|(levels, _)| levels),
            None => {
                // Adding zero makes −0 and 0 one label.
                let bits =
                    self.numbers()?.iter().map(|value| (!value.is_nan()).then(|| (value + 0.0).to_bits()));
                encode(bits, most, |bits| f64::from_bits(bits).to_string(), str::to_owned)
                    .map(|(levels, _)| levels)
            }
        }
    }

    fn text_levels(&self, labels: &Texts, most: usize) -> Option<(Levels, Vec<Merged>)> {
        let cells = (0..labels.len()).map(|row| Some(labels.get(row)).filter(|text| !text.is_empty()));
        let is_exact = self.exact || !self.value_labels.is_empty();
        encode(cells, most, str::to_owned, if is_exact { str::to_owned } else { match_key })
    }

    /// Notes the spellings that were read as one level, and offers to keep them apart.
    pub(super) fn point_out_merged_labels(&self, kind_key: &str, findings: &mut Findings) {
        let Some((levels, merged)) =
            self.labels.as_ref().and_then(|labels| self.text_levels(labels, MOST_NOTED))
        else {
            return;
        };
        if !merged.is_empty() {
            let pair = |(spelling, code): &Merged| {
                format!("{} as {}", quoted(spelling), quoted(&levels.labels[usize::from(*code)]))
            };
            let text = format!(
                "In {}, spellings were merged: {}.",
                quoted(&self.name),
                listed(merged.iter().map(pair))
            );
            // In genotypes such as AA, Aa and aa, the case is the meaning.
            let doubtful = merged.iter().any(|(spelling, _)| spelling.len() == 2);
            findings.note(text).warn_if(doubtful).about(&self.name).fix("Keep them apart", kind_key, "exact");
        }
    }
}

/// Another spelling of a label, and that label's code.
type Merged = (String, u16);

fn encode<T: Copy + Eq + Hash>(
    cells: impl Iterator<Item = Option<T>>,
    most: usize,
    spell: impl Fn(T) -> String,
    key: fn(&str) -> String,
) -> Option<(Levels, Vec<Merged>)> {
    let mut levels =
        Levels { labels: Vec::new(), stored_order: false, codes_as_written: Vec::new(), codes: Vec::new() };
    let (mut by_cell, mut by_key, mut merged) = (HashMap::new(), HashMap::new(), Vec::new());
    for cell in cells {
        if let Some(cell) = cell.filter(|cell| !by_cell.contains_key(cell)) {
            let label = spell(cell);
            let next = u16::try_from(levels.labels.len()).ok()?;
            let code = *by_key.entry(key(&label)).or_insert(next);
            if code != next {
                merged.push((label, code));
            } else if levels.labels.len() < most {
                levels.labels.push(label);
            } else {
                return None;
            }
            by_cell.insert(cell, code);
        }
        levels.codes.push(cell.map(|cell| by_cell[&cell]));
    }
    Some((levels, merged))
}
