//! The dialogs for exporting the analysis, or one card of it.

mod analysis;
mod card;
mod fields;
mod figure;

pub use analysis::analysis;
pub use card::card;
