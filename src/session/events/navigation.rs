//! Opening examples, lessons and links, and Back and Forward.

use crate::session::link;
use crate::session::state::{Instruction, Session};
use crate::settings::Settings;

impl Session {
    /// Opens other data or another lesson step, as a place that Back returns from.
    pub fn go(&mut self, settings: Settings) {
        self.rewrite_address();
        self.push_visit(&settings);
        self.arrive(settings);
    }

    /// Opens the entry that the browser has moved to: as it was left if its `mark` is known, or else by its link.
    pub fn open_address(&mut self, mark: Option<f64>, fragment: &str) {
        let place = match self.visits.move_to(mark) {
            Some(remembered) => Ok(remembered),
            None => link::decode(fragment.trim_start_matches('#')),
        };
        match place {
            Ok(settings) => self.arrive(settings),
            Err(message) => self.complain(message),
        }
    }

    /// Brings the browser's current entry up to date with the settings.
    pub fn rewrite_address(&mut self) {
        let address = self.visits.rewrite(&self.settings);
        self.instructions.push(Instruction::ReplaceAddress(address));
    }

    fn arrive(&mut self, settings: Settings) {
        self.instructions.push(Instruction::CloseDialog);
        if self.settings.data != settings.data {
            self.jobs.clear();
        }
        self.adopt(settings);
    }
}
