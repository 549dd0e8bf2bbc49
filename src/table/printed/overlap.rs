//! Signs that a printed table's numbers do not count each subject once.

use super::crosstab::{Count, Crosstab, nearly_holds};
use crate::table::findings::quoted;
use crate::table::grid::Grid;

/// In percentage points. Shares are printed rounded, and some are cut short.
const ROUNDING: f64 = 1.0;

/// The first sign, as a sentence. The cases and controls are on the axis `status`.
pub fn evidence(grid: &Grid, table: &Crosstab, status: usize) -> Option<String> {
    let mut others = (0..=table.last_axis()).filter(|&axis| axis != status);
    wrong_share(grid, table, status)
        .or_else(|| shares_alone(table, status))
        .or_else(|| shared_group(table, status))
        .or_else(|| {
            others.find_map(|axis| stratum_of_shares(table, axis).or_else(|| two_blocks(table, axis)))
        })
}

fn total<'a>(table: &Crosstab<'a>, is_in: impl Fn(&Count<'a>) -> bool) -> u64 {
    table.counts.iter().filter(|count| is_in(count)).map(|count| count.subjects).sum()
}

/// A percentage may be of the count's group, of a line of the table through it, or of everyone.
fn wrong_share(grid: &Grid, table: &Crosstab, status: usize) -> Option<String> {
    let axes = 0..=table.last_axis();
    let share = |count: &Count, fixed: &[usize], of_all: bool| {
        // A row of unknowns has no percentage, and may be no part of the others'.
        let whole = total(table, |other| {
            (of_all || other.share.is_some())
                && fixed.iter().all(|&axis| other.labels[axis] == count.labels[axis])
        });
        100.0 * count.subjects as f64 / whole.max(1) as f64
    };
    let misfit = |fixed: &[usize]| {
        let [of_known, of_all] = [false, true].map(|of_all| {
            let is_off = |own: f64, count| (own - share(count, fixed, of_all)).abs() >= ROUNDING;
            table.counts.iter().find(|count| count.share.is_some_and(|own| is_off(own, count)))
        });
        of_known.and(of_all)
    };
    let mut lines = axes.clone().map(|along| Vec::from_iter(axes.clone().filter(|&axis| axis != along)));
    let count =
        misfit(&[status]).filter(|_| misfit(&[]).is_some() && lines.all(|fixed| misfit(&fixed).is_some()))?;
    Some(format!(
        "On {}, {} has {} in brackets, but is {:.0}% of the counts of {}.",
        grid.places(&[count.row]),
        count.subjects,
        count.share?,
        share(count, &[status], true),
        quoted(count.labels[status])
    ))
}

/// Bare numbers under a percent sign, or that add up to 100 where a heading states another total.
fn shares_alone(table: &Crosstab, status: usize) -> Option<String> {
    table.counts.iter().all(|count| count.share.is_none()).then_some(())?;
    if table.levels(table.last_axis()).iter().all(|heading| heading.contains("%)")) {
        return Some("The headings say that the numbers are percentages.".into());
    }
    let is_shares = |group: &&str| {
        let stated = group.split_once('=').is_some_and(|(_, size)| !size.trim().starts_with("100)"));
        stated && total(table, |count| count.labels[status] == *group).abs_diff(100) <= 2
    };
    let text = "Each group's numbers add up to 100, as percentages do.";
    table.levels(status).iter().all(is_shares).then(|| text.into())
}

/// A stratum whose numbers add up to 100 along every line, where another's do not.
fn stratum_of_shares(table: &Crosstab, axis: usize) -> Option<String> {
    (table.last_axis() > 1).then_some(())?;
    let is_shares = |level: &&str| {
        let own = || table.counts.iter().filter(|count| count.labels[axis] == *level);
        let line =
            |count: &Count, along| total(table, |other| other.labels_but(along) == count.labels_but(along));
        (0..=table.last_axis())
            .any(|along| along != axis && own().all(|count| line(count, along).abs_diff(100) <= 2))
    };
    let (shares, counts): (Vec<&str>, Vec<&str>) = table.levels(axis).into_iter().partition(is_shares);
    let level = shares.first().filter(|_| !counts.is_empty())?;
    Some(format!("The numbers of {} add up to 100, as percentages do.", quoted(level)))
}

/// Subtypes of a disease are each printed beside the same controls. The last of the axes is the exposure, whose
/// levels have equal numbers of controls if they are quantile groups.
fn shared_group(table: &Crosstab, status: usize) -> Option<String> {
    const FEWEST_SUBJECTS: u64 = 20;
    let mut strata = Vec::from_iter((0..=table.last_axis()).filter(|&axis| axis != status));
    strata.pop();
    for (axis, group) in
        strata.into_iter().flat_map(|axis| table.levels(status).into_iter().map(move |group| (axis, group)))
    {
        let counts = |level: &str| {
            let own = table
                .counts
                .iter()
                .filter(|count| count.labels[axis] == level && count.labels[status] == group);
            Vec::from_iter(own.map(|count| count.subjects))
        };
        let [.., first, second] = table.levels(axis)[..] else { continue };
        let own = counts(first);
        if own == counts(second)
            && own.iter().sum::<u64>() >= FEWEST_SUBJECTS
            && own.iter().any(|&count| count != own[0])
        {
            return Some(format!(
                "{} and {} have the same counts of {}.",
                quoted(first),
                quoted(second),
                quoted(group)
            ));
        }
    }
    None
}

/// Two variables, one after the other along an `axis`, each divide the same subjects.
fn two_blocks(table: &Crosstab, axis: usize) -> Option<String> {
    /// Among more levels than this, some two blocks are often close by chance.
    const MOST_NEARLY_EQUAL: usize = 6;
    let (levels, slices) = (table.levels(axis), table.slices(axis));
    // Numbered rows are the levels of one variable, or matched sets.
    levels.iter().find(|level| !level.contains(|letter: char| letter.is_ascii_digit()))?;
    // The totals before each level, and then after the last.
    let mut before = vec![vec![0; slices[0].len()]];
    for slice in &slices {
        before.push(slice.iter().zip(&before[before.len() - 1]).map(|(own, so_far)| own + so_far).collect());
    }
    let is_repeated = |&first: &usize| {
        let own = &before[first];
        before.iter().enumerate().skip(first + 2).any(|(end, totals)| {
            let next = Vec::from_iter(totals.iter().zip(own).map(|(both, own)| both - own));
            next == *own || end <= MOST_NEARLY_EQUAL && (nearly_holds(own, &next) || nearly_holds(&next, own))
        })
    };
    let second = (2..levels.len()).find(is_repeated)?;
    Some(format!(
        "The counts from {} on add up to the same totals as those before, or nearly.",
        quoted(levels[second])
    ))
}
