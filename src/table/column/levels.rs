//! A column as the labels of groups.

use std::collections::HashMap;
use std::hash::Hash;

use super::typed::Column;
use crate::table::findings::{Bearing, Findings, listed, quoted};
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
    pub codes: Vec<Option<u32>>,
}

impl Column {
    /// Merges labels that differ only by case, spaces or dashes. None when there are more than `most`.
    pub fn levels(&self, most: usize) -> Option<Levels> {
        self.levels_by(self.labels.as_ref(), self.label_key("merged"), most)
    }

    /// The same for the names of sets, strata or clusters, which are compared as they are spelled.
    pub fn ids(&self, most: usize) -> Option<Levels> {
        let by_value = self.option("labels") == Some("numbers") && self.numbers.is_some();
        self.levels_by(self.labels.as_ref().filter(|_| !by_value), self.label_key("spelled"), most)
    }

    /// The form in which labels are compared: by the user's rule, or else by the `usual` one.
    fn label_key(&self, usual: &str) -> fn(&str) -> String {
        match self.option("labels").unwrap_or(usual) {
            _ if self.option("kind") == Some("exact") || !self.value_labels.is_empty() => str::to_owned,
            "spelled" => str::to_owned,
            "merged" => label_key,
            _ => match_key,
        }
    }

    fn levels_by(&self, labels: Option<&Texts>, key: fn(&str) -> String, most: usize) -> Option<Levels> {
        let (levels, _) = match labels {
            Some(labels) => text_levels(labels, most, key),
            None => {
                // Adding zero makes −0 and 0 one label.
                let bits =
                    self.numbers()?.iter().map(|value| (!value.is_nan()).then(|| (value + 0.0).to_bits()));
                encode(bits, most, |bits| f64::from_bits(bits).to_string(), str::to_owned)
            }
        }?;
        Some(if self.value_labels.is_empty() { levels } else { self.labelled(levels) })
    }

    /// Puts the levels in the order of their codes, and gives them the file's labels.
    fn labelled(&self, written: Levels) -> Levels {
        let mut order: Vec<_> = (0..written.labels.len()).collect();
        let value = |level: usize| written.labels[level].parse().unwrap_or(f64::INFINITY);
        order.sort_by(|&a, &b| value(a).total_cmp(&value(b)).then(written.labels[a].cmp(&written.labels[b])));
        let mut places = vec![0; order.len()];
        let (mut labels, mut codes_as_written) = (Vec::new(), Vec::new());
        for (place, level) in order.into_iter().enumerate() {
            places[level] = place as u32;
            let code = &written.labels[level];
            let label = self.value_labels.get(code);
            labels.push(label.unwrap_or(code).clone());
            codes_as_written.push(label.map(|_| code.clone()));
        }
        let codes = written.codes.iter().map(|code| code.map(|code| places[code as usize])).collect();
        Levels { labels, stored_order: true, codes_as_written, codes }
    }

    /// Notes the spellings that were read as one level, or asks where their case may be their meaning.
    pub(super) fn point_out_merged_labels(&self, findings: &mut Findings) {
        let key = self.label_key("merged");
        let Some((levels, merged)) =
            self.labels.as_ref().and_then(|labels| text_levels(labels, MOST_NOTED, key))
        else {
            return;
        };
        let first = |(_, code): &Merged| &levels.labels[*code as usize];
        let pairs = |link: &str| {
            listed(merged.iter().map(|other| format!("{} {link} {}", quoted(&other.0), quoted(first(other)))))
        };
        let (name, key) = (&self.name, self.key("labels"));
        let may_be_alleles = |other: &Merged| {
            other.0.eq_ignore_ascii_case(first(other))
                && (is_doubled(&other.0) || levels.labels.len() == 1 && other.0.len() == 1)
        };
        if merged.iter().any(may_be_alleles) && self.option("labels").is_none() {
            findings
                .ask(
                    format!("{} has {}.", quoted(name), pairs("beside")),
                    "Do capitals matter here, as they do in genotypes?",
                )
                .about(name, Bearing::Labels)
                .answer("Yes, they are different levels", &key, "spelled")
                .answer_as_read("No, they are one level", &key, "merged");
        } else if !merged.is_empty() {
            let text = format!("In {}, spellings were merged: {}.", quoted(name), pairs("as"));
            findings.note(text).about(name).fix("Keep them apart", &key, "spelled");
        }
    }
}

/// Equal for labels that differ only by case, spaces or the length of a dash.
pub fn label_key(label: &str) -> String {
    match_key(label).replace(['‐', '‑', '‒', '–', '—', '−'], "-")
}

/// Whether every letter comes twice, as in Aa, A/a, AaBb and Val/val.
fn is_doubled(label: &str) -> bool {
    let mut letters: Vec<u8> =
        label.bytes().filter(u8::is_ascii_alphabetic).map(|letter| letter.to_ascii_lowercase()).collect();
    letters.sort();
    !letters.is_empty() && letters.chunk_by(u8::eq).all(|run| run.len() % 2 == 0)
}

fn text_levels(labels: &Texts, most: usize, key: fn(&str) -> String) -> Option<(Levels, Vec<Merged>)> {
    let cells = (0..labels.len()).map(|row| Some(labels.get(row)).filter(|text| !text.is_empty()));
    encode(cells, most, str::to_owned, key)
}

/// Another spelling of a label, and that label's code.
type Merged = (String, u32);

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
            let next = levels.labels.len() as u32;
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
