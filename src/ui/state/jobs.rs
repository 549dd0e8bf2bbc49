//! Taking one job through the pool of workers.

use futures_channel::oneshot;
use js_sys::Uint8Array;
use leptos::prelude::window;
use leptos::task::spawn_local;

use super::app::App;
use crate::analysis::jobs::JobKind;
use crate::session::{JobStart, Session};
use crate::ui::browser::{now, pause};
use crate::worker::{Answer, Bridge, Failure, Request};

/// How often a waiting job asks whether it may start, or must give way.
const POLL_MS: i32 = 5;

/// A job as the engine opened it.
#[derive(Clone)]
struct EncodedJob {
    kind: JobKind,
    key: u64,
    bytes: Uint8Array,
}

/// Carries out `Instruction::RunJob`.
pub fn run_job(app: &'static App) {
    spawn_local(async move {
        if let Some((job, lanes)) = open(app).await {
            share_out(app, &job, lanes).await;
        }
        app.change(Session::end_job);
    });
}

/// The job, once its time has come, and how many lanes it gets.
async fn open(app: &'static App) -> Option<(EncodedJob, usize)> {
    let (settings, kind) = loop {
        match app.change(|session| session.job_start()) {
            JobStart::Wait => pause(POLL_MS).await,
            JobStart::Open(settings, kind) => break (settings, kind),
            JobStart::Skip => return None,
        }
    };
    let opened = app.ask(&Request::OpenJob(settings, kind), None).await;
    let Some((Answer::Job { key, total, left }, Some(bytes))) = opened else {
        app.change(Session::job_not_opened);
        return None;
    };
    let cores = window().navigator().hardware_concurrency() as usize;
    let lanes = app.change(|session| session.job_opened(total, left, bytes.length() as usize, cores));
    Some((EncodedJob { kind, key, bytes }, lanes))
}

/// Ends when every lane has.
async fn share_out(app: &'static App, job: &EncodedJob, lanes: usize) {
    let mut endings = Vec::new();
    for lane in 0..lanes {
        let (ended, ending) = oneshot::channel();
        let job = job.clone();
        spawn_local(async move {
            if let Err(Failure::Crashed | Failure::Refused(_)) = work_in_lane(app, lane, &job).await {
                app.change(Session::lane_failed);
            }
            _ = ended.send(());
        });
        endings.push(ending);
    }
    for ending in endings {
        _ = ending.await;
    }
}

/// One worker takes units until none are left.
async fn work_in_lane(app: &'static App, lane: usize, job: &EncodedJob) -> Result<(), Failure> {
    if app.read(Session::is_job_stopped) {
        return Ok(());
    }
    let on_progress = move |_, units| app.change(|session| session.lane_advanced(lane, units));
    let worker = app.pool.worker(lane, || Bridge::start(on_progress, || {}));
    worker.call(&Request::TakeJob, Some(&job.bytes)).await?;
    while let Some(units) = app.change(|session| session.take_units(lane)) {
        let began_at = now();
        let (_, outcomes) = worker.call(&Request::RunUnits(units), None).await?;
        let took_ms = now() - began_at;
        app.ask(&Request::Record(job.kind, job.key), outcomes.as_ref()).await;
        app.change(|session| session.units_recorded(lane, took_ms));
    }
    Ok(())
}
