//! What an analysis shows, as plain data: cards of plots, tables and controls. Its size is bounded by the
//! screen and not by the rows, so it crosses from the worker on every slider move.

mod card;
mod chart;
mod columns;
mod control;
mod screen;
mod style;
pub mod subscript;
mod table;

pub use card::{Card, Key, Topic};
pub use chart::{Axis, AxisRow, Chart, Layer, Mark, Point};
pub use columns::ColumnEntry;
pub use control::{Control, Fieldset, Input, Panel, Slider};
pub use screen::{GroupSummary, Report, WrittenReport};
pub use style::{Dash, Ink};
pub use table::{Cell, ResultTable};
