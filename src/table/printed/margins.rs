//! The totals of a printed table. They are known by their sums, since their labels may be in any language.

use super::crosstab::{Count, Crosstab};
use crate::table::layout::is_total;

/// What was taken out of a table, or may have to be.
#[derive(Default)]
pub struct Margins {
    /// Whether it had a row of totals.
    pub has_rows: bool,
    pub has_columns: bool,
    /// The grid's row of a total that is not the sum of its counts, with that total and that sum.
    pub mistake: Option<(usize, u64, u64)>,
    /// An axis and a level that sums the others up, though its label does not say so.
    pub doubtful: Option<(usize, String)>,
}

fn is_open(label: &str) -> bool {
    label.is_empty() || is_total(label) || label.split(' ').next().is_some_and(is_total)
}

/// The sum of the `counts` that have a `total`'s labels, on the axes where it has one and but for the axis `across`.
fn sum_for<'a>(total: &Count, across: Option<usize>, counts: impl Iterator<Item = &'a Count<'a>>) -> u64 {
    let agrees = |count: &&Count| {
        let mut labels = total.labels.iter().zip(&count.labels).enumerate();
        labels.all(|(axis, (own, other))| Some(axis) == across || is_open(own) || own == other)
    };
    counts.filter(agrees).map(|count| count.subjects).sum()
}

/// Takes out the totals that are certain. None if a row without a label is no total, and so a missing value.
pub fn take_out(table: &mut Crosstab) -> Option<Margins> {
    let last_axis = table.last_axis();
    let totals =
        Vec::from_iter(table.counts.extract_if(.., |count| count.labels.iter().any(|label| is_open(label))));
    let mut margins = Margins {
        has_rows: totals.iter().any(|total| {
            !is_open(total.labels[last_axis]) || total.labels[..last_axis].iter().any(|label| is_open(label))
        }),
        has_columns: totals.iter().any(|total| is_open(total.labels[last_axis])),
        ..Margins::default()
    };
    for total in &totals {
        let sum = sum_for(total, None, table.counts.iter());
        if sum != total.subjects {
            total.labels.iter().find(|label| !label.is_empty() && is_open(label))?;
            margins.mistake.get_or_insert((total.row, total.subjects, sum));
        }
    }
    // Beside cases and controls, a third level that adds them up can be nothing else.
    let status = table.status_axis();
    for axis in (0..=last_axis).rev() {
        let Some(level) = summing_level(table, axis) else { continue };
        if Some(axis) == status {
            leave_out(table, axis, &level);
            *if axis == last_axis { &mut margins.has_columns } else { &mut margins.has_rows } = true;
        } else {
            margins.doubtful = Some((axis, level));
        }
    }
    Some(margins)
}

pub fn leave_out(table: &mut Crosstab, axis: usize, level: &str) {
    table.counts.retain(|count| count.labels[axis] != level);
}

/// The first or last of three or more levels, if each of its counts is the sum of the others'.
fn summing_level(table: &Crosstab, axis: usize) -> Option<String> {
    let levels = Some(table.levels(axis)).filter(|levels| levels.len() > 2)?;
    let sums_up = |level: &&str| {
        let others = || table.counts.iter().filter(|count| count.labels[axis] != *level);
        let mut own = table.counts.iter().filter(|count| count.labels[axis] == *level);
        own.all(|count| count.subjects == sum_for(count, Some(axis), others()))
    };
    [levels[levels.len() - 1], levels[0]].into_iter().find(sums_up).map(str::to_owned)
}
