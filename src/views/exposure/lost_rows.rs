//! Those who were left out for a missing value, beside those who were used.

use crate::analysis::Analysis;
use crate::model::estimate::describe::{ByGroup, Summary};
use crate::report::{Cell, ResultTable};
use crate::results::crowds::FEWEST_SUBJECTS;
use crate::results::exposure::alternatives::subjects;
use crate::results::exposure::lost_rows::{LostAndUsed, lost_and_used};
use crate::text::{at_scale, count};
use crate::views::common::names::title;
use crate::views::common::summaries::share_cell;

/// None when no row is lost.
pub fn table(analysis: &Analysis) -> Option<ResultTable> {
    let compared = lost_and_used(analysis);
    let sizes = [("Left out", compared.first()?.lost), ("Used", subjects(analysis))];
    let [lost, used] = sizes.map(|(name, size)| format!("{name} (n = {})", count(size)));
    let mut table = ResultTable::new(["Variable", "Statistic", &lost, &used, "Standardised difference"]);
    // The values of so few would be theirs alone.
    let is_shown = |own: &&LostAndUsed| {
        !analysis.hides_individuals || own.variable.is_none() || own.lost as f64 >= FEWEST_SUBJECTS
    };
    for own in compared.iter().filter(is_shown) {
        let name = own.variable.map_or("Case status".into(), |variable| title(analysis, variable));
        let mut difference =
            own.summary.differences[0].filter(|_| own.lost > 1).map(|found| Cell::fixed(found, 2));
        for row in rows(analysis, own) {
            table.row([(&name).into()].into_iter().chain(row).chain(difference.take()));
        }
    }
    table.note = "Each variable is described where it is known, without any sampling weights. If the two columns differ, the complete cases may not be representative.".into();
    if analysis.study().is_matched() {
        table.note += " Those left out include anyone whose matched set lost its case or all its controls.";
    }
    Some(table.titled("Those left out for a missing value, and those used"))
}

fn rows(analysis: &Analysis, own: &LostAndUsed) -> Vec<[Cell; 3]> {
    match (&own.summary.groups, own.variable) {
        (ByGroup::Category(sides), _) => {
            let name = |level: usize| {
                own.variable.map_or_else(|| analysis.group_label(level), |_| own.levels[level].clone())
            };
            let row = |level| [name(level).into(), share_cell(sides[0][level]), share_cell(sides[1][level])];
            (0..own.levels.len()).map(row).collect()
        }
        (ByGroup::Measurement(sides), variable) => {
            let scale = variable.map_or(0.0, |variable| analysis.precision(variable));
            let mean = |side: Summary| Cell::shown_as(side.mean, at_scale(side.mean, scale));
            vec![["mean".into(), mean(sides[0]), mean(sides[1])]]
        }
    }
}
