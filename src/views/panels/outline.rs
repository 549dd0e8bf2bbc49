//! The study in a few lines.

use crate::input::inputs::Inputs;
use crate::input::wording::{column_label, rows_kept};
use crate::settings::{DesignKind, Settings};
use crate::text::{count, listed};

const NAMES_SHOWN: usize = 6;

/// A heading and a text for each part of the set-up that is in use.
pub fn outline(settings: &Settings, inputs: &Inputs) -> Vec<[String; 2]> {
    let exposures = Vec::from_iter(
        inputs
            .resolved()
            .stated_exposures()
            .iter()
            .map(|name| inputs.columns.as_ref().map_or(name.clone(), |columns| columns.spelled(name))),
    );
    let others = inputs
        .variables
        .iter()
        .map(|variable| variable.name.clone())
        .filter(|name| exposures.first() != Some(name));
    let in_brief = |names: Vec<String>| {
        let mut names =
            Vec::from_iter(names.iter().map(|name| column_label(settings, inputs, name).to_owned()));
        if names.len() > NAMES_SHOWN + 1 {
            let rest = names.split_off(NAMES_SHOWN);
            names.push(format!("{} more", count(rest.len())));
        }
        listed(names)
    };
    let design = inputs.data.design.kind;
    let lines = [
        (if exposures.len() > 1 { "Exposures" } else { "Exposure" }, in_brief(exposures.clone())),
        (if exposures.is_empty() { "Variables" } else { "Adjusted for" }, in_brief(others.collect())),
        ("Design", if design == DesignKind::Independent { "" } else { design.label() }.into()),
        ("Filter", rows_kept(settings, inputs)),
    ];
    let used = lines.into_iter().filter(|(_, text)| !text.is_empty());
    used.map(|(heading, text)| [heading.into(), text]).collect()
}
