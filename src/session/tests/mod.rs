//! Sessions driven as the page drives them, against an engine whose reports each test chooses, or the real one.

mod arbitrary;
mod background;
#[cfg(not(target_arch = "wasm32"))]
mod choices;
mod edits;
mod files;
mod jobs;
mod keeping;
mod lessons;
mod links;
mod memory;
mod navigation;
mod page;
#[cfg(not(target_arch = "wasm32"))]
mod real_engine;
#[cfg(not(target_arch = "wasm32"))]
mod replacing;
mod unfinished;
