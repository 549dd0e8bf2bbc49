//! Made-up studies whose truth is known, and experiments that repeat them.

pub mod experiment;
pub mod scenario;
#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests;
