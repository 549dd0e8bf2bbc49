//! Made-up studies whose truth is known, and experiments that repeat them.

mod confounded;
pub mod experiment;
mod growth;
mod population;
pub mod scenario;
#[cfg(all(test, not(target_arch = "wasm32")))]
pub mod tests;
