//! Following one part of the report.

use leptos::prelude::*;

use crate::report::Report;
use crate::ui::state::app;

/// What `pick` takes from the current report. Its readers wake only when that changes.
pub fn part<T: PartialEq + Send + Sync + 'static>(pick: fn(&Report) -> T) -> Memo<T> {
    Memo::new(move |_| app().report.with(|report| pick(report)))
}
