//! The density ratio model of Voulgaraki, Kedem and Graubard (2012), as a web page and a command.
//!
//! The library exists to be shared by four small programs, and offers only their entry points. Scripts
//! should drive `tiltlab fit --json`. `ARCHITECTURE.md` describes the modules.

// Each program uses only part of the crate. Linting the three web programs together finds what is truly dead.
#![cfg_attr(
    not(all(feature = "page", feature = "worker", feature = "reader")),
    allow(dead_code, unused_imports)
)]

#[cfg(not(target_arch = "wasm32"))]
#[warn(dead_code, unused_imports)]
mod cli;
mod export;
mod figure;
#[cfg(any(fuzzing, all(test, not(target_arch = "wasm32"))))]
mod fuzzing;
mod input;
mod model;
mod numeric;
mod report;
mod results;
mod session;
mod settings;
mod simulation;
mod table;
mod text;
#[cfg(feature = "page")]
mod ui;
mod views;
#[cfg(feature = "web")]
mod worker;

#[cfg(not(target_arch = "wasm32"))]
pub use cli::run_command_line;
#[cfg(fuzzing)]
pub use fuzzing::fuzz_target;
#[cfg(feature = "page")]
pub use ui::mount_page;
#[cfg(feature = "reader")]
pub use worker::prepare_reader;
#[cfg(feature = "worker")]
pub use worker::serve_requests;
