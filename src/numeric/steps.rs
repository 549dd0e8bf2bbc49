//! Work that can be set aside part-way, and taken up again or dropped.
//!
//! A worker cannot be interrupted, so a long sum is an `async fn` that stops at each [`pause`]. It never waits for
//! anything: the compiler only keeps its place.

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
