//! The first tab. Most of its cards are brief forms of those on other tabs.

mod basis;
mod odds;
mod phrases;
pub mod summary;
mod trust;
