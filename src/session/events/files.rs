//! Taking in files. One that would break a working analysis is held back, with the reason.

use crate::report::Report;
use crate::session::alert::Alert;
use crate::session::placement::{Placement, Verdict};
use crate::session::state::{Instruction, Session};
use crate::session::stored_files::has_own_data;
use crate::settings::{DataFile, Settings, Slot};

impl Session {
    /// Notes that a batch of files waits for its `NextRequest::Files`.
    pub fn expect_files(&mut self) {
        self.instructions.push(Instruction::CloseDialog);
        self.requests.expect_files();
    }

    /// Notes that the page and the engine now hold this content.
    pub fn store_file(&mut self, content: String, bytes: usize) {
        self.files.add(content, bytes);
    }

    /// Ends a `NextRequest::Files`. The report that follows is timed from `began_at`.
    pub fn finish_files(&mut self, began_at: f64) {
        self.requests.answer_input(began_at);
    }

    /// Opens a saved analysis, which so has nothing unsaved.
    pub fn open_saved(&mut self, settings: Settings) {
        self.mark_saved(settings.clone());
        self.go(settings);
    }

    /// Starts to look for settings that suit `files`. None if the user must first say which is which.
    pub fn begin_placing(&mut self, slot: Slot, files: Vec<DataFile>) -> Option<Placement> {
        let held_back = self.alert.as_ref().and_then(|alert| alert.refused.as_ref());
        let begun = Placement::begin(slot, files, &self.settings, held_back);
        begun.inspect_err(|&message| self.complain(message)).ok()
    }

    /// Takes the report on the placement's candidate. Returns the placement while there is more to ask.
    pub fn continue_placing(&mut self, placement: Placement, report: Report) -> Option<Placement> {
        self.crashes = 0;
        // Reading can take seconds, and an edit made meanwhile must not be overwritten.
        if placement.began_with != self.settings {
            return self.begin_placing(placement.slot, placement.files);
        }
        match placement.judge(report) {
            Verdict::TryNext(placement) => return Some(*placement),
            Verdict::Accept { settings, remark } => {
                self.accept_files(settings);
                self.alert = remark.map(Alert::remark);
            }
            // With no working analysis to protect, the problem is best mended with the files in view.
            Verdict::Refuse(_, refused) if refused.readable && !self.report.fitted => {
                self.accept_files(refused.settings);
            }
            Verdict::Refuse(message, refused) => self.alert = Some(Alert::refusal(message, refused)),
        }
        None
    }

    fn accept_files(&mut self, settings: Settings) {
        if has_own_data(&self.settings) { self.adopt(settings) } else { self.go(settings) }
    }
}
