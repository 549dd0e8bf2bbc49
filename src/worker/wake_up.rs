//! A worker's call to itself, which comes after the requests that are already waiting.

use std::cell::Cell;
use std::rc::Rc;

use wasm_bindgen::prelude::*;
use web_sys::MessageChannel;

/// It goes by a channel, since browsers hold each of a run of timers back by 4 ms.
pub struct WakeUp {
    channel: MessageChannel,
    is_due: Rc<Cell<bool>>,
}

impl WakeUp {
    /// One that runs `task`.
    pub fn new(task: fn()) -> Self {
        let (channel, is_due) =
            (MessageChannel::new().expect("workers have channels"), Rc::new(Cell::new(false)));
        let due = is_due.clone();
        let listener = Closure::<dyn Fn()>::new(move || {
            due.set(false);
            task();
        });
        channel.port1().set_onmessage(Some(listener.into_js_value().unchecked_ref()));
        Self { channel, is_due }
    }

    /// Has the task run once, however often this is called before it does.
    pub fn request(&self) {
        if !self.is_due.replace(true) {
            _ = self.channel.port2().post_message(&JsValue::NULL);
        }
    }
}
