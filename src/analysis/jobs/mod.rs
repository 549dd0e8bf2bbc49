//! Long work, as numbered units that can run anywhere and in any order. A unit's result depends only on the
//! job and its number, so the answer is the same for any number of workers.

mod job;
mod kind;
mod store;

#[cfg(not(target_arch = "wasm32"))]
pub use job::EncodedUnit;
pub use job::{Combiner, Job, JobPacket, KnownFits, Runner, UnitRunner};
pub use kind::{JobKind, JobStatus, Need};
pub use store::{AnyJob, JobResult, JobStore};
