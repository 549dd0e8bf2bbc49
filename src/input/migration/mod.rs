//! Saved formats 1 and 2 did not record their guesses. Once their files are here, those guesses are written in as
//! answers, so that the analysis keeps its numbers and the user can see why.

pub mod conditions;
mod format_1;
mod readings;
mod run;

pub use run::{MIGRATION_REMARK, Migrated, migrated};
