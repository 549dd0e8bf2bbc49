//! Each variable's quantiles, by the model and from each group's own rows.

use crate::analysis::Analysis;
use crate::report::{Card, Cell, ResultTable, Topic};
use crate::results::crowds::hides_value;
use crate::results::marginals::marginal;
use crate::views::common::names::{group_cell, title, value_cell};

pub fn card(analysis: &Analysis) -> Card {
    let mut table = ResultTable::new(["Variable", "Group", "Estimate", "5%", "25%", "Median", "75%", "95%"]);
    for variable in analysis.study().smoothed() {
        for (group, quantiles) in marginal(analysis, variable).quantiles.iter().enumerate() {
            for (way, values) in [("Model", quantiles.model), ("Empirical", quantiles.empirical)] {
                let labels = [title(analysis, variable).into(), group_cell(analysis, group), way.into()];
                let cell = |value| match hides_value(analysis, analysis.study().rows(group), variable, value)
                {
                    true => Cell::withheld(),
                    false => value_cell(analysis, variable, value),
                };
                table.row(labels.into_iter().chain(values.map(cell)));
            }
        }
    }
    Card::new(Topic::Quantiles, "Each group's quantiles").wide().table(table)
}
