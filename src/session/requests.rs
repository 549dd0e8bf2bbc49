//! Which request the engine gets next. One is in flight at a time, and the latest input wins.

use crate::settings::Settings;

/// A report to ask for, and what to do with it when it comes.
pub struct ReportRequest {
    pub settings: Settings,
    /// When the latest input that it answers came.
    pub input_at: Option<f64>,
    /// Whether an earlier report has drawn that input's curves.
    pub has_curves: bool,
    /// Show it even if it is a problem. Otherwise a working analysis is kept.
    pub(super) insist: bool,
}

/// The next step in catching up with the user.
pub enum NextRequest {
    /// Take in the batch of files that has waited longest.
    Files,
    Report(Box<ReportRequest>),
}

/// What is waiting for the engine.
#[derive(Default)]
pub struct Requests {
    catching_up: bool,
    /// Whether the user is waiting for this round of catching up.
    awaited: bool,
    batches_of_files: usize,
    outdated: bool,
    /// Only by a background job's results, which nobody is waiting for.
    quietly_outdated: bool,
    /// When the latest input came, if no request has taken it up yet.
    input_at: Option<f64>,
    insist: bool,
    /// Whether that input's curves are on show already.
    has_curves: bool,
}

impl Requests {
    /// Asks for a new report. Any number of calls before it is sent make one request.
    pub fn refresh(&mut self) {
        self.outdated = true;
        self.awaited = true;
    }

    /// Asks for a new report after all else, and without making the page busy.
    pub fn refresh_quietly(&mut self) {
        self.quietly_outdated = true;
    }

    /// Asks for a report that answers an input made at this time.
    pub fn answer_input(&mut self, at: f64) {
        (self.input_at, self.has_curves) = (Some(at), false);
        self.refresh();
    }

    /// Has the next report shown even if it is a problem.
    pub fn insist(&mut self) {
        self.insist = true;
    }

    /// The report for `request` was unfinished, so the next one answers the same input.
    pub fn answered_in_part(&mut self, request: &ReportRequest) {
        if self.input_at.is_none() {
            (self.input_at, self.has_curves) = (request.input_at, true);
        }
    }

    /// Notes that another batch of files is on its way to the worker.
    pub fn expect_files(&mut self) {
        self.batches_of_files += 1;
        self.refresh();
    }

    /// Begins a round of catching up, if one is needed and none is under way. Returns whether it did.
    pub fn begin(&mut self) -> bool {
        let begins = !self.catching_up && (self.outdated || self.quietly_outdated);
        self.catching_up |= begins;
        begins
    }

    /// The next step, given the `current` settings. None ends the round.
    pub fn next(&mut self, current: &Settings) -> Option<NextRequest> {
        if self.batches_of_files > 0 {
            self.batches_of_files -= 1;
            return Some(NextRequest::Files);
        }
        if !self.outdated && !self.quietly_outdated {
            self.catching_up = false;
            self.awaited = false;
            return None;
        }
        self.outdated = false;
        self.quietly_outdated = false;
        Some(NextRequest::Report(Box::new(ReportRequest {
            settings: current.clone(),
            input_at: self.input_at.take(),
            has_curves: std::mem::take(&mut self.has_curves),
            insist: std::mem::take(&mut self.insist),
        })))
    }

    /// Whether the report in flight will be followed at once by another that the user awaits.
    pub fn is_superseded(&self) -> bool {
        self.outdated
    }

    /// Whether the worker is still being brought up to the latest settings.
    pub fn is_catching_up(&self) -> bool {
        self.catching_up
    }

    /// Whether the user is waiting for a report.
    pub fn is_awaited(&self) -> bool {
        self.awaited
    }
}
