//! Taking one job through its workers.

use futures_channel::oneshot;
use js_sys::Uint8Array;
use leptos::prelude::window;
use leptos::task::spawn_local;

use super::app::App;
use crate::analysis::jobs::JobKind;
use crate::session::{JobStart, Session};
use crate::settings::Settings;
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
        match open(app).await {
            Some((job, _)) if job.kind == JobKind::SlowResults => work_in_engine(app).await,
            Some((job, lanes)) => share_out(app, &job, lanes).await,
            None => {}
        }
        app.change(Session::end_job);
    });
}

/// Waits until the engine is free for the job in hand. None if that is no longer wanted.
async fn its_turn(app: &'static App) -> Option<(Box<Settings>, JobKind)> {
    loop {
        match app.change(|session| session.job_start()) {
            JobStart::Wait => pause(POLL_MS).await,
            JobStart::Open(settings, kind) => return Some((settings, kind)),
            JobStart::Skip => return None,
        }
    }
}

/// The job, once its time has come, and how many lanes it gets.
async fn open(app: &'static App) -> Option<(EncodedJob, usize)> {
    let (settings, kind) = its_turn(app).await?;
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

/// The engine is the only lane, and any report goes before its next unit.
async fn work_in_engine(app: &'static App) {
    while let Some((settings, _)) = its_turn(app).await
        && let Some(units) = app.change(|session| session.take_units(0))
    {
        let began_at = now();
        app.ask(&Request::RunSlowUnits(settings, units), None).await;
        app.change(|session| session.units_recorded(0, now() - began_at));
    }
}
