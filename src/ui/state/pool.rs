//! The workers that run jobs, one to a lane.

use std::cell::RefCell;
use std::rc::Rc;

use crate::session::MAX_WORKERS;
use crate::worker::Bridge;

/// Workers start when first needed, and stay for the next job.
#[derive(Default)]
pub struct Pool {
    workers: RefCell<[Option<Rc<Bridge>>; MAX_WORKERS]>,
}

impl Pool {
    /// The lane's worker. If it has no living one, `start` makes it.
    pub fn worker(&self, lane: usize, start: impl FnOnce() -> Bridge) -> Rc<Bridge> {
        let place = &mut self.workers.borrow_mut()[lane];
        place.take_if(|worker| worker.is_dead());
        place.get_or_insert_with(|| Rc::new(start())).clone()
    }

    /// Stops the workers that are in the middle of a unit. Idle ones are kept.
    pub fn end_busy_workers(&self) {
        for worker in self.workers.borrow().iter().flatten() {
            if worker.is_working() {
                worker.end();
            }
        }
    }
}
