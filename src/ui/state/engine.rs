//! The worker that holds the engine, and the files to give a new one when it dies.

use std::cell::RefCell;
use std::collections::BTreeMap;

use js_sys::Uint8Array;

use crate::settings::examples::EXAMPLES;
use crate::worker::{Bridge, CallResult, Request};

/// The page's hold on the engine.
#[derive(Default)]
pub struct EngineWorker {
    bridge: RefCell<Option<Bridge>>,
    /// A copy of every file, by the name of its content.
    contents: RefCell<BTreeMap<String, Uint8Array>>,
}

impl EngineWorker {
    /// Gives the files to a new worker, and ends the old one.
    pub fn replace(&self, bridge: Bridge) {
        for bytes in self.contents.borrow().values() {
            drop(bridge.call(&Request::Load { name: String::new(), saved: false }, Some(bytes)));
        }
        if let Some(old) = self.bridge.replace(Some(bridge)) {
            old.end();
        }
    }

    /// Whether the worker has been started, and has not died.
    pub fn is_alive(&self) -> bool {
        self.bridge.borrow().as_ref().is_some_and(|bridge| !bridge.is_dead())
    }

    /// Sends at once, whether or not the answer is awaited. None before the first worker starts.
    pub fn call(
        &self,
        request: &Request,
        body: Option<&Uint8Array>,
    ) -> Option<impl Future<Output = CallResult> + use<>> {
        self.bridge.borrow().as_ref().map(|bridge| bridge.call(request, body))
    }

    /// Runs the first example unseen while the user picks files, so that the browser has compiled the
    /// engine by the time they arrive.
    pub fn warm_up(&self) {
        drop(self.call(&Request::Report(EXAMPLES[0].settings().into()), None));
    }

    /// Keeps a copy of bytes that the engine has.
    pub fn keep(&self, content: String, bytes: Uint8Array) {
        self.contents.borrow_mut().insert(content, bytes);
    }

    /// Frees both copies.
    pub fn release(&self, contents: Vec<String>) {
        self.contents.borrow_mut().retain(|content, _| !contents.contains(content));
        drop(self.call(&Request::Release(contents), None));
    }
}
