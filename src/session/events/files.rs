//! Taking in files. One that would break a working analysis is held back, with the reason.

use crate::report::Report;
use crate::session::alert::{Alert, Refused, WayOn};
use crate::session::file_change::names;
use crate::session::placement::{Placement, Standing, Verdict};
use crate::session::state::{Instruction, Session};
use crate::session::works::is_own;
use crate::settings::{DataFile, Edit, Settings, Slot};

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

    /// Opens a saved analysis, and starts to place the `files` that came with it, but for those that it holds.
    pub fn open_saved(&mut self, mut saved: Settings, mut files: Vec<DataFile>) -> Option<Placement> {
        files.retain(|file| saved.data.files.iter().all(|own| own.content != file.content));
        if !files.is_empty() {
            saved = saved.awaiting_files();
        }
        saved.data.example_stands_in = false;
        self.go(saved.clone());
        self.works.open.dispensable = Some(saved);
        self.rewrite_address();
        if files.is_empty() { None } else { self.begin_placing(Slot::Anywhere, files) }
    }

    /// Opens settings that were `saved` without data: as `applied` to the loaded files, if its `report` allows.
    pub fn open_on_loaded_files(&mut self, saved: Settings, applied: Settings, report: &Report) {
        let loaded = names(applied.data.study_files());
        let remark = if report.problem.is_none()
            && (report.fitted || !report.groups.is_empty() || report.setting_up)
        {
            self.go(applied);
            format!("These settings were saved without data, and now apply to {loaded}.")
        } else {
            self.open_saved(saved, Vec::new());
            let cause = report.problem.as_ref().map_or(String::new(), |problem| format!(" {}", problem.text));
            format!("These settings do not suit {loaded}.{cause}")
        };
        self.alert = Some(Alert::remark(remark));
    }

    /// Starts to look for settings that suit `files`. None if the user must first say which is which.
    pub fn begin_placing(&mut self, slot: Slot, files: Vec<DataFile>) -> Option<Placement> {
        let begun = Placement::begin(slot, files, self.standing());
        begun.inspect_err(|&message| self.complain(message)).ok()
    }

    fn standing(&self) -> Standing<'_> {
        let (report, data) = (&self.report, &self.settings.data);
        let is_shown = self.shown.data.files == data.files;
        let is_working = if is_shown {
            report.fitted || report.setting_up || !report.questions.is_empty()
        } else {
            // The report is still to come, as for an analysis that was just opened.
            let is_complete = data.has_groups_within_files() || data.study_files().count() > 1;
            is_complete && data.study_files().all(|file| file.content.is_some())
        };
        let is_own_fit =
            report.fitted && self.shown.data == *data && data.study_files().any(|file| !file.is_bundled());
        let refused = self.alert.as_ref().and_then(|alert| alert.refused.as_ref());
        Standing {
            settings: &self.settings,
            is_working,
            fitted: report.resolved.as_deref().filter(|_| is_own_fit).cloned(),
            held_back: refused.map_or(&[], |refused| &refused.files),
        }
    }

    /// Takes the report on the placement's candidate. Returns the placement while there is more to ask.
    pub fn continue_placing(&mut self, placement: Placement, report: Report) -> Option<Placement> {
        self.crashes = 0;
        // Reading can take seconds, and an edit made meanwhile must not be overwritten.
        if *placement.began_with() != self.settings {
            return self.begin_placing(placement.slot, placement.files);
        }
        match placement.judge(report) {
            Verdict::TryNext(placement) => return Some(*placement),
            Verdict::Accept { settings, is_afresh, remark } => {
                self.take_up(settings, is_afresh);
                self.alert = remark.map(Alert::remark);
            }
            Verdict::Refuse(message, refused) => self.alert = Some(Alert::refusal(message, refused)),
        }
        None
    }

    /// Goes ahead with the settings that an alert turned down, mended by `edit`.
    pub fn mend_refused(&mut self, refused: &Refused, edit: Edit) {
        match refused.settings.edited_from(refused.resolved.as_deref(), edit) {
            Ok(settings) => self.take_up(settings, false),
            Err(message) => self.complain(message),
        }
    }

    /// Goes ahead in one of the ways that an alert offers.
    pub fn take_way_on(&mut self, way: &WayOn) {
        self.take_up(way.settings.clone(), way.is_afresh);
    }

    fn take_up(&mut self, settings: Settings, is_afresh: bool) {
        let leaves_example = self.settings.data.files.iter().any(DataFile::is_bundled)
            && !settings.data.files.iter().any(DataFile::is_bundled);
        if is_afresh || leaves_example || (is_own(&settings) && !is_own(&self.settings)) {
            self.go(settings);
        } else {
            self.adopt(self.works.open.id, settings);
        }
    }
}
