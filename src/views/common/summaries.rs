//! A group's mean, or its count at a level, in one cell.

use crate::analysis::Analysis;
use crate::model::estimate::describe::{LevelShare, Summary};
use crate::report::Cell;
use crate::results::crowds::hides_group;
use crate::text::{at_scale, count, fixed};

/// "54.2 (12.1)"
pub fn mean_cell(analysis: &Analysis, measurement: usize, group: usize, summary: Summary) -> Cell {
    if hides_group(analysis, group) {
        return Cell::withheld();
    }
    let [mean, deviation] =
        [summary.mean, summary.deviation].map(|value| at_scale(value, analysis.precision(measurement)));
    Cell::several(format!("{mean} ({deviation})"), summary.mean, &[("SD", summary.deviation)])
}

/// "396 (17.6%)"
pub fn share_cell(level: LevelShare) -> Cell {
    let text = format!("{} ({}%)", count(level.count.round() as usize), fixed(100.0 * level.share, 1));
    Cell::several(text, level.count.round(), &[("%", 100.0 * level.share)])
}
