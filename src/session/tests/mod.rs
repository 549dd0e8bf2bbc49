//! Sessions driven as the page drives them, against an engine whose reports each test chooses.

mod background;
mod edits;
mod files;
mod jobs;
mod lessons;
mod links;
mod memory;
mod navigation;
mod page;
mod unfinished;
