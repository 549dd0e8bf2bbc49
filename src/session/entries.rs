//! Typed text that was turned down. It stays in its box, to be mended.

use std::mem::discriminant;

use crate::settings::Field;

/// What was typed, by field.
#[derive(Default)]
pub struct Entries {
    /// The latest, until a report shows whether it works.
    on_trial: Option<(Field, String)>,
    refused: Vec<(Field, String)>,
}

impl Entries {
    /// Takes the place of what was refused in any such field, since one entry can renumber the others.
    pub fn enter(&mut self, field: &Field, text: &str) {
        self.refused.retain(|(known, _)| discriminant(known) != discriminant(field));
        self.on_trial = Some((field.clone(), text.into()));
    }

    /// The latest entry works.
    pub fn accept(&mut self) {
        self.on_trial = None;
    }

    /// The latest entry was turned down.
    pub fn refuse(&mut self) {
        self.refused.extend(self.on_trial.take());
    }

    /// Each text that is not in force, with its field.
    pub fn refused(&self) -> &[(Field, String)] {
        &self.refused
    }
}
