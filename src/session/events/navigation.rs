//! Opening examples, lessons and links, and Back and Forward.

use crate::session::link;
use crate::session::state::{Instruction, Session};
use crate::session::works::WorkId;
use crate::settings::Settings;

impl Session {
    /// Opens other data or another lesson step, as a place that Back returns from.
    pub fn go(&mut self, settings: Settings) {
        self.rewrite_address();
        self.begin_work(settings);
        self.push_visit();
    }

    /// The same for a work that was left. If it is no longer here, the opening screen takes its place.
    pub fn return_to(&mut self, work: WorkId) {
        let Some(settings) = self.works.left_with(work).cloned() else { return self.go(Settings::default()) };
        self.rewrite_address();
        self.arrive(work, settings);
        self.push_visit();
    }

    /// Opens the entry that the browser has moved to: its work as it now stands if the `mark` is known, or else its link.
    pub fn open_address(&mut self, mark: Option<f64>, fragment: &str) {
        if let Some((work, tab)) = self.visits.move_to(mark) {
            let open = (work == self.works.open.id).then_some(&self.settings);
            if let Some(mut settings) = open.or(self.works.left_with(work)).cloned() {
                settings.view.tab = tab;
                if open.is_none() {
                    return self.arrive(work, settings);
                }
                self.instructions.push(Instruction::CloseDialog);
                return self.take_step(settings, None);
            }
        }
        match link::decode(fragment.trim_start_matches('#')) {
            Ok(settings) => {
                self.begin_work(settings.clone());
                self.works.open.dispensable = Some(settings);
            }
            Err(message) => self.complain(message),
        }
    }

    /// Brings the browser's current entry up to date with the settings.
    pub fn rewrite_address(&mut self) {
        let mark = self.visits.rewrite(self.works.open.id, self.settings.view.tab);
        self.instructions.push(Instruction::ReplaceAddress(self.address(mark)));
    }

    /// Opens settings as a new work, in the browser's current entry.
    pub(super) fn begin_work(&mut self, settings: Settings) {
        let outside = self.works.open.before_lesson.unwrap_or(self.works.open.id);
        let (work, before_lesson) = (self.works.new_id(), settings.lesson.is_some().then_some(outside));
        self.arrive(work, settings);
        self.works.open.before_lesson = before_lesson;
    }

    fn arrive(&mut self, work: WorkId, settings: Settings) {
        self.instructions.push(Instruction::CloseDialog);
        if self.settings.data != settings.data {
            self.jobs.clear();
        }
        self.adopt(work, settings);
    }
}
