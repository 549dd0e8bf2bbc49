//! Going through a lesson, and out of it.

use crate::session::state::Session;
use crate::settings::lessons::{Dial, Move, NO_GUESS};
use crate::settings::{Edit, Settings};

impl Session {
    /// Shows the answer to an open question or task first, so that a clicker's one key skips nothing.
    pub fn lesson_forward(&mut self) {
        let Some(place) = &self.settings.lesson else { return };
        let slide = self.report.slide.as_ref().filter(|_| self.report.place.as_ref() == Some(place));
        if place.awaits_guess() {
            self.edit(Edit::Dial(Dial::Guess, Move::To(NO_GUESS)));
        } else if let Some(solution) = slide.and_then(|slide| slide.solution.clone()) {
            self.edit(solution);
        } else if let Some(next) = place.following() {
            self.go(next.settings());
        } else {
            self.leave_lesson();
        }
    }

    /// Goes to the lesson's step before this, if there is one.
    pub fn lesson_back(&mut self) {
        if let Some(previous) = self.settings.lesson.as_ref().and_then(|place| place.preceding()) {
            self.go(previous.settings());
        }
    }

    /// Returns to what was open before the lesson.
    pub fn leave_lesson(&mut self) {
        match self.works.open.before_lesson {
            Some(work) => self.return_to(work),
            None => self.go(Settings::default()),
        }
    }

    /// Opens the step's analysis with every tab and control.
    pub fn open_lesson_in_full(&mut self) {
        self.go(Settings { lesson: None, ..self.settings.clone() });
    }
}
