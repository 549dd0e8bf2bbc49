//! What can happen to a `Session`. Calls run one way: `reports` to `jobs`; `files`, `keeping` and `lessons` to
//! `navigation`; any of those to `changes`, and all to `release`.

mod changes;
mod files;
pub mod jobs;
mod keeping;
mod lessons;
mod navigation;
mod release;
mod reports;
