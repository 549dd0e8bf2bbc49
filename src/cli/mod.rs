//! `tiltlab`: the page's engine without the page.

mod arguments;
mod commands;
mod files;
mod flags;
mod read;

pub use commands::run_command_line;
