//! The totals of a printed table. They are known by their sums, since their labels may be in any language.

use super::crosstab::{Count, Crosstab, nearly_holds};
use crate::table::layout::is_total;

/// What was taken out of a table, or may have to be.
#[derive(Default)]
pub struct Margins {
    /// Whether it had a row of totals.
    pub has_rows: bool,
    pub has_columns: bool,
    pub mistake: Option<Mistake>,
    /// An axis and a level that sums the others up, though its label does not say so.
    pub doubtful: Option<(usize, String)>,
}

/// A total that is not the sum of its counts.
pub struct Mistake {
    /// The grid's.
    pub row: usize,
    pub total: u64,
    pub sum: u64,
    /// Its label, if that could be a level's too.
    pub level: Option<String>,
}

/// With more levels than this, one can be the sum of its neighbours by chance.
const MOST_WITH_SUBTOTALS: usize = 10;

/// "Total subjects" and "Total hysterectomy" both do.
fn opens_as_total(label: &str) -> bool {
    label.split_once(' ').is_some_and(|(first, _)| is_total(first)) && !is_total(label)
}

/// The sum of the `counts` that have a `total`'s labels, but for the axes that it sums `across`.
fn sum_for<'a>(
    total: &Count,
    across: impl Fn(usize) -> bool,
    counts: impl Iterator<Item = &'a Count<'a>>,
) -> u64 {
    let agrees = |count: &&Count| {
        let mut labels = total.labels.iter().zip(&count.labels).enumerate();
        labels.all(|(axis, (own, other))| across(axis) || own == other)
    };
    counts.filter(agrees).map(|count| count.subjects).sum()
}

/// Takes out the totals that are certain. None if a row without a label is no total, and so a missing value.
/// If the user `keeps` what is in doubt, a label that only opens as a total is a level.
pub fn take_out(table: &mut Crosstab, keeps: bool) -> Option<Margins> {
    let is_open = |label: &str| label.is_empty() || is_total(label) || !keeps && opens_as_total(label);
    let last_axis = table.last_axis();
    let mut totals =
        Vec::from_iter(table.counts.extract_if(.., |count| count.labels.iter().any(|label| is_open(label))));
    let mut margins = Margins {
        has_rows: totals.iter().any(|total| {
            !is_open(total.labels[last_axis]) || total.labels[..last_axis].iter().any(|label| is_open(label))
        }),
        has_columns: totals.iter().any(|total| is_open(total.labels[last_axis])),
        ..Margins::default()
    };
    // Beside cases and controls, a third level that adds them up can be nothing else.
    let status = table.status_axis();
    for axis in (0..=last_axis).rev() {
        let nearly = || nearly_summing_level(table, axis).filter(|_| Some(axis) != status);
        let Some(level) = summing_level(table, axis).or_else(nearly) else { continue };
        if Some(axis) == status {
            leave_out(table, axis, &level);
            totals.retain(|total| total.labels[axis] != level);
            *if axis == last_axis { &mut margins.has_columns } else { &mut margins.has_rows } = true;
        } else {
            margins.doubtful = Some((axis, level));
        }
    }
    for total in &totals {
        let across = |axis: usize| is_open(total.labels[axis]);
        let is_certain = |count: &&Count| {
            margins.doubtful.as_ref().is_none_or(|(axis, level)| count.labels[*axis] != level)
        };
        let sum = sum_for(total, across, table.counts.iter());
        if ![sum, sum_for(total, across, table.counts.iter().filter(is_certain))].contains(&total.subjects) {
            let label = total.labels.iter().find(|label| !label.is_empty() && is_open(label))?;
            let level = opens_as_total(label).then(|| label.to_string());
            margins.mistake.get_or_insert(Mistake { row: total.row, total: total.subjects, sum, level });
        }
    }
    Some(margins)
}

pub fn leave_out(table: &mut Crosstab, axis: usize, level: &str) {
    table.counts.retain(|count| count.labels[axis] != level);
}

/// A level whose counts are the sums of those of two or more levels beside it, as "Ever" is of "Former" and "Current".
fn summing_level(table: &Crosstab, axis: usize) -> Option<String> {
    let levels = table.levels(axis);
    let sums_up = |level: &str, parts: &[&str]| {
        let parts = || table.counts.iter().filter(|count| parts.contains(&count.labels[axis]));
        let mut own = table.counts.iter().filter(|count| count.labels[axis] == level);
        own.all(|count| count.subjects == sum_for(count, |own| own == axis, parts()))
    };
    let count = levels.len();
    let mut lengths = (2..count).rev().filter(|&length| length == count - 1 || count <= MOST_WITH_SUBTOTALS);
    let found = lengths.find_map(|length| {
        levels.windows(length + 1).find_map(|run| {
            let ends = [(run[length], &run[..length]), (run[0], &run[1..])];
            ends.into_iter().find(|(level, parts)| sums_up(level, parts))
        })
    });
    found.map(|(level, _)| level.to_owned())
}

/// A stratum that holds all the others and a few subjects more, as "Overall" does when the sex of some is unknown.
fn nearly_summing_level(table: &Crosstab, axis: usize) -> Option<String> {
    let slices = table.slices(axis);
    let holds_others = |own: &Vec<u64>| {
        let others = |cell: usize| slices.iter().map(|slice| slice[cell]).sum::<u64>() - own[cell];
        nearly_holds(own, &Vec::from_iter((0..own.len()).map(others)))
    };
    let level = slices.iter().position(holds_others).filter(|_| slices.len() > 2)?;
    Some(table.levels(axis)[level].to_owned())
}
