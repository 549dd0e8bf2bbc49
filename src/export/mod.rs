//! Results as files and text for use elsewhere. Users' names stay text in every one of them.

mod command;
pub mod html;
pub mod json;
mod json_gaps;
mod json_study;
mod methods;
mod r_script;
mod rows;
pub mod saved;
pub mod tables;
mod written;

pub use command::{command, flags_for};
pub use r_script::r_script;
pub use rows::{ROWS_FILE, rows};
pub use saved::SAVED_FILE;
pub use written::written_report;
