//! Each variable's quantiles, by the model and from each group's own rows.

use crate::analysis::Analysis;
use crate::analysis::jobs::JobKind;
use crate::model::estimate::marginal::PROBABILITIES;
use crate::report::{Card, Cell, ResultTable, Topic};
use crate::results::crowds::hides_value;
use crate::results::marginal_intervals::intervals;
use crate::results::marginals::marginal;
use crate::text::{at_scale, interval};
use crate::views::common::jobs::{REPLICATE, account, offer_bootstrap};
use crate::views::common::names::{group_cell, title, value_cell};

pub fn card(analysis: &Analysis) -> Card {
    let result = intervals(analysis);
    let drawn = result.output().filter(|_| !result.stale);
    let mut table = ResultTable::new(["Variable", "Group", "Estimate", "5%", "25%", "Median", "75%", "95%"]);
    for variable in analysis.study().smoothed() {
        for (group, quantiles) in marginal(analysis, variable).quantiles.iter().enumerate() {
            let ends = drawn.map(|drawn| drawn.quantiles[variable][group]).unwrap_or_default();
            for (way, values, ends) in [
                ("Model", quantiles.model, ends.map(|both| both.pooled)),
                ("Empirical", quantiles.empirical, ends.map(|both| both.direct)),
            ] {
                let labels = [title(analysis, variable).into(), group_cell(analysis, group), way.into()];
                let cells = (0..PROBABILITIES.len())
                    .map(|level| cell(analysis, group, variable, values[level], ends[level]));
                table.row(labels.into_iter().chain(cells));
            }
        }
    }
    let mut card = Card::new(Topic::Quantiles, "Each group's quantiles").wide().table(table);
    let account = account(&result, REPLICATE).filter(|_| drawn.is_some());
    card.notes.extend(
        account.map(|account| {
            format!("In brackets are 95% CIs, where a group is large enough for one. {account}")
        }),
    );
    offer_bootstrap(analysis, card, &[JobKind::Marginals])
}

fn cell(analysis: &Analysis, group: usize, variable: usize, value: f64, ends: Option<[f64; 2]>) -> Cell {
    let is_hidden = |value: f64| hides_value(analysis, analysis.study().rows(group), variable, value);
    match ends.filter(|ends| !ends.iter().copied().any(is_hidden)) {
        _ if is_hidden(value) => Cell::withheld(),
        Some([low, high]) => {
            let scale = analysis.precision(variable);
            Cell::several(
                format!("{} ({})", at_scale(value, scale), interval([low, high], scale)),
                value,
                &[("low", low), ("high", high)],
            )
        }
        None => value_cell(analysis, variable, value),
    }
}
