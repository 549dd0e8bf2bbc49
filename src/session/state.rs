//! All that the page remembers, and what can be asked of it. `events` holds what changes it.

use std::sync::Arc;

use super::alert::Alert;
use super::entries::Entries;
use super::history::{Direction, History};
use super::job_queue::JobQueue;
use super::job_run::ProgressBar;
use super::requests::Requests;
use super::stored_files::{StoredFiles, has_own_data};
use super::visits::{Address, Visits};
use super::works::{SetAside, Works};
use crate::analysis::jobs::{JobKind, Need};
use crate::report::Report;
use crate::settings::{Field, Settings};

/// Something that the page must do, because a session cannot.
#[derive(Debug, PartialEq)]
pub enum Instruction {
    /// Serve `next_request` until there is none.
    CatchUp,
    /// Take a job from `job_start` to `end_job`.
    RunJob,
    /// A worker in the middle of a unit cannot be asked to stop, only ended.
    EndBusyWorkers,
    /// Free these files' bytes, in the page and in the engine.
    Release(Vec<String>),
    PushAddress(Address),
    ReplaceAddress(Address),
    CloseDialog,
    /// Make the controls show the report's values again, whatever was typed into them.
    ResetControls,
}

/// The settings, the report on show, and the work between them. Every change goes through [`Session::at`].
pub struct Session {
    /// What the user has asked for. The report catches up with it.
    pub(super) settings: Settings,
    /// The settings behind `report`.
    pub(super) shown: Settings,
    pub(super) report: Arc<Report>,
    pub(super) alert: Option<Alert>,
    pub(super) entries: Entries,
    pub(super) works: Works,
    pub(super) history: History,
    pub(super) visits: Visits,
    pub(super) files: StoredFiles,
    pub(super) requests: Requests,
    pub(super) jobs: JobQueue,
    /// Whether to start the bootstrap once the next report is there.
    pub(super) then_bootstrap: bool,
    /// Of the engine, since the last report that arrived.
    pub(super) crashes: usize,
    pub(super) now: f64,
    /// When the user last changed the settings.
    pub(super) changed_at: f64,
    pub(super) instructions: Vec<Instruction>,
}

impl Session {
    /// `first_mark` should be random: it tells this page's entries in the browser's history from earlier ones.
    pub fn new(first_mark: f64) -> Self {
        Self {
            settings: Settings::default(),
            shown: Settings::default(),
            report: Arc::default(),
            alert: None,
            entries: Entries::default(),
            works: Works::default(),
            history: History::default(),
            visits: Visits::new(first_mark),
            files: StoredFiles::default(),
            requests: Requests::default(),
            jobs: JobQueue::default(),
            then_bootstrap: false,
            crashes: 0,
            now: 0.0,
            changed_at: 0.0,
            instructions: Vec::new(),
        }
    }

    /// Lets `event` happen at `now`, in milliseconds. Returns its result, and what the page must then do.
    pub fn at<T>(&mut self, now: f64, event: impl FnOnce(&mut Self) -> T) -> (T, Vec<Instruction>) {
        self.now = now;
        let result = event(self);
        if self.jobs.take_just_stopped() {
            self.instructions.push(Instruction::EndBusyWorkers);
        }
        if self.requests.begin() {
            self.instructions.push(Instruction::CatchUp);
        }
        if self.jobs.begin_next(now) {
            self.instructions.push(Instruction::RunJob);
        }
        (result, std::mem::take(&mut self.instructions))
    }

    /// The latest settings, which the report may not show yet.
    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    /// The settings on show, with the defaults for the user's own files written out: so a link to them means
    /// the same in any later version.
    pub fn settings_to_share(&self) -> Settings {
        let resolved = self.report.resolved.as_deref().filter(|_| has_own_data(&self.shown));
        Settings { data: resolved.unwrap_or(&self.shown.data).clone(), ..self.shown.clone() }
    }

    pub fn report(&self) -> &Arc<Report> {
        &self.report
    }

    /// The error or remark on screen.
    pub fn alert(&self) -> Option<&Alert> {
        self.alert.as_ref()
    }

    pub fn can_step(&self, direction: Direction) -> bool {
        self.history.can_step(&self.settings, direction)
    }

    /// Whether a request is in flight or about to be.
    pub fn is_catching_up(&self) -> bool {
        self.requests.is_catching_up()
    }

    /// Whether the user is waiting for a report. Nobody waits for one that only a background job prompted.
    pub fn awaits_report(&self) -> bool {
        self.requests.is_awaited() || self.jobs.has_in_foreground(JobKind::SlowResults)
    }

    /// Of the job that the user is waiting for.
    pub fn job_progress(&self) -> Option<ProgressBar> {
        self.jobs.foreground_progress()
    }

    pub fn background_progress(&self) -> Option<ProgressBar> {
        self.jobs.background_progress()
    }

    /// The settings on show, once no report or job that they need is outstanding.
    pub fn settled(&self) -> Option<&Settings> {
        let is_provisional = self.report.jobs.iter().any(|job| job.need == Need::Required);
        let is_working = is_provisional && self.jobs.run().is_some();
        (!self.is_catching_up() && !is_working).then_some(&self.shown)
    }

    /// Typed text that was turned down, with its field.
    pub fn refused_entries(&self) -> &[(Field, String)] {
        self.entries.refused()
    }

    /// Whether leaving the page would lose work on the user's own files.
    pub fn has_unsaved_work(&self) -> bool {
        self.works.open.is_unsaved(&self.settings) || self.works.unsaved().next().is_some()
    }

    /// The unsaved work that is not open.
    pub fn set_aside(&self) -> Vec<SetAside> {
        self.works.listed()
    }

    /// Whether the user has yet to say that a save wrote its file.
    pub fn has_unconfirmed_save(&self) -> bool {
        self.works.open.handed_over.is_some()
    }
}
