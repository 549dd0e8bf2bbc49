//! Finding settings that suit newly dropped files, by asking the engine about one candidate after another.

use super::alert::Refused;
use crate::input::migration::MIGRATION_REMARK;
use crate::report::Report;
use crate::settings::{DataFile, FileRole, Message, Settings, Slot};

/// The search for one batch of files.
pub struct Placement {
    pub(super) slot: Slot,
    /// As they came, without roles.
    pub(super) files: Vec<DataFile>,
    /// The settings when the search began.
    pub(super) began_with: Settings,
    candidate: Settings,
    /// To try if `candidate` fails.
    fallback: Option<Settings>,
    /// Why the earlier choices were dropped from `candidate`, if they were.
    reset_cause: Option<Message>,
    first_refusal: Option<(Message, Refused)>,
    /// Whether a migration has written old guesses into `candidate`.
    has_old_guesses: bool,
}

/// What the engine's report on a candidate leads to.
pub enum Verdict {
    TryNext(Box<Placement>),
    Accept { settings: Settings, remark: Option<String> },
    Refuse(Message, Refused),
}

impl Placement {
    /// Fails, with what to ask of the user, when the files' roles would be a guess.
    pub(super) fn begin(
        slot: Slot,
        files: Vec<DataFile>,
        current: &Settings,
        held_back: Option<&Refused>,
    ) -> Result<Self, &'static str> {
        let mut assigned = files.clone();
        slot.assign(&mut assigned, &current.data)?;
        let with_current = current.with_files(slot, &assigned);
        // Cases that were held back may be waiting for just these controls.
        let waiting =
            held_back.filter(|held| held.readable && held.settings.data.files != current.data.files);
        let (candidate, fallback) = match waiting {
            Some(held) => (held.settings.with_files(slot, &assigned), Some(with_current)),
            None => (with_current, None),
        };
        let began_with = current.clone();
        Ok(Self {
            slot,
            files,
            began_with,
            candidate,
            fallback,
            reset_cause: None,
            first_refusal: None,
            has_old_guesses: false,
        })
    }

    /// The settings to ask the engine about.
    pub fn candidate(&self) -> &Settings {
        &self.candidate
    }

    /// Decides from the trial's report what to do with new files.
    pub(super) fn judge(mut self, report: Report) -> Verdict {
        if let Some(migrated) = report.migrated {
            (self.candidate, self.has_old_guesses) = (migrated.settings, migrated.has_old_guesses);
            return Verdict::TryNext(Box::new(self));
        }
        let Some(problem) = report.problem.clone() else {
            let reset = self.reset_cause.map(|cause| {
                format!("{} So the variables, groups, rows and basis start afresh. Undo brings the earlier analysis back.", cause.text)
            });
            let remark = reset.or(self.has_old_guesses.then(|| MIGRATION_REMARK.into()));
            return Verdict::Accept { settings: self.candidate, remark };
        };
        // Without groups, some chosen column or label is not in the new files. Otherwise the fault is the data's.
        let choices_at_fault = report.groups.is_empty() && self.slot != Slot::Role(FileRole::NewRows);
        if choices_at_fault && self.reset_cause.is_none() {
            self.candidate = self.candidate.files_only();
            self.reset_cause = Some(problem);
            return Verdict::TryNext(Box::new(self));
        }
        let refused = Refused::new(self.candidate, &report);
        let (message, refused) = self.first_refusal.unwrap_or((problem, refused));
        match self.fallback {
            Some(candidate) => Verdict::TryNext(Box::new(Self {
                candidate,
                fallback: None,
                reset_cause: None,
                first_refusal: Some((message, refused)),
                ..self
            })),
            None => Verdict::Refuse(message, refused),
        }
    }
}
