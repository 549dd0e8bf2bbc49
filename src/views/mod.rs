//! Results to cards: a folder for each tab. A view is a plain function, and computes no statistic.

mod common;
mod compare;
mod curves;
mod data;
mod exposure;
mod fit;
mod groups;
mod lessons;
mod model;
mod overview;
mod panels;
mod repeat;
mod row;
mod screen;
mod tabs;
#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests;

pub use common::ratios::{among_text, change_text};
pub use curves::predictions::all_predictions;
pub use exposure::alternatives::alternative_name;
pub use lessons::{OPENING_BETA, opening_picture};
pub use overview::summary::summary_card;
#[cfg(not(target_arch = "wasm32"))]
pub use repeat::paper::paper_cards;
pub use row::row_details;
#[cfg(any(fuzzing, feature = "worker", all(test, not(target_arch = "wasm32"))))]
pub use screen::report;
pub use screen::{report_so_far, warnings};
#[cfg(not(target_arch = "wasm32"))]
pub use tabs::essentials;
pub use tabs::{cards, tabs};
