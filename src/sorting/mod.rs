//! Short sorted lists and maps, in place of those of the standard library, which keeps the download small.

mod arrange;
mod map;

pub use arrange::Arrange;
pub use map::SortedMap;
