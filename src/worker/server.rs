//! The worker's side: answers requests in the order they come.

use std::cell::RefCell;

use js_sys::{Array, Date, Uint8Array};
use wasm_bindgen::prelude::*;
use web_sys::{DedicatedWorkerGlobalScope, MessageEvent};

use super::messages::{Answer, Export, Reply, Request, decode, encode, pack, unpack};
use super::reader_gate::{Admission, ReaderGate};
use crate::analysis::jobs::Runner;
use crate::engine::Engine;
use crate::engine::{benchmark, schedule, slow_results};
use crate::export::{self, hand_out, saved};
use crate::settings::Settings;
use crate::views;

const PROGRESS_INTERVAL_MS: f64 = 80.0;

type Answered = Result<(Answer, Option<Vec<u8>>), String>;

#[derive(Default)]
struct Server {
    engine: Engine,
    gate: ReaderGate,
    runner: Option<Runner>,
    /// Those of the latest report.
    settings: Settings,
}

thread_local! {
    static SERVER: RefCell<Server> = RefCell::default();
}

/// For `scripts/bench`: does one named piece of work on the data on show, and returns its answer.
#[wasm_bindgen]
pub fn benchmark(work: &str) -> Option<Vec<f64>> {
    SERVER.with_borrow_mut(|Server { engine, settings, .. }| {
        if work == "analysis" {
            engine.forget_fit();
            return Some(vec![views::report(engine, settings, &mut |_, _| {}).cards.len() as f64]);
        }
        benchmark::answer(&engine.analysis(settings).ok()?, work)
    })
}

fn scope() -> DedicatedWorkerGlobalScope {
    js_sys::global().unchecked_into()
}

/// Makes this web worker answer the page's requests.
pub fn serve_requests() {
    std::panic::set_hook(Box::new(|panic| wasm_bindgen::throw_str(&panic.to_string())));

    let listener = Closure::<dyn FnMut(MessageEvent)>::new(move |event: MessageEvent| {
        let Some((request, body)) = unpack(&event.data()) else { return };
        let body = body.map(|body| body.to_vec()).unwrap_or_default();
        let admission = SERVER.with_borrow_mut(|Server { gate, engine, .. }| {
            gate.admit(&event.data(), &request, &body, &mut engine.input.files)
        });
        reply(match admission {
            Admission::Now => {
                SERVER.with_borrow_mut(|server| server.answer(request, body, &mut progress_teller()))
            }
            Admission::Later => return,
            Admission::Refused(message) => Err(message),
        });
    });
    scope().set_onmessage(Some(listener.into_js_value().unchecked_ref()));
}

fn progress_teller() -> impl FnMut(&str, f64) {
    let mut told = Date::now();
    move |label, share| {
        if share == 0.0 || Date::now() - told > PROGRESS_INTERVAL_MS {
            told = Date::now();
            _ = scope().post_message(&pack(&Reply::Progress(label.into(), share), None));
        }
    }
}

fn reply(answered: Answered) {
    let (answer, body) = match answered {
        Ok((answer, body)) => (Ok(answer), body.map(|bytes| Uint8Array::from(&bytes[..]))),
        Err(message) => (Err(message), None),
    };
    let message = pack(&Reply::Answer(answer), body.as_ref());
    let moved: Array =
        message.iter().filter_map(|part| Some(part.dyn_ref::<Uint8Array>()?.buffer())).collect();
    _ = scope().post_message_with_transfer(&message, &moved);
}

impl Server {
    fn answer(&mut self, request: Request, body: Vec<u8>, progress: &mut dyn FnMut(&str, f64)) -> Answered {
        let engine = &mut self.engine;
        Ok(match request {
            Request::Load { name, saved } if saved || saved::looks_saved(&body) => {
                (Answer::Opened(saved::open(engine, &name, &body)?.into()), None)
            }
            Request::Load { .. } => (Answer::Loaded(engine.input.files.add(body)), None),
            Request::Content(content) => {
                (Answer::Done, engine.input.files.bytes(&content).map(<[u8]>::to_vec))
            }
            Request::Release(contents) => {
                engine.input.files.release(&contents);
                (Answer::Done, None)
            }
            Request::Report(settings) => {
                self.settings = *settings;
                (Answer::Report(views::report_so_far(engine, &self.settings, progress).into()), None)
            }
            Request::Row(settings, row, wanted) => {
                let analysis = engine.analysis(&settings).ok();
                (Answer::Row(analysis.and_then(|analysis| views::row_details(&analysis, row, &wanted))), None)
            }
            Request::Export(settings, kind) => {
                progress("Preparing the export", 0.0);
                return self.export(&settings, kind);
            }
            Request::OpenJob(settings, kind) => {
                let (job, left) = engine.open_job(&settings, kind).map_err(|message| message.text)?;
                (Answer::Job { key: job.key, total: job.units, left }, Some(encode(&job)))
            }
            Request::TakeJob => {
                self.runner = None;
                self.runner = Some(schedule::runner(decode(&body)));
                (Answer::Done, None)
            }
            Request::RunUnits(units) => {
                let runner = self.runner.as_ref().ok_or("This worker has no job.")?;
                let run = |(done, &unit): (usize, &usize)| {
                    runner.run(unit, &mut |share| progress("", done as f64 + share))
                };
                (Answer::Done, Some(encode(&Vec::from_iter(units.iter().enumerate().map(run)))))
            }
            Request::Record(kind, key) => {
                engine.jobs.record(kind, key, decode(&body));
                (Answer::Done, None)
            }
            Request::RunSlowUnits(settings, units) => {
                slow_results::run(&engine.analysis(&settings).map_err(|message| message.text)?, &units);
                (Answer::Done, None)
            }
        })
    }

    fn export(&mut self, settings: &Settings, kind: Export) -> Answered {
        if let Export::Saved { with_data } = kind {
            return Ok((Answer::Done, Some(saved::save(&mut self.engine, settings, with_data))));
        }
        if let Export::HandOut = kind {
            return Ok(match hand_out::analysis(&mut self.engine, settings) {
                Ok((held, saved)) => (Answer::HandOut(Ok(held)), Some(saved)),
                Err(cause) => (Answer::HandOut(Err(cause)), None),
            });
        }
        let analysis = self.engine.analysis(settings).map_err(|message| message.text)?;
        let bytes = match kind {
            Export::Json => export::json::document(&analysis),
            Export::Rows(mark) => export::rows(&analysis, mark),
            Export::RScript => export::r_script(&analysis, export::ROWS_FILE).into(),
            Export::Command => export::command(&analysis).into(),
            Export::Methods => export::methods(&analysis).into(),
            Export::WrittenReport { with_individuals } => {
                return Ok((
                    Answer::WrittenReport(export::written_report(&analysis, with_individuals).into()),
                    None,
                ));
            }
            Export::Predictions => return Ok((Answer::Cards(views::all_predictions(&analysis)), None)),
            Export::Saved { .. } | Export::HandOut => {
                unreachable!("these need the engine, and were made above")
            }
        };
        Ok((Answer::Done, Some(bytes)))
    }
}
