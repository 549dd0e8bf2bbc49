//! The labels that a statistical file gives to a column's codes.

use std::collections::{HashMap, HashSet};

use super::raw::RawColumn;
use super::strays::examples;
use crate::table::findings::{Bearing, Findings, quoted};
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

/// Asks about the few codes that have no label, where most have one. False if the column is not like that.
pub fn ask_about_unlabelled(raw: &RawColumn, numbers: &[f64], findings: &mut Findings) -> bool {
    let stored = &raw.named.description.value_labels;
    if stored.len() < 2 || raw.kind.is_some() {
        return false;
    }
    let known: HashSet<_> = stored.iter().map(|(code, _)| code.as_str()).collect();
    let present = (0..numbers.len()).filter(|&row| !numbers[row].is_nan());
    let (with_label, without): (Vec<usize>, Vec<usize>) =
        present.partition(|&row| known.contains(raw.cell(row)));
    let [labelled, mut unlabelled] = [&with_label, &without]
        .map(|rows| Vec::from_iter(rows.iter().map(|&row| raw.cell(row)).collect::<HashSet<_>>()));
    if without.is_empty() || unlabelled.len() > labelled.len() || without.len() > with_label.len() {
        return false;
    }
    unlabelled.sort();
    let name = &raw.named.name;
    let evidence = format!(
        "{} has labels for {} of its codes, but none for {} in {}.",
        quoted(name),
        labelled.len(),
        examples(raw, &without),
        raw.places(&without)
    );
    findings
        .ask(evidence, "What is a code with no label?")
        .about(name, Bearing::Kind)
        .answer("A missing value", &raw.key("missing"), &unlabelled.join(";"))
        .answer("A level of its own", &raw.key("kind"), "text")
        .answer_as_read("An amount, like the labelled ones", &raw.key("kind"), "number");
    true
}
