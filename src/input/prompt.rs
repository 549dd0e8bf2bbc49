//! What to ask when there is one file, and so far one group.

use super::inputs::Inputs;
use super::labels::Labels;
use super::reference;
use super::wording::name_and_label;
use crate::settings::{DesignKind, DesignPart, Edit, FileRole, Message, Role, Settings, StudyDesign};
use crate::text::{listed, quoted};

const OFFERED: usize = 6;
const LABELS_SHOWN: usize = 3;

/// Asks for the other file, and offers the columns that are likeliest to be case status.
pub fn second_group(settings: &Settings, inputs: &Inputs) -> Message {
    let candidates = inputs.candidates().expect("the files have been read");
    let columns = candidates.columns;
    let other = if columns.files[0].file.role == FileRole::Cases { "controls" } else { "cases" };
    let names = listed(columns.files.iter().map(|read| &read.file.name));
    let mut prompt = Message::new(format!(
        "Read {names}. Now add the {other}. Or, if this file holds both, which column says who is a case?"
    ));
    let both_ways = |[first, second]: [_; 2]| [[first, second], [second, first]];
    for [cases, controls] in candidates.two_counts().into_iter().flat_map(both_ways) {
        let columns =
            [(DesignPart::Cases, String::clone(cases)), (DesignPart::Controls, controls.clone())].into();
        let label = format!("It is a table, and {} counts the cases", quoted(cases));
        prompt = prompt.offer(label, Edit::Design(StudyDesign { kind: DesignKind::Table, columns }));
    }
    let mut likely: Vec<_> = columns.possible_groups().iter().collect();
    likely.retain(|(_, labels)| 2 * labels.len() <= columns.rows());
    likely.sort_by_key(|(name, labels)| unlikeliness(name, labels));
    for (name, labels) in likely.into_iter().take(OFFERED) {
        let shown = labels[..labels.len().min(LABELS_SHOWN)].join(", ");
        let more = if labels.len() > LABELS_SHOWN { ", …" } else { "" };
        let label = format!("{} ({shown}{more})", name_and_label(settings, inputs, name));
        prompt = prompt.offer(label, Edit::Role(name.clone(), Role::Group));
    }
    prompt.offer("Another column", Edit::SetUp)
}

/// A telling name comes first, then labels that say which are the controls, and then few labels.
fn unlikeliness(name: &str, labels: &[String]) -> (bool, bool, usize) {
    let is_telling =
        ["case", "status", "group", "outcome"].iter().any(|word| name.to_lowercase().contains(word));
    let all = Labels { names: labels.to_vec(), ..Labels::default() };
    let has_controls = reference::certain(name, &all, &Vec::from_iter(0..labels.len())).is_some();
    (!is_telling, !has_controls || labels.len() > LABELS_SHOWN, labels.len())
}
