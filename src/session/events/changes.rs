//! Edits, undo and alerts.

use crate::session::alert::{Alert, Refused};
use crate::session::history::Direction;
use crate::session::state::{Instruction, Session};
use crate::settings::{Edit, Field, Message, Settings};

impl Session {
    /// Applies what a control asks for. It is taken back if it turns out to break a working analysis.
    pub fn edit(&mut self, edit: Edit) {
        let field = if let Edit::Enter(field, _) = &edit { Some(field.clone()) } else { None };
        let is_visit = matches!(edit, Edit::Tab(_));
        match self.settings.edited_from(self.report.resolved.as_deref(), edit) {
            Ok(after) => {
                if is_visit {
                    self.push_visit(&after);
                }
                self.take_step(after, field);
            }
            Err(message) => {
                self.complain(message);
                self.instructions.push(Instruction::ResetControls);
            }
        }
    }

    /// Goes ahead with the settings that an alert turned down, mended by `edit`.
    pub fn adopt_refused(&mut self, refused: &Refused, edit: Option<Edit>) {
        let mended = match edit {
            Some(edit) => refused.settings.edited_from(refused.resolved.as_deref(), edit),
            None => Ok(refused.settings.clone()),
        };
        match mended {
            Ok(settings) => self.adopt(settings),
            Err(message) => self.complain(message),
        }
    }

    /// Undo or redo, if there is a step to take.
    pub fn step_history(&mut self, direction: Direction) {
        if let Some(settings) = self.history.step(&self.settings, direction) {
            self.requests.insist();
            self.change_to(settings);
        }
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

    /// Notes that `settings` and their data are safe in a file.
    pub fn mark_saved(&mut self, settings: Settings) {
        self.saved = Some(settings);
    }

    /// Takes up whole new settings, as one undoable step, whether or not they can be fitted.
    pub(super) fn adopt(&mut self, settings: Settings) {
        self.requests.insist();
        self.then_bootstrap = settings.bootstrap;
        self.take_step(settings, None);
    }

    /// Changes the settings in a way that can be undone. `field` lets a drag's moves count as one.
    pub(super) fn take_step(&mut self, settings: Settings, field: Option<Field>) {
        self.history.record(self.settings.clone(), &settings, field, self.now);
        self.change_to(settings);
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

    /// Goes back to the settings whose results are on screen.
    pub(super) fn return_to_shown(&mut self) {
        self.history.retract(&self.shown);
        self.settings = self.shown.clone();
    }

    /// Notes whether the bootstrap is part of the analysis. That changes no result, so it is no undo step.
    pub(super) fn set_bootstrap(&mut self, wanted: bool) {
        self.settings.bootstrap = wanted;
        self.shown.bootstrap = wanted;
    }

    /// Gives these settings a new entry in the browser's history.
    pub(super) fn push_visit(&mut self, settings: &Settings) {
        let address = self.visits.push(settings);
        self.instructions.push(Instruction::PushAddress(address));
    }
}
