//! The messages between the page and its workers, and the one bridge that carries them.
//!
//! Every worker runs the same program. One holds the engine; the rest are a pool that runs jobs.

#[cfg(feature = "page")]
mod bridge;
mod messages;
#[cfg(feature = "reader")]
mod reader;
#[cfg(feature = "worker")]
mod reader_gate;
#[cfg(feature = "worker")]
mod server;

#[cfg(feature = "page")]
pub use bridge::{Bridge, CallResult, Failure};
pub use messages::{Answer, Export, Request};
#[cfg(feature = "reader")]
pub use reader::prepare_reader;
#[cfg(feature = "worker")]
pub use server::serve_requests;
