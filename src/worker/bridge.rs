//! The page's side: one worker, as something to call and await.

use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::rc::Rc;

use futures_channel::oneshot;
use js_sys::Uint8Array;
use wasm_bindgen::prelude::*;
use web_sys::{Event, MessageEvent, Worker};

use super::messages::{Answer, Reply, Request, pack, unpack};

#[wasm_bindgen]
extern "C" {
    /// From public/boot.js. The worker keeps what it is sent until its program has loaded.
    #[wasm_bindgen(js_namespace = tiltlabHost, js_name = startWorker)]
    fn start_worker() -> Worker;
}

/// Why a request has no answer.
pub enum Failure {
    Refused(String),
    Crashed,
    /// The page ended the worker.
    Ended,
}

/// The answer to a call and its body, or why there is none.
pub type CallResult = Result<(Answer, Option<Uint8Array>), Failure>;

#[derive(Default)]
struct PendingCalls {
    waiting: RefCell<VecDeque<oneshot::Sender<CallResult>>>,
    dead: Cell<bool>,
}

impl PendingCalls {
    fn fail(&self, failure: fn() -> Failure) {
        self.dead.set(true);
        self.waiting.take().into_iter().for_each(|caller| _ = caller.send(Err(failure())));
    }
}

/// The page's end of one worker.
pub struct Bridge {
    worker: Worker,
    calls: Rc<PendingCalls>,
}

impl Bridge {
    /// Starts a worker, with what to call when it reports progress or dies.
    pub fn start(on_progress: impl Fn(String, f64) + 'static, on_crash: impl Fn() + 'static) -> Self {
        let (worker, calls) = (start_worker(), Rc::new(PendingCalls::default()));
        let shared = calls.clone();
        let on_message =
            Closure::<dyn Fn(MessageEvent)>::new(move |event: MessageEvent| match unpack(&event.data()) {
                Some((Reply::Progress(label, share), _)) if !shared.dead.get() => on_progress(label, share),
                Some((Reply::Answer(answer), body)) => {
                    let caller = shared.waiting.borrow_mut().pop_front();
                    caller.map(|caller| {
                        caller.send(answer.map(|answer| (answer, body)).map_err(Failure::Refused))
                    });
                }
                _ => {}
            });
        let (shared, failed) = (calls.clone(), worker.clone());
        let on_error = Closure::<dyn Fn(Event)>::new(move |_| {
            if !shared.dead.get() {
                failed.terminate();
                shared.fail(|| Failure::Crashed);
                on_crash();
            }
        });
        worker.set_onmessage(Some(on_message.into_js_value().unchecked_ref()));
        worker.set_onerror(Some(on_error.into_js_value().unchecked_ref()));
        Self { worker, calls }
    }

    /// Sends at once, whether or not the answer is awaited.
    pub fn call(
        &self,
        request: &Request,
        body: Option<&Uint8Array>,
    ) -> impl Future<Output = CallResult> + use<> {
        let (caller, answer) = oneshot::channel();
        if !self.is_dead() && self.worker.post_message(&pack(request, body)).is_ok() {
            self.calls.waiting.borrow_mut().push_back(caller);
        }
        async { answer.await.unwrap_or(Err(Failure::Crashed)) }
    }

    /// Whether the worker has crashed or been ended.
    pub fn is_dead(&self) -> bool {
        self.calls.dead.get()
    }

    /// Whether a request still awaits its answer.
    pub fn is_working(&self) -> bool {
        !self.calls.waiting.borrow().is_empty()
    }

    /// Stops the worker at once, and fails the requests that it had.
    pub fn end(&self) {
        self.worker.terminate();
        self.calls.fail(|| Failure::Ended);
    }
}
