//! What was read, and the set-up that makes it a study.

mod answers;
mod columns;
mod details;
mod files;
mod groups;
mod new_columns;
mod read_options;
mod set_up;

use crate::input::inputs::Inputs;
use crate::report::Card;
use crate::settings::{Message, Settings};

/// They are there even when no model can be fitted.
pub fn cards(settings: &Settings, inputs: &Inputs) -> Vec<Card> {
    let mut cards = Vec::from_iter(answers::card(&settings.data));
    if let Some(candidates) = inputs.candidates() {
        cards.extend([
            groups::card(settings, inputs, candidates),
            columns::card(settings, inputs, candidates),
            new_columns::card(&settings.data),
        ]);
    }
    let files = 0..settings.data.files.len();
    cards.extend(files.filter_map(|index| files::card(settings, inputs, index)));
    let set_up = inputs.candidates().map(|candidates| set_up::card(settings, inputs, candidates));
    let folded = set_up.is_some() && inputs.data.draft;
    set_up.into_iter().chain(cards.into_iter().map(|card| Card { folded, ..card })).collect()
}

/// What the user should know before ending a set-up.
pub fn warnings(inputs: &Inputs) -> Vec<Message> {
    let mut warnings = inputs.formula_warnings.clone();
    if let Some(sample) = &inputs.sample {
        warnings.extend_from_slice(&sample.warnings);
        warnings.extend(sample.lost_levels.iter().map(|lost| lost.warning(&lost.column)));
    }
    warnings
}
