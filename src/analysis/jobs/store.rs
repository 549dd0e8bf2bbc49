//! The units so far of the latest job of each kind.

use std::any::Any;
use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use super::job::{Combiner, EncodedUnit, Job, JobPacket, KnownFits, decode, encode};
use super::kind::{JobKind, JobStatus, Need};
use crate::analysis::fitted::Fitted;
use crate::cache::{Cache, Entry, fingerprint};

/// How far a job has come.
#[derive(Clone, Copy)]
pub struct UnitCount {
    pub done: usize,
    /// Those of `done` that had no finite fit.
    pub failed: usize,
    pub total: usize,
}

pub struct JobResult<Output> {
    kind: JobKind,
    key: u64,
    /// From the units so far. None if the job was never started.
    pub found: Option<(Rc<Output>, UnitCount)>,
    /// The settings have changed since it was started.
    pub stale: bool,
}

impl<Output> JobResult<Output> {
    /// What was found, though it may be partial or stale.
    pub fn output(&self) -> Option<&Output> {
        self.found.as_ref().map(|(output, _)| &**output)
    }

    /// How many units the output rests on.
    pub fn count(&self) -> Option<UnitCount> {
        self.found.as_ref().map(|(_, count)| *count)
    }

    pub fn is_final(&self) -> bool {
        !self.stale && self.count().is_some_and(|count| count.done == count.total)
    }

    /// The output, only if it is whole and current.
    pub fn final_output(&self) -> Option<&Output> {
        self.output().filter(|_| self.is_final())
    }

    /// Asks for the job, unless its result is final.
    pub fn wanted(&self, need: Need) -> Option<JobStatus> {
        (!self.is_final()).then_some(JobStatus { kind: self.kind, key: self.key, need })
    }
}

/// The typed units of a job that has been opened.
struct Units<J: Job> {
    results: Vec<Option<J::Unit>>,
    combine: Combiner<J>,
    output: OnceCell<Rc<J::Output>>,
}

trait AnyUnits: Any {
    /// Returns whether the unit had a fit.
    fn record(&mut self, unit: usize, bytes: &[u8]) -> bool;
}

impl<J: Job> AnyUnits for Units<J> {
    fn record(&mut self, unit: usize, bytes: &[u8]) -> bool {
        self.output.take();
        self.results[unit] = decode(bytes);
        self.results[unit].is_some()
    }
}

struct OpenedJob {
    subject: u64,
    /// For each unit that has run, whether it had a fit.
    fitted: Vec<Option<bool>>,
    units: Box<dyn AnyUnits>,
}

impl OpenedJob {
    fn units<J: Job>(&self) -> &Units<J> {
        let units: &dyn Any = &*self.units;
        units.downcast_ref().expect("a kind of job has one type")
    }
}

/// A job that is ready for [`JobStore::open`].
pub struct PlannedJob(JobPacket, OpenedJob);

pub trait AnyJob {
    /// Changes whenever the job's inputs do.
    fn key(&self, fitted: &Fitted) -> u64;

    /// `fits` are for [`Job::reuse`].
    fn plan(&self, fitted: &Fitted, fits: &dyn Fn() -> KnownFits) -> PlannedJob;
}

fn subject_of<J: Job>(job: &J, fitted: &Fitted) -> u64 {
    fingerprint((J::USES_MODEL.then_some(fitted.sample.id), job.subject(fitted)))
}

impl<J: Job> AnyJob for J {
    fn key(&self, fitted: &Fitted) -> u64 {
        fingerprint((J::USES_MODEL.then_some(fitted.id), self))
    }

    fn plan(&self, fitted: &Fitted, fits: &dyn Fn() -> KnownFits) -> PlannedJob {
        let (key, count) = (self.key(fitted), self.units());
        let model =
            J::USES_MODEL.then(|| (fitted.model.study.clone(), fitted.model.tilt.specification.clone()));
        let units = Units::<J> {
            results: (0..count).map(|_| None).collect(),
            combine: self.clone().combiner(fitted),
            output: OnceCell::new(),
        };
        let mut sent = self.clone();
        sent.reuse(fits);
        PlannedJob(
            JobPacket { kind: self.kind(), key, units: count, job: encode(&sent), model },
            OpenedJob {
                subject: subject_of(self, fitted),
                fitted: vec![None; count],
                units: Box::new(units),
            },
        )
    }
}

/// Holds one job of each kind.
#[derive(Default)]
pub struct JobStore(Cache);

impl JobStore {
    fn entry(&self, kind: JobKind, key: u64) -> Entry<'_, RefCell<OpenedJob>> {
        self.0.entry::<Self, _>(kind, key)
    }

    /// Opens a job, or takes up an unfinished one with the same inputs. Returns it with the units left to run.
    pub fn open(&self, PlannedJob(packet, fresh): PlannedJob) -> (JobPacket, Vec<usize>) {
        let opened = self.entry(packet.kind, packet.key).or_make(|| fresh.into());
        let left = (0..packet.units).filter(|&unit| opened.borrow().fitted[unit].is_none()).collect();
        (packet, left)
    }

    /// Units of a job that has since been replaced are dropped.
    pub fn record(&self, kind: JobKind, key: u64, finished: Vec<EncodedUnit>) {
        let Some(opened) = self.entry(kind, key).known() else { return };
        let opened = &mut *opened.borrow_mut();
        for (unit, bytes) in finished {
            opened.fitted[unit] = Some(opened.units.record(unit, &bytes));
        }
    }

    pub fn is_finished(&self, kind: JobKind, key: u64) -> bool {
        self.entry(kind, key).known().is_some_and(|opened| opened.borrow().fitted.iter().all(Option::is_some))
    }

    /// The units so far of this very job, by number. Empty if it was never opened.
    pub fn units<J: Job<Unit: Clone>>(&self, job: &J, fitted: &Fitted) -> Vec<Option<J::Unit>> {
        let opened = self.entry(job.kind(), job.key(fitted)).known();
        opened.map_or(Vec::new(), |opened| opened.borrow().units::<J>().results.clone())
    }

    /// With `finished_only`, a stale or unfinished job counts as never started.
    pub fn result<J: Job>(&self, job: &J, fitted: &Fitted, finished_only: bool) -> JobResult<J::Output> {
        let (kind, key) = (job.kind(), job.key(fitted));
        let entry = self.entry(kind, key);
        let opened = entry.latest().filter(|opened| opened.borrow().subject == subject_of(job, fitted));
        let found = opened.filter(|_| !finished_only || self.is_finished(kind, key)).map(|opened| {
            let opened = opened.borrow();
            let units = opened.units::<J>();
            let output = units.output.get_or_init(|| Rc::new((units.combine)(&units.results)));
            let done = opened.fitted.iter().flatten();
            let failed = done.clone().filter(|&&had_fit| !had_fit).count();
            (output.clone(), UnitCount { done: done.count(), failed, total: opened.fitted.len() })
        });
        JobResult { kind, key, stale: found.is_some() && entry.known().is_none(), found }
    }
}
