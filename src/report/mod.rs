//! What an analysis shows, as plain data: cards of plots, tables and controls. Its size is bounded by the
//! screen and not by the rows, so it crosses from the worker on every slider move.

pub mod accents;
mod card;
mod card_place;
mod chart;
mod columns;
mod control;
mod digits;
pub mod folding;
mod packed;
mod pointing;
pub mod records;
pub mod scene;
mod screen;
pub mod slide;
mod style;
pub mod subscript;
mod table;

pub use card::{Card, Key, Topic};
pub use card_place::CardPlace;
pub use chart::{Axis, AxisRow, Chart, LabelPlace, Layer, Mark, Point};
pub use columns::ColumnEntry;
pub use control::{Control, Fieldset, Input, Panel, Slider};
pub use digits::even_columns;
pub use pointing::{KernelPlace, KernelWindow, RowDetails};
pub use screen::{GroupSummary, Report};
pub use style::{Dash, Ink};
pub use table::{Cell, ResultTable};
