//! Finding settings that suit newly dropped files, by asking the engine about one candidate after another.

use std::collections::VecDeque;

use super::alert::Refused;
use super::file_change::{FileChange, names};
use super::works::is_own;
use crate::input::migration::MIGRATION_REMARK;
use crate::report::Report;
use crate::settings::{Data, DataFile, FileRole, Message, Settings, Slot};

/// What the files arrive at.
pub struct Standing<'a> {
    pub settings: &'a Settings,
    /// Whether there are results, questions or a set-up to protect.
    pub is_working: bool,
    /// The user's own data with its defaults written out, if it is fitted.
    pub fitted: Option<Data>,
    /// Files that were held back, and may be waiting for just these.
    pub held_back: &'a [DataFile],
}

/// One way to take the files in.
struct Attempt {
    change: FileChange,
    /// Why the earlier choices are left behind, if they are.
    afresh_because: Option<String>,
    remark: Option<String>,
}

impl Attempt {
    fn keeping_choices(change: FileChange) -> Self {
        Self { change, afresh_because: None, remark: None }
    }
}

/// The search for one batch of files.
pub struct Placement {
    pub(super) slot: Slot,
    /// As they came, without roles.
    pub(super) files: Vec<DataFile>,
    is_working: bool,
    fitted: Option<Data>,
    attempt: Attempt,
    later: VecDeque<Attempt>,
    first_refusal: Option<(Message, Refused)>,
}

/// What the engine's report on a candidate leads to.
pub enum Verdict {
    TryNext(Box<Placement>),
    Accept { settings: Settings, is_afresh: bool, remark: Option<String> },
    Refuse(Message, Refused),
}

impl Placement {
    /// Fails, with what to ask of the user, when the files' roles would be a guess.
    pub(super) fn begin(slot: Slot, files: Vec<DataFile>, standing: Standing) -> Result<Self, &'static str> {
        let Standing { settings, is_working, fitted, held_back } = standing;
        let mut assigned = files.clone();
        slot.assign(&mut assigned, &settings.data)?;
        let is_partner = |held: &&DataFile| {
            let completes = |file: &DataFile| ![held.role, FileRole::NewRows].contains(&file.role);
            slot != Slot::AnotherGroup && held.role != FileRole::NewRows && assigned.iter().all(completes)
        };
        let partners = Vec::from_iter(held_back.iter().filter(is_partner).cloned());
        let mut attempt = Attempt::keeping_choices(FileChange::new(settings, slot, assigned.clone()));
        let mut later = VecDeque::new();
        if !partners.is_empty() {
            attempt.remark = Some(format!("The analysis goes on without {}.", names(&partners)));
            let together = FileChange::new(settings, slot, [partners, assigned].concat());
            later.push_back(std::mem::replace(&mut attempt, Attempt::keeping_choices(together)));
        }
        Ok(Self { slot, files, is_working, fitted, attempt, later, first_refusal: None })
    }

    /// The settings when the search began.
    pub(super) fn began_with(&self) -> &Settings {
        &self.attempt.change.before
    }

    /// The settings to ask the engine about.
    pub fn candidate(&self) -> &Settings {
        &self.attempt.change.after
    }

    /// Decides from the trial's report what to do with new files.
    pub(super) fn judge(mut self, report: Report) -> Verdict {
        if let Some(migrated) = report.migrated {
            self.attempt.change.after = migrated.settings;
            self.attempt.remark = migrated.has_old_guesses.then(|| MIGRATION_REMARK.into());
            return Verdict::TryNext(Box::new(self));
        }
        let Attempt { change, afresh_because, remark } = self.attempt;
        let is_afresh = afresh_because.is_some();
        let doubt = || change.doubt(&report, self.fitted.as_ref()).filter(|_| !is_afresh).map(Message::new);
        let Some(objection) = report.problem.clone().or_else(doubt) else {
            let afresh = afresh_because
                .map(|cause| format!("{cause} So the variables, groups, filter and model were reset."));
            let remarks =
                Vec::from_iter([afresh.or_else(|| change.carried_over()), remark].into_iter().flatten());
            let remark = (!remarks.is_empty()).then(|| remarks.join(" "));
            return Verdict::Accept { settings: change.after, is_afresh, remark };
        };
        // Without groups, some chosen column or label is not in the new files. Otherwise the fault is the data's.
        let choices_at_fault = (report.groups.is_empty() || report.problem.is_none())
            && self.slot != Slot::Role(FileRole::NewRows)
            && is_own(&change.before);
        let afresh = match self.is_working {
            true => change.is_whole_study().then(|| Settings::of_files(change.files.clone())),
            false => (report.readable && report.problem.is_some()).then(|| change.after.files_only()),
        };
        if let Some(after) = afresh.filter(|_| choices_at_fault && !is_afresh) {
            let change = FileChange { after, ..change.clone() };
            self.later.push_back(Attempt {
                change,
                afresh_because: Some(objection.text.clone()),
                remark: None,
            });
        }
        // With no working analysis to protect, a problem is best mended with the files in view.
        if self.later.is_empty() && !self.is_working && report.readable && report.problem.is_some() {
            let settings =
                self.first_refusal.filter(|_| is_afresh).map_or(change.after, |(_, first)| first.settings);
            return Verdict::Accept { settings, is_afresh: false, remark: None };
        }
        let mut refused = Refused::new(change.after.clone(), &report);
        refused.ways_on = change.ways_on(refused.ways_on.remove(0), report.readable);
        // A file that cannot be read on its own account waits for no other.
        if report.readable || change.carried_over().is_some() {
            refused.files = change.files;
        }
        let (message, refused) = self.first_refusal.unwrap_or((objection, refused));
        match self.later.pop_front() {
            Some(attempt) => {
                Verdict::TryNext(Box::new(Self { attempt, first_refusal: Some((message, refused)), ..self }))
            }
            None => Verdict::Refuse(message, refused),
        }
    }
}
