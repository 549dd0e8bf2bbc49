//! `tiltlab`: the page's engine without the page.

mod answers;
mod arguments;
mod categories;
mod commands;
mod files;
mod flags;
mod messages;
mod read;
mod terms;
mod values;

pub use commands::run_command_line;
