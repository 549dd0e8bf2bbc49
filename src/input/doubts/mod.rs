//! Finds the doubts about what the analysis uses. One reading that is sensible is simply taken, and raises none.

mod copies;
mod design;
mod exposure;
mod groups;
mod kinds;
mod of_files;
mod open;
mod repeats;
mod response;
mod scales;
mod scope;
mod unshared;

pub use open::open;
pub use scope::DoubtScope;
