//! Asking the engine for reports, and what follows when one comes or the engine dies.

use std::sync::Arc;

use crate::input::migration::{MIGRATION_REMARK, Migrated};
use crate::report::Report;
use crate::session::alert::{Alert, Refused};
use crate::session::requests::{NextRequest, ReportRequest};
use crate::session::stand_ins;
use crate::session::state::Session;

impl Session {
    /// Call it only when the previous step is over. None ends the catching up.
    pub fn next_request(&mut self) -> Option<NextRequest> {
        // Between steps no file is on its way in, and no request names a file that the session does not.
        self.release_files();
        self.works.requested = self.works.open.id;
        self.requests.next(&self.settings)
    }

    /// Shows the answer to `request`, unless it would put a problem in place of a working analysis.
    pub fn receive_report(&mut self, request: ReportRequest, mut report: Report) {
        // The rest of an unfinished report may be what the engine died of.
        if !report.is_unfinished() {
            self.crashes = 0;
        }
        let superseded = self.requests.is_superseded();
        if let Some(migrated) = report.migrated {
            return self.take_migrated(&request, *migrated);
        }
        let is_guarded = self.report.fitted && !request.insist;
        if let Some(problem) = report.problem.clone().filter(|_| is_guarded) {
            if !superseded {
                self.return_to_shown();
                let refused = Refused::new(request.settings, &report);
                self.alert = Some(Alert::refusal(problem, refused));
            }
            return;
        }
        if report.is_unfinished() && self.shown.data == request.settings.data {
            stand_ins::fill_in(&mut report, &self.report);
        }
        self.note_shown(request.settings.clone());
        self.jobs.follow(&report.jobs);
        if report.is_unfinished() {
            self.requests.answered_in_part(&request);
        } else if report.fitted && !superseded && std::mem::take(&mut self.then_bootstrap) {
            self.request_jobs(&report.bootstrap);
        }
        self.report = Arc::new(report);
    }

    /// A migration is no step to undo, and leaves nothing unsaved.
    fn take_migrated(&mut self, request: &ReportRequest, migrated: Migrated) {
        if self.settings == request.settings {
            self.works
                .open
                .dispensable
                .iter_mut()
                .filter(|saved| **saved == request.settings)
                .for_each(|saved| saved.clone_from(&migrated.settings));
            self.settings = migrated.settings;
            self.alert = migrated.has_old_guesses.then(|| Alert::remark(MIGRATION_REMARK.into()));
        }
        self.requests.insist();
        self.requests.answer_input(request.input_at.unwrap_or(self.now));
    }

    /// Tries the same settings once more, then the last that worked, and then waits for the user.
    pub fn engine_crashed(&mut self) {
        self.crashes += 1;
        match self.crashes {
            1 => {
                self.complain("The worker that does the computing stopped, and was restarted. Your files and settings are kept.");
                self.recompute();
            }
            2 => {
                self.complain("The worker stopped again, perhaps for lack of memory, and was restarted with the last settings that worked.");
                self.fall_back();
            }
            _ => {
                self.complain("The worker keeps stopping. Your files and settings are kept: change something to try again, or reload the page.");
                self.jobs.clear();
            }
        }
    }

    /// Returns to the last settings that worked, on a new engine.
    pub fn fall_back(&mut self) {
        self.return_to_shown();
        self.recompute();
    }

    /// For a new engine, which has lost the old one's draws.
    fn recompute(&mut self) {
        self.jobs.clear();
        self.then_bootstrap = self.settings.bootstrap;
        self.requests.refresh();
    }
}
