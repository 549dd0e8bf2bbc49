//! What was read, and how it became a study.

mod files;
mod groups;

use crate::input::steps::Inputs;
use crate::report::Card;
use crate::settings::Settings;

/// They are there even when no model can be fitted.
pub fn cards(settings: &Settings, inputs: &Inputs) -> Vec<Card> {
    let files = (0..settings.data.files.len()).filter_map(|index| files::card(settings, inputs, index));
    groups::card(settings, inputs).into_iter().chain(files).collect()
}
