//! The screens, and the frame around them.

mod dialogs;
mod header;
mod opening;
mod page;
mod questions;
mod status;
mod take_away;
mod workspace;

pub use page::page;
