//! How alike the groups are in what the difference is adjusted for, before and after balancing.

use std::rc::Rc;

use crate::analysis::Analysis;
use crate::model::estimate::balance::StandardisedDifference;
use crate::model::estimate::pair::Pair;
use crate::numeric::summary::extent;
use crate::report::{Axis, AxisRow, Card, Cell, Chart, Dash, Ink, Key, Layer, Mark, ResultTable, Topic};
use crate::results::differences::{pairs, standardised_differences};
use crate::text::{count, fixed, listed};
use crate::views::common::names::{group_cell, ink, label, reference_name};
use crate::views::common::ratios::level_name;

/// Beyond this many standard deviations, a difference is usually called an imbalance.
const IMBALANCE: f64 = 0.1;

fn name(analysis: &Analysis, difference: &StandardisedDifference) -> String {
    let variable = difference.factor.variable;
    match difference.factor.level {
        Some(level) => format!("{}: {}", label(analysis, variable), level_name(analysis, variable, level)),
        None => label(analysis, variable).into(),
    }
}

/// None when there is nothing to balance.
pub fn card(analysis: &Analysis) -> Option<Card> {
    let (found, cases) = (standardised_differences(analysis), analysis.study().cases());
    found.first()?;
    let mut table = ResultTable::new(["Variable", "Group", "Before", "After, direct", "After, pooled"]);
    for (group, difference) in found.iter() {
        let group = if cases.len() > 1 { group_cell(analysis, *group) } else { Cell::default() };
        let numbers = [difference.before, difference.after.direct, difference.after.pooled];
        let numbers = numbers.map(|number| Cell::fixed(number, 2).strong(number.abs() > IMBALANCE));
        table.row([name(analysis, difference).into(), group].into_iter().chain(numbers));
    }
    let of_pair = |(group, pair): (usize, &Result<Rc<Pair>, _>)| {
        let members = pair.as_ref().ok()?.overlap.iter().zip([group, analysis.study().reference()]);
        Some(listed(members.map(|(overlap, group)| {
            format!("{} in {}", count(overlap.effective_rows.round() as usize), analysis.group_label(group))
        })))
    };
    let left = Vec::from_iter(pairs(&analysis.fitted).iter().enumerate().filter_map(of_pair)).join("; ");
    let card = Card::new(Topic::Balance, "Are the groups comparable?")
        .legend([Key::patch("Before balancing", Ink::Muted)].into_iter().chain(after_keys(analysis)))
        .charts([chart(analysis, &found)])
        .table(table.without_empty_columns())
        .note(format!(
            "These are standardised differences from {}, in bold if beyond {}. After balancing by overlap weights, the effective sample size is {left}.",
            reference_name(analysis),
            fixed(IMBALANCE, 1),
        ));
    Some(Card { wide: is_wide(analysis), ..card })
}

/// Whether the card is too big to share a row with the overall difference's.
pub fn is_wide(analysis: &Analysis) -> bool {
    const MOST_BESIDE_DIFFERENCE: usize = 4;
    analysis.study().cases().len() > 1 || standardised_differences(analysis).len() > MOST_BESIDE_DIFFERENCE
}

fn after_keys(analysis: &Analysis) -> Vec<Key> {
    match analysis.study().cases().len() {
        1 => vec![Key::patch("After", ink(analysis, 0))],
        _ => analysis
            .study()
            .cases()
            .map(|group| Key::patch(format!("After, {}", analysis.group_label(group)), ink(analysis, group)))
            .collect(),
    }
}

fn chart(analysis: &Analysis, found: &[(usize, StandardisedDifference)]) -> Chart {
    let cases = analysis.study().cases();
    let by_factor = Vec::from_iter(found.chunk_by(|(_, a), (_, b)| a.factor == b.factor));
    let row = |groups: &&[(usize, StandardisedDifference)]| AxisRow {
        label: name(analysis, &groups[0].1),
        note: String::new(),
    };
    let up = Axis::rows("Variable", by_factor.iter().map(row).collect());
    let markers = |group: usize, pick: fn(&StandardisedDifference) -> f64| {
        let marker = |(row, groups): (usize, &&[(usize, StandardisedDifference)])| {
            let (_, difference) = groups.iter().find(|(own, _)| *own == group)?;
            Some([pick(difference), up.row_at(row)])
        };
        Mark::Markers(by_factor.iter().enumerate().filter_map(marker).collect())
    };
    let values = found.iter().flat_map(|(_, difference)| [difference.before, difference.after.direct]);
    let across =
        Axis::around("Standardised difference", extent(values.chain([-2.0 * IMBALANCE, 2.0 * IMBALANCE])));
    let mut chart = Chart::new(across, up.clone()).upright("", Ink::Muted, Dash::Hairline, 0.0);
    for limit in [-IMBALANCE, IMBALANCE] {
        chart = chart.upright("", Ink::Muted, Dash::Short, limit);
    }
    for group in cases.clone() {
        let name = format!("{}: before", analysis.group_label(group));
        chart.layers.push(Layer::new(name, Ink::Muted, markers(group, |difference| difference.before)));
    }
    for group in cases {
        let name = format!("{}: after", analysis.group_label(group));
        chart.layers.push(Layer::new(
            name,
            ink(analysis, group),
            markers(group, |difference| difference.after.direct),
        ));
    }
    chart
}
