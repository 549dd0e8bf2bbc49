//! The labels that a statistical file gives to a column's codes.

use std::collections::{HashMap, HashSet};

use super::raw::RawColumn;
use crate::table::key::match_key;

/// The labels of the codes that occur, by code. Codes that share a label get their own number after it.
pub fn in_use(raw: &RawColumn) -> HashMap<String, String> {
    let stored = &raw.named.description.value_labels;
    if stored.is_empty() {
        return HashMap::new();
    }
    let occurring: HashSet<_> = raw.cells().collect();
    let used =
        || stored.iter().filter(|(code, label)| !label.is_empty() && occurring.contains(code.as_str()));
    let mut uses = HashMap::new();
    for (_, label) in used() {
        *uses.entry(match_key(label)).or_insert(0) += 1;
    }
    let distinct = |(code, label): &(String, String)| {
        let is_shared = uses[&match_key(label)] > 1;
        (code.clone(), if is_shared { format!("{label} ({code})") } else { label.clone() })
    };
    used().map(distinct).collect()
}

/// Whether there are values, and all have a label, so that they stand for categories.
pub fn cover(raw: &RawColumn) -> bool {
    let labelled: HashSet<_> =
        raw.named.description.value_labels.iter().map(|(code, _)| code.as_str()).collect();
    let mut present = raw.parsed().filter(|&(text, number)| !text.is_empty() && !raw.codes.has(text, number));
    !labelled.is_empty()
        && present.next().is_some_and(|(first, _)| {
            labelled.contains(first) && present.all(|(text, _)| labelled.contains(text))
        })
}
