//! Which job runs, one at a time, and which are dropped, interrupted or declined.
//!
//! A job that is stopped keeps its finished units in the engine, and takes up from there if it runs again.

use std::collections::VecDeque;

use super::job_run::{JobRun, ProgressBar};
use crate::analysis::jobs::{JobKind, JobStatus, Need};

/// The job under way and those that wait. A ticket whose need is `OnRequest` is one that the user asked for.
#[derive(Default)]
pub struct JobQueue {
    /// It stays here once stopped, until its workers have let go of it.
    run: Option<JobRun>,
    foreground: VecDeque<JobStatus>,
    /// These run only while there is nothing else.
    background: VecDeque<JobStatus>,
    /// Cancelled or failed, and so not to start by themselves again.
    declined: Vec<(JobKind, u64)>,
    /// Whether a run was stopped, and its workers are yet to be ended.
    just_stopped: bool,
}

/// Whether running `ticket` gives what `status` wants. A requested job takes the inputs that it finds.
fn serves(ticket: &JobStatus, status: &JobStatus) -> bool {
    ticket.kind == status.kind && (ticket.key == status.key || ticket.need == Need::OnRequest)
}

fn is_still_wanted(ticket: &JobStatus, wanted: &[JobStatus]) -> bool {
    let mut served = wanted.iter().filter(|status| serves(ticket, status));
    match ticket.need {
        Need::OnRequest => true,
        Need::Background => served.any(|status| status.need == Need::Background),
        Need::Automatic | Need::Required => served.any(|status| status.need >= Need::Automatic),
    }
}

impl JobQueue {
    /// Queues jobs that the user asked for, in place of any background job of the same kind.
    pub fn request(&mut self, kinds: &[JobKind]) {
        for &kind in kinds {
            if !self.has_in_foreground(kind) {
                self.foreground.push_back(JobStatus { kind, key: 0, need: Need::OnRequest });
            }
        }
        self.yield_to_foreground();
        self.background.retain(|ticket| !kinds.contains(&ticket.kind));
    }

    /// Queues what the latest report wants, and drops what only an earlier one wanted.
    pub fn follow(&mut self, wanted: &[JobStatus]) {
        self.foreground.retain(|ticket| is_still_wanted(ticket, wanted));
        self.background.retain(|ticket| is_still_wanted(ticket, wanted));
        if self.running().is_some_and(|ticket| !is_still_wanted(&ticket, wanted)) {
            self.stop_run();
        }
        for &status in wanted {
            if self.tickets().any(|ticket| serves(&ticket, &status)) {
                continue;
            }
            let declined = self.declined.contains(&(status.kind, status.key));
            match status.need {
                Need::Required => self.put_first(status),
                Need::Automatic if !declined => self.foreground.push_back(status),
                Need::Background if !declined => self.background.push_back(status),
                Need::Automatic | Need::Background | Need::OnRequest => {}
            }
        }
        self.yield_to_foreground();
    }

    pub fn clear(&mut self) {
        self.foreground.clear();
        self.background.clear();
        self.stop_run();
    }

    /// Stops everything, and keeps the `wanted` jobs from starting by themselves with the same inputs.
    pub fn cancel(&mut self, wanted: &[JobStatus]) {
        self.declined = wanted.iter().map(|status| (status.kind, status.key)).collect();
        self.clear();
    }

    /// Keeps the job under way from starting by itself again.
    pub fn decline_run(&mut self) {
        if let Some(run) = &self.run {
            self.declined.push((run.ticket.kind, run.ticket.key));
        }
    }

    /// Begins the next job, if there is one and none is under way. Returns whether it did.
    pub fn begin_next(&mut self, now: f64) -> bool {
        if self.run.is_some() {
            return false;
        }
        let next = self.foreground.pop_front().or_else(|| self.background.pop_front());
        self.run = next.map(|ticket| JobRun::new(ticket, now));
        self.run.is_some()
    }

    /// Takes the running job off the queue.
    pub fn end_run(&mut self) -> Option<JobRun> {
        self.run.take()
    }

    pub fn run(&self) -> Option<&JobRun> {
        self.run.as_ref()
    }

    /// The same, to record its progress.
    pub fn run_mut(&mut self) -> Option<&mut JobRun> {
        self.run.as_mut()
    }

    /// Whether a run was stopped since this was last asked.
    pub fn take_just_stopped(&mut self) -> bool {
        std::mem::take(&mut self.just_stopped)
    }

    /// Whether a job of this kind is running or queued, other than in the background.
    pub fn has_in_foreground(&self, kind: JobKind) -> bool {
        self.tickets().any(|ticket| ticket.kind == kind && ticket.need != Need::Background)
    }

    /// Of the job that the user is waiting for, if there is one. Pending cards show that of the slow results.
    pub fn foreground_progress(&self) -> Option<ProgressBar> {
        match &self.run {
            Some(run) if !run.is_background() && !run.is_in_engine() => Some(run.progress()),
            _ => {
                let next = self.foreground.iter().find(|next| next.kind != JobKind::SlowResults)?;
                Some(ProgressBar { label: next.kind.label(), share: None })
            }
        }
    }

    /// Of a background job, once it is at work.
    pub fn background_progress(&self) -> Option<ProgressBar> {
        let run = self.run.as_ref().filter(|run| run.is_background() && !run.stopped)?;
        Some(run.progress()).filter(|progress| progress.share.is_some())
    }

    fn running(&self) -> Option<JobStatus> {
        self.run.as_ref().filter(|run| !run.stopped).map(|run| run.ticket)
    }

    fn tickets(&self) -> impl Iterator<Item = JobStatus> {
        let queued = self.foreground.iter().chain(&self.background).copied();
        self.running().into_iter().chain(queued)
    }

    fn stop_run(&mut self) {
        if let Some(run) = &mut self.run {
            run.stopped = true;
            self.just_stopped = true;
        }
    }

    /// Stops the job under way, to go on with it later.
    fn interrupt(&mut self, ticket: JobStatus) {
        self.stop_run();
        if ticket.need == Need::Background {
            self.background.push_front(ticket);
        } else {
            self.foreground.push_front(ticket);
        }
    }

    fn put_first(&mut self, required: JobStatus) {
        if let Some(ticket) = self.running().filter(|ticket| ticket.need < Need::Required) {
            self.interrupt(ticket);
        }
        self.foreground.push_front(required);
    }

    fn yield_to_foreground(&mut self) {
        let in_background = self.running().filter(|ticket| ticket.need == Need::Background);
        if let Some(ticket) = in_background.filter(|_| !self.foreground.is_empty()) {
            self.interrupt(ticket);
        }
    }
}
