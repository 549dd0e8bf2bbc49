//! Tables and settings to a study, or the reason why not.

pub mod bundled;
pub mod checksum;
pub mod columns;
mod design;
pub mod doubt;
mod doubts;
pub mod file_store;
mod filter;
pub mod formula;
pub mod grouping;
pub mod inputs;
pub mod labels;
pub mod levels;
pub mod losses;
pub mod migration;
mod new_columns;
pub mod profile;
pub mod proposal;
pub mod read_file;
mod reference;
pub mod refusal;
pub mod sample;
pub mod steps;
pub mod units;
pub mod usage;
pub mod variables;
pub mod wording;
