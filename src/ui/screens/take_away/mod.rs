//! The dialogs for exporting the analysis, or one card of it.

mod analysis;
mod card;
mod embed;
mod fields;
mod figure;
mod hand_out;

pub use analysis::analysis;
pub use card::card;
pub use embed::embed;
pub use hand_out::hand_out;
