//! The statistics, in the paper's notation: m groups of sizes n_l with the reference last, and n pooled rows
//! t_i. A fit gives each row a mass v_il in each group, and every estimate is a sum over those masses.
//!
//! Groups and variables are numbers here. The layers below put words to them.

pub mod error;
pub mod estimate;
pub mod fit;
pub mod resample;
pub mod study;
pub mod terms;
#[cfg(all(test, not(target_arch = "wasm32")))]
pub mod tests;
