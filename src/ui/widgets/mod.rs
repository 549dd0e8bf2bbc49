//! The parts that screens are made of.

pub mod basics;
pub mod card;
mod cells;
mod chart;
mod columns;
pub mod control;
pub mod files;
mod in_step;
pub mod list;
mod overlay;
mod pointing;
mod records;
pub mod report_part;
pub mod resizing;
pub mod sheet;
mod slider;
mod touch;
