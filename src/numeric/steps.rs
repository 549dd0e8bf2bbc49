//! Work that can be set aside part-way, and taken up again or dropped.
//!
//! A worker cannot be interrupted, so a long sum is an `async fn` that stops at each [`pause`]. It never waits for
//! anything: the compiler only keeps its place.

use std::cell::{OnceCell, RefCell};
use std::future::poll_fn;
use std::pin::{Pin, pin};
use std::task::{Context, Poll, Waker};

/// Ends a step.
pub async fn pause() {
    let mut has_paused = false;
    poll_fn(|_| if std::mem::replace(&mut has_paused, true) { Poll::Ready(()) } else { Poll::Pending }).await;
}

/// Does the work up to its next pause. Returns its result if that was the last step.
pub fn take_step<T>(work: Pin<&mut (impl Future<Output = T> + ?Sized)>) -> Option<T> {
    match work.poll(&mut Context::from_waker(Waker::noop())) {
        Poll::Ready(result) => Some(result),
        Poll::Pending => None,
    }
}

/// Does all of the work.
pub fn finish<T>(work: impl Future<Output = T>) -> T {
    let mut work = pin!(work);
    loop {
        if let Some(result) = take_step(work.as_mut()) {
            return result;
        }
    }
}

/// Takes one `step` after another, until it gives a result.
pub async fn until_known<T>(mut step: impl FnMut() -> Option<T>) -> T {
    loop {
        match step() {
            Some(result) => return result,
            None => pause().await,
        }
    }
}

/// Work that borrows nothing, and so can be kept.
pub type KeptWork<T> = Pin<Box<dyn Future<Output = T>>>;

/// A result that is worked out once, in steps that may lie far apart.
pub struct Gradual<T> {
    work: RefCell<Option<KeptWork<T>>>,
    result: OnceCell<T>,
}

impl<T> Gradual<T> {
    /// Work that has not begun.
    pub fn new() -> Self {
        Self { work: RefCell::new(None), result: OnceCell::new() }
    }

    /// The result, if it is known after one more step. `begin` gives the work, the first time.
    pub fn advance(&self, begin: impl FnOnce() -> KeptWork<T>) -> Option<&T> {
        if let Some(result) = self.result.get() {
            return Some(result);
        }
        let mut work = self.work.borrow_mut();
        let result = take_step(work.get_or_insert_with(begin).as_mut())?;
        *work = None;
        Some(self.result.get_or_init(|| result))
    }
}
