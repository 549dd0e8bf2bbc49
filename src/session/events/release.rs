//! Freeing the bytes of files that were replaced.

use std::collections::HashSet;

use crate::session::alert::Alert;
use crate::session::state::{Instruction, Session};
use crate::session::stored_files::own_contents;
use crate::settings::Settings;

impl Session {
    /// Frees what nothing refers to, and the oldest steps and visits while they alone hold too much.
    pub(super) fn release_files(&mut self) {
        if self.files.is_empty() {
            return;
        }
        let mut in_use: HashSet<&str> =
            own_contents(&self.settings).chain(own_contents(&self.shown)).collect();
        self.files.touch(&in_use);
        if let Some(Alert { refused: Some(refused), .. }) = &self.alert {
            in_use.extend(own_contents(&refused.settings));
        }
        let mut released = Vec::new();
        loop {
            let mut needed = in_use.clone();
            needed.extend(self.history.steps().chain(self.visits.settings()).flat_map(own_contents));
            released.extend(self.files.keep_only(&needed));
            let Some(oldest) = self.files.oldest_over_limit(&in_use) else { break };
            let refers_to_it = |settings: &Settings| own_contents(settings).any(|content| content == oldest);
            self.history.forget(refers_to_it);
            self.visits.forget(refers_to_it);
        }
        if !released.is_empty() {
            self.instructions.push(Instruction::Release(released));
        }
    }
}
