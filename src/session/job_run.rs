//! One job under way: when it may open, who gets which units, and how far along it is.

use std::collections::VecDeque;

use crate::analysis::jobs::{JobKind, JobStatus, Need};

/// The most workers that share a job. Each has a lane, numbered from zero.
pub const MAX_WORKERS: usize = 8;
/// Every worker holds its own copy of the job, and several times that in working memory.
const POOL_BYTES: usize = 64_000_000;
/// A worker gets about this much work at a time.
const CHUNK_MS: f64 = 100.0;
const REDRAW_MS: f64 = 300.0;
/// An automatic job waits this long for a slider to come to rest.
const SETTLE_MS: f64 = 120.0;
/// A background job waits until the settings have not changed for this long.
const REST_MS: f64 = 600.0;

#[derive(Clone, Debug, PartialEq)]
pub struct ProgressBar {
    pub label: String,
    /// None while it cannot be told.
    pub share: Option<f64>,
}

#[derive(Clone, Copy)]
struct Lane {
    /// How many units it gets next.
    chunk: usize,
    /// How many it has now, and how far through them it is.
    held: usize,
    partial: f64,
}

/// A job that has left the queue.
pub struct JobRun {
    pub ticket: JobStatus,
    pub stopped: bool,
    began_at: f64,
    redrawn_at: f64,
    left: VecDeque<usize>,
    total: usize,
    done: usize,
    lanes: [Lane; MAX_WORKERS],
    /// How many of the lanes are in use.
    workers: usize,
}

impl JobRun {
    /// A run that begins `now`, and has not yet been told its units.
    pub fn new(ticket: JobStatus, now: f64) -> Self {
        Self {
            ticket,
            stopped: false,
            began_at: now,
            // The first results are worth showing sooner.
            redrawn_at: now - REDRAW_MS / 2.0,
            left: VecDeque::new(),
            total: 0,
            done: 0,
            lanes: [Lane { chunk: 1, held: 0, partial: 0.0 }; MAX_WORKERS],
            workers: 1,
        }
    }

    /// Whether it runs unasked, and gives way to other jobs.
    pub fn is_background(&self) -> bool {
        self.ticket.need == Need::Background
    }

    /// Whether its one lane is the engine's worker, where a new input waits for the units under way.
    pub fn is_in_engine(&self) -> bool {
        self.ticket.kind == JobKind::SlowResults
    }

    /// The earliest time to open it, given when the settings last changed.
    pub fn opens_at(&self, changed_at: f64) -> f64 {
        match self.ticket.need {
            Need::Background => changed_at + REST_MS,
            Need::Automatic => self.began_at + SETTLE_MS,
            Need::OnRequest | Need::Required => self.began_at,
        }
    }

    /// Takes the units that are `left` of the `total`, and returns how many workers should share them.
    pub fn open(&mut self, total: usize, left: Vec<usize>, job_bytes: usize, cores: usize) -> usize {
        self.total = total;
        self.done = total - left.len();
        self.left = left.into();
        if self.stopped {
            return 0;
        }
        let cores = if self.is_background() { cores.saturating_sub(1) } else { cores };
        let affordable = POOL_BYTES / job_bytes.max(1);
        self.workers = cores.min(affordable).clamp(1, MAX_WORKERS);
        self.workers.min(self.left.len())
    }

    pub fn has_results(&self) -> bool {
        self.done > 0
    }

    /// The lane's next units. None when it should stop.
    pub fn take_units(&mut self, lane: usize) -> Option<Vec<usize>> {
        if self.stopped || self.left.is_empty() {
            return None;
        }
        let lane = &mut self.lanes[lane];
        // The last units are shared out, so that no worker stands idle while another ends a long chunk.
        lane.held = lane.chunk.min(self.left.len().div_ceil(self.workers));
        Some(self.left.drain(..lane.held).collect())
    }

    /// Notes how many of its units, with any fraction, the lane has got through.
    pub fn advance(&mut self, lane: usize, units: f64) {
        self.lanes[lane].partial = units;
    }

    /// Counts the lane's units as done. Returns whether the results so far should be drawn.
    pub fn finish_units(&mut self, lane: usize, took_ms: f64, now: f64) -> bool {
        let count = self.lanes[lane].held;
        let would_fill = (count as f64 * CHUNK_MS / took_ms.max(1.0)) as usize;
        let chunk = if self.is_in_engine() { 1 } else { would_fill.min(8 * count).max(1) };
        self.lanes[lane] = Lane { chunk, held: 0, partial: 0.0 };
        self.done += count;
        let redraw = !self.is_background() && now - self.redrawn_at > REDRAW_MS;
        if redraw {
            self.redrawn_at = now;
        }
        redraw
    }

    /// The share that is done, counting units under way. It is unknown until the units are.
    pub fn progress(&self) -> ProgressBar {
        let done = self.done as f64 + self.lanes.iter().map(|lane| lane.partial).sum::<f64>();
        ProgressBar {
            label: self.ticket.kind.label(),
            share: (self.total > 0).then(|| done / self.total as f64),
        }
    }
}
