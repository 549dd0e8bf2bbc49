//! Signs that a printed table's numbers do not count each subject once.

use super::crosstab::{Count, Crosstab};
use crate::table::findings::quoted;
use crate::table::grid::Grid;

/// In percentage points. Shares are printed rounded, and some are cut short.
const ROUNDING: f64 = 1.0;

/// The first sign, as a sentence. The cases and controls are on the axis `status`.
pub fn evidence(grid: &Grid, table: &Crosstab, status: usize) -> Option<String> {
    wrong_share(grid, table, status)
        .or_else(|| shares_alone(table, status))
        .or_else(|| two_blocks(table, status))
}

fn total<'a>(table: &Crosstab<'a>, is_in: impl Fn(&Count<'a>) -> bool) -> u64 {
    table.counts.iter().filter(|count| is_in(count)).map(|count| count.subjects).sum()
}

/// A percentage may be of the count's group, of a line of the table through it, or of everyone.
fn wrong_share(grid: &Grid, table: &Crosstab, status: usize) -> Option<String> {
    let axes = 0..=table.last_axis();
    let share = |count: &Count, fixed: &[usize]| {
        let whole = total(table, |other| fixed.iter().all(|&axis| other.labels[axis] == count.labels[axis]));
        100.0 * count.subjects as f64 / whole.max(1) as f64
    };
    let misfit = |fixed: &[usize]| {
        let is_off =
            |count: &&Count| count.share.is_some_and(|own| (own - share(count, fixed)).abs() >= ROUNDING);
        table.counts.iter().find(is_off)
    };
    let mut lines = axes.clone().map(|along| Vec::from_iter(axes.clone().filter(|&axis| axis != along)));
    let count =
        misfit(&[status]).filter(|_| misfit(&[]).is_some() && lines.all(|fixed| misfit(&fixed).is_some()))?;
    Some(format!(
        "On {}, {} has {} in brackets, but is {:.0}% of the counts of {}.",
        grid.places(&[count.row]),
        count.subjects,
        count.share?,
        share(count, &[status]),
        quoted(count.labels[status])
    ))
}

fn shares_alone(table: &Crosstab, status: usize) -> Option<String> {
    let is_shares = |group: &&str| {
        group.contains('%') && total(table, |count| count.labels[status] == *group).abs_diff(100) <= 2
    };
    let is_bare = table.counts.iter().all(|count| count.share.is_none());
    (is_bare && table.levels(status).iter().all(is_shares))
        .then(|| "Each group's numbers add up to 100, as percentages do.".into())
}

/// Two variables, one below the other, each divide the same subjects.
fn two_blocks(table: &Crosstab, status: usize) -> Option<String> {
    (table.last_axis() == 1).then_some(())?;
    let (levels, groups) = (table.levels(1 - status), table.levels(status));
    let totals = |block: &[&str]| {
        let of = |group: &&str| {
            total(table, |count| count.labels[status] == *group && block.contains(&count.labels[1 - status]))
        };
        Vec::from_iter(groups.iter().map(of))
    };
    let is_repeated = |&first: &usize| {
        (first + 2..=levels.len()).any(|end| totals(&levels[..first]) == totals(&levels[first..end]))
    };
    let second = (2..levels.len()).find(is_repeated)?;
    Some(format!("The counts from {} on add up to the same totals as those before.", quoted(levels[second])))
}
