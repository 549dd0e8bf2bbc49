//! Results as files and text for use elsewhere. Users' names stay text in every one of them.

mod command;
mod crowded_charts;
mod file_names;
mod flags;
pub mod hand_out;
pub mod html;
mod individuals;
pub mod json;
mod json_differences;
mod json_distributions;
mod json_exposures;
mod json_study;
pub mod latex;
mod methods;
mod page_width;
pub mod png;
mod r_script;
mod rows;
pub mod saved;
mod settings_card;
pub mod spreadsheet;
pub mod tables;
mod written;

pub use command::{SHELLS, command};
#[cfg(not(target_arch = "wasm32"))]
pub use file_names::drop_folders;
#[cfg(not(target_arch = "wasm32"))]
pub use flags::flags_for;
pub use methods::{methods, references};
pub use r_script::r_script;
pub use rows::{ROWS_FILE, rows};
pub use saved::SAVED_FILE;
pub use spreadsheet::SpreadsheetDialect;
pub use written::{WrittenReport, written_report};
