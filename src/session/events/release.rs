//! Freeing the bytes of files that were replaced.

use std::collections::HashSet;

use crate::session::alert::Refused;
use crate::session::state::{Instruction, Session};
use crate::session::stored_files::own_contents;
use crate::settings::Settings;

impl Session {
    /// Frees what nothing refers to, and the oldest steps and visits while they alone hold too much. Unsaved work
    /// is never given up.
    pub(super) fn release_files(&mut self) {
        self.works.keep_only(self.history.steps().map(|step| step.work).chain(self.visits.works()).collect());
        if self.files.is_empty() {
            return;
        }
        let open = own_contents(&self.settings).chain(own_contents(&self.shown));
        self.files.touch(&open.collect());
        let held_back = self.alert.iter().flat_map(|alert| &alert.refused).flat_map(Refused::settings);
        let unsaved = Vec::from_iter(self.works.unsaved().map(|(_, settings)| settings.clone()));
        let protected = [&self.settings, &self.shown].into_iter().chain(held_back).chain(&unsaved);
        let in_use: HashSet<&str> = protected.flat_map(own_contents).collect();
        let mut released = Vec::new();
        loop {
            let mut needed = in_use.clone();
            let steps = self.history.steps().map(|step| &step.settings);
            needed.extend(steps.chain(self.works.left()).flat_map(own_contents));
            released.extend(self.files.keep_only(&needed));
            let Some(oldest) = self.files.oldest_over_limit(&in_use) else { break };
            let refers_to_it = |settings: &Settings| own_contents(settings).any(|content| content == oldest);
            self.history.forget(refers_to_it);
            self.works.forget(refers_to_it);
        }
        if !released.is_empty() {
            self.instructions.push(Instruction::Release(released));
        }
    }
}
