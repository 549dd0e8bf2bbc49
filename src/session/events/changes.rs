//! Edits, undo and alerts.

use crate::session::alert::Alert;
use crate::session::entries::Entries;
use crate::session::history::{Direction, History, Step};
use crate::session::link;
use crate::session::state::{Instruction, Session};
use crate::session::stored_files::has_own_data;
use crate::session::visits::Address;
use crate::session::works::WorkId;
use crate::settings::{Edit, Field, Message, Settings};

impl Session {
    /// Applies what a control asks for. It is taken back if it turns out to break a working analysis.
    pub fn edit(&mut self, edit: Edit) {
        let mut field = None;
        if let Edit::Enter(entered, text) = &edit {
            self.entries.enter(entered, text);
            field = Some(entered.clone());
        }
        let is_visit = matches!(edit, Edit::Tab(_));
        match self.settings.edited_from(self.report.resolved.as_deref(), edit) {
            Ok(after) => {
                self.take_step(after, field);
                if is_visit {
                    self.push_visit();
                }
            }
            Err(message) => {
                if field.is_some() {
                    self.entries.refuse();
                }
                self.complain(message);
                self.instructions.push(Instruction::ResetControls);
            }
        }
    }

    /// Makes the settings on show the earliest that Undo returns to.
    pub fn forget_history(&mut self) {
        self.history = History::default();
    }

    /// Undo or redo, if there is a step to take.
    pub fn step_history(&mut self, direction: Direction) {
        let Some(Step { work, settings }) = self.history.step(self.as_step(), direction) else { return };
        // One Undo too many must not set aside less than there was.
        let furthest =
            self.history.before_undoing(self.works.open.id).filter(|_| direction == Direction::Undo);
        self.works.switch_to(work, furthest.unwrap_or(&self.settings).clone());
        self.requests.insist();
        self.entries = Entries::default();
        self.change_to(settings);
    }

    /// Shows an error, and closes any dialog that would hide it.
    pub fn complain(&mut self, text: impl Into<String>) {
        self.instructions.push(Instruction::CloseDialog);
        self.alert = Some(Alert::error(Message::new(text)));
    }

    /// Closes the alert, and frees the files that only it referred to.
    pub fn dismiss_alert(&mut self) {
        self.alert = None;
        // While catching up, files may be on their way in. That round ends with a release of its own.
        if !self.is_catching_up() {
            self.release_files();
        }
    }

    /// Takes up whole new settings for a work, as one undoable step, whether or not they can be fitted.
    pub(super) fn adopt(&mut self, work: WorkId, settings: Settings) {
        self.requests.insist();
        self.then_bootstrap = settings.bootstrap;
        self.entries = Entries::default();
        self.history.record(self.as_step(), &settings, None, self.now);
        self.works.switch_to(work, self.settings.clone());
        self.change_to(settings);
    }

    /// Changes the settings in a way that can be undone. `field` lets a drag's moves count as one.
    pub(super) fn take_step(&mut self, settings: Settings, field: Option<Field>) {
        self.history.record(self.as_step(), &settings, field, self.now);
        self.change_to(settings);
    }

    fn as_step(&self) -> Step {
        Step { work: self.works.open.id, settings: self.settings.clone() }
    }

    fn change_to(&mut self, settings: Settings) {
        self.alert = None;
        if self.settings.data.files != settings.data.files {
            self.jobs.clear();
        }
        self.settings = settings;
        self.changed_at = self.now;
        self.requests.answer_input(self.now);
    }

    /// Notes that the report of the request in flight, which was for `settings`, goes on screen.
    pub(super) fn note_shown(&mut self, settings: Settings) {
        if settings == self.settings {
            self.entries.accept();
        }
        (self.shown, self.works.shown) = (settings, self.works.requested);
    }

    /// Goes back to the settings whose results are on screen.
    pub(super) fn return_to_shown(&mut self) {
        let restored = self.works.left_with(self.works.shown).unwrap_or(&self.shown).clone();
        self.entries.refuse();
        self.history.retract(&restored);
        self.works.switch_to(self.works.shown, std::mem::replace(&mut self.settings, restored));
    }

    /// Notes whether the bootstrap is part of the analysis. That changes no result, so it is no undo step.
    pub(super) fn set_bootstrap(&mut self, wanted: bool) {
        self.settings.bootstrap = wanted;
        self.shown.bootstrap = wanted;
    }

    /// Gives the settings a new entry in the browser's history.
    pub(super) fn push_visit(&mut self) {
        let mark = self.visits.push(self.works.open.id, self.settings.view.tab);
        self.instructions.push(Instruction::PushAddress(self.address(mark)));
    }

    /// The entry with this mark, for the settings as they are.
    pub(super) fn address(&self, mark: f64) -> Address {
        let is_bare = self.is_private() || self.settings == Settings::default();
        Address {
            mark,
            fragment: if is_bare { String::new() } else { format!("#{}", link::encode(&self.settings)) },
        }
    }

    /// Whether the settings must stay out of the address, which the browser stores in its history.
    pub(super) fn is_private(&self) -> bool {
        has_own_data(&self.settings) || self.works.open.is_unsaved(&self.settings)
    }
}
