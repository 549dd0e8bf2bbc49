//! A live hand-out: what it holds beside the program.

use serde::{Deserialize, Serialize};

use super::saved;
use crate::engine::Engine;
use crate::input::excerpts::{HeldFile, excerpts, identifier_in_use};
use crate::report::CardPlace;
use crate::settings::{DataFile, FileRole, PredictAt, Settings};

/// The name under which a hand-out is saved.
pub const HAND_OUT_FILE: &str = "tiltlab-hand-out.html";

/// It travels with the program that reads it, so it needs no version.
#[derive(Serialize, Deserialize)]
pub struct HandOut {
    pub title: String,
    pub note: String,
    pub card: CardPlace,
    /// The text of a saved analysis.
    pub analysis: String,
}

/// A hand-out's saved analysis, and what that holds of the user's files. Rows to predict at are left out.
pub fn analysis(engine: &mut Engine, settings: &Settings) -> Result<(Vec<HeldFile>, Vec<u8>), String> {
    let mut settings = Settings { typed: Vec::new(), ..settings.clone() };
    settings.data.files.retain(|file| file.role != FileRole::NewRows);
    settings.view.predict_at = PredictAt::default();
    let inputs = engine.analysis(&settings).map_err(|message| message.text)?.inputs;
    if settings.data.files.iter().all(DataFile::is_bundled) {
        return Ok((Vec::new(), saved::save(engine, &settings, true)));
    }
    if let Some(name) = identifier_in_use(&inputs) {
        return Err(format!(
            "The filter or a formula reads “{name}”, which identifies the subjects, so no hand-out was made. \
            Mark those subjects in a column of their own in your file, and use that instead."
        ));
    }
    let cut = excerpts(&settings, &inputs).ok_or(
        "This study's results change without its unused cells, so no hand-out was made. \
        That can happen when only excluded subjects have some level.",
    )?;
    let mut own_engine = Engine::default();
    own_engine.input = cut.steps;
    Ok((cut.held, saved::save(&mut own_engine, &cut.settings, true)))
}
