//! Asking for jobs, cancelling them, and hearing from their workers.

use crate::analysis::jobs::{JobKind, Need};
use crate::session::searches::{abandon_searches, uses_any};
use crate::session::state::Session;
use crate::settings::Settings;

/// What to do about the job that has left the queue.
pub enum JobStart {
    /// Ask again shortly.
    Wait,
    Open(Box<Settings>, JobKind),
    Skip,
}

impl Session {
    pub fn request_jobs(&mut self, kinds: &[JobKind]) {
        if kinds.iter().any(|kind| JobKind::BOOTSTRAP.contains(kind)) {
            self.set_bootstrap(true);
        }
        self.jobs.request(kinds);
    }

    /// Stops every job, and takes out of the settings whatever would start one again.
    pub fn cancel_jobs(&mut self) {
        let mut unfinished = Vec::new();
        for status in self.report.jobs.iter().filter(|status| status.need == Need::Required) {
            // The report can still want a search that has just ended, so the queue has the last word.
            if let JobKind::Search(rule) = status.kind
                && self.jobs.has_in_foreground(status.kind)
            {
                unfinished.push(rule);
            }
        }
        if JobKind::BOOTSTRAP.iter().any(|&kind| self.jobs.has_in_foreground(kind)) {
            self.set_bootstrap(false);
        }
        if self.report.is_unfinished() {
            self.requests.refresh();
        } else if self.jobs.background_progress().is_some() {
            self.requests.refresh_quietly();
        }
        self.jobs.cancel(&self.report.jobs);
        if !unfinished.is_empty() {
            let mut settings = self.settings.clone();
            // A search that new data set off replaced nothing.
            let steps =
                self.history.past().iter().rev().take_while(|step| {
                    step.work == self.works.open.id && step.settings.data == settings.data
                });
            let earlier = steps.map(|step| &step.settings.bandwidths).find(|own| !uses_any(own, &unfinished));
            abandon_searches(&mut settings.bandwidths, &unfinished, earlier);
            self.take_step(settings, None);
        }
    }

    /// Whether the job of the last `Instruction::RunJob` can be opened yet.
    pub fn job_start(&self) -> JobStart {
        let Some(run) = self.jobs.run().filter(|run| !run.stopped) else { return JobStart::Skip };
        // A value typed just before the click must reach the job.
        if self.now < run.opens_at(self.changed_at) || self.is_catching_up() {
            JobStart::Wait
        } else if self.report.fitted {
            JobStart::Open(Box::new(self.shown.clone()), run.ticket.kind)
        } else {
            JobStart::Skip
        }
    }

    /// Takes the units that are `left` of the job's `total`. Returns how many lanes should share them.
    pub fn job_opened(&mut self, total: usize, left: Vec<usize>, job_bytes: usize, cores: usize) -> usize {
        self.jobs.run_mut().map_or(0, |run| run.open(total, left, job_bytes, cores))
    }

    /// The engine could not open the job, so it must not start by itself again.
    pub fn job_not_opened(&mut self) {
        self.jobs.decline_run();
    }

    /// Whether workers should take no more units: no job is running, or it was stopped.
    pub fn is_job_stopped(&self) -> bool {
        self.jobs.run().is_none_or(|run| run.stopped)
    }

    /// The lane's next units. None when it should stop.
    pub fn take_units(&mut self, lane: usize) -> Option<Vec<usize>> {
        self.jobs.run_mut()?.take_units(lane)
    }

    /// Notes how many of its units, with any fraction, the lane has got through.
    pub fn lane_advanced(&mut self, lane: usize, units: f64) {
        if let Some(run) = self.jobs.run_mut() {
            run.advance(lane, units);
        }
    }

    /// The engine has the outcomes of the lane's units, which took `took_ms` to compute.
    pub fn units_recorded(&mut self, lane: usize, took_ms: f64) {
        if self.jobs.run_mut().is_some_and(|run| run.finish_units(lane, took_ms, self.now)) {
            self.requests.refresh();
        }
    }

    /// A worker died in the middle of the job.
    pub fn lane_failed(&mut self) {
        let Some(run) = self.jobs.run().filter(|run| !run.stopped) else { return };
        let label = run.ticket.kind.label();
        self.cancel_jobs();
        self.complain(format!(
            "{label}: a worker stopped, perhaps for lack of memory. Your files and settings are kept."
        ));
    }

    /// Every lane has let go of the job, so the next can begin.
    pub fn end_job(&mut self) {
        let Some(run) = self.jobs.end_run() else { return };
        if run.is_background() {
            if !run.stopped {
                self.requests.refresh_quietly();
            }
        } else if !run.stopped || (run.has_results() && !run.is_in_engine()) {
            self.requests.refresh();
        }
    }
}
