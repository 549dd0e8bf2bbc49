//! Running jobs to the end on this machine's cores, where the page would use its pool of workers.

use std::sync::atomic::{AtomicUsize, Ordering};

use super::Engine;
use super::schedule;
use crate::analysis::jobs::{EncodedUnit, JobKind, JobPacket};
use crate::settings::{Message, Settings};

/// Each thread holds its own copy of the model.
const MAX_THREADS: usize = 8;

/// Runs some of a job's units.
pub fn run(job: &JobPacket, units: &[usize], threads: usize) -> Vec<EncodedUnit> {
    let next = AtomicUsize::new(0);
    let work = || {
        let runner = schedule::runner(job.clone());
        let taken = std::iter::from_fn(|| units.get(next.fetch_add(1, Ordering::Relaxed)));
        Vec::from_iter(taken.map(|&unit| runner.run(unit, &mut |_| {})))
    };
    std::thread::scope(|scope| {
        let threads: Vec<_> = (0..threads.min(units.len())).map(|_| scope.spawn(work)).collect();
        threads.into_iter().flat_map(|thread| thread.join().expect("a job does not panic")).collect()
    })
}

/// Runs the searches that the settings need, their bootstrap if they have one, and then `extra`.
pub fn finish(engine: &mut Engine, settings: &Settings, extra: &[JobKind]) -> Result<(), Message> {
    let analysis = engine.analysis(settings)?;
    let mut kinds: Vec<JobKind> = schedule::required(&analysis).iter().map(|status| status.kind).collect();
    if settings.bootstrap {
        kinds.extend(schedule::bootstrap(&analysis));
    }
    kinds.extend(extra);

    let threads = std::thread::available_parallelism().map_or(1, |cores| cores.get().min(MAX_THREADS));
    for kind in kinds {
        let (job, units) = engine.open_job(settings, kind)?;
        engine.jobs.record(kind, job.key, run(&job, &units, threads));
    }
    Ok(())
}
