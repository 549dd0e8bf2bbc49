//! `tiltlab`: the page's engine without the page.

mod answers;
mod arguments;
mod bandwidths;
mod categories;
mod commands;
mod destination;
mod files;
mod flags;
mod messages;
mod outputs;
mod read;
mod terms;
mod values;

pub use commands::run_command_line;
