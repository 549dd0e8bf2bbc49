//! The browser's side of the session: its state as signals, and its instructions as calls and awaits.

mod address_bar;
mod app;
mod engine;
mod exhibit;
mod incoming;
mod intake;
mod jobs;
mod pool;
mod start;
mod updates;

pub use address_bar::shareable_link;
pub use app::Dialog;
pub use exhibit::{embed_address, needs_hand_out};
pub use incoming::Incoming;
pub use start::{app, start};
