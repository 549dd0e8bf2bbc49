//! Every number that is shown or exported, typed and cached.
//!
//! An [`analysis::Analysis`] is a fitted model under the current settings. Each file here has plain functions
//! from it to one kind of result. Work too long to wait for is a [`jobs::Job`].

pub mod analysis;
pub mod backlog;
pub mod bandwidths;
pub mod bases;
#[cfg(feature = "worker")]
pub mod benchmark;
pub mod conditional;
pub mod contrasts;
pub mod criterion;
pub mod crowds;
pub mod curves;
pub mod densities;
pub mod engine;
pub mod fitted;
pub mod frames;
pub mod gap_curves;
pub mod gaps;
pub mod goodness;
pub mod held_out;
pub mod jobs;
pub mod lab;
pub mod labels;
pub mod lessons;
pub mod marginals;
pub mod model_warnings;
pub mod odds_ratios;
pub mod paper;
pub mod predictions;
pub mod probabilities;
pub mod row;
pub mod scatter;
pub mod schedule;
mod search;
pub mod surface;
pub mod table_one;
#[cfg(not(target_arch = "wasm32"))]
pub mod threads;
pub mod tilt;
pub mod warnings;
