//! The groups along one variable or score: quantiles, and the ROC curve.

use crate::report::{Axis, Card, Cell, Chart, Layer, ResultTable, Topic};
use crate::results::analysis::Analysis;
use crate::results::crowds::hides_value;
use crate::results::marginals::{BothWays, marginal, roc};
use crate::views::common::line_names::LineNames;
use crate::views::common::names::{group_cell, reference_name, title, value_cell};
use crate::views::common::plots::{both_ways_keys, both_ways_layers};

/// The table of each variable's quantiles, by the model and from each group's own rows.
pub fn quantiles_card(analysis: &Analysis) -> Card {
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

/// The ROC curve of each group against the reference, and the area under it.
pub fn roc_card(analysis: &Analysis) -> Card {
    let mut chart =
        Chart::new(Axis::around("1 − specificity", [0.0, 1.0]), Axis::around("Sensitivity", [0.0, 1.0]));
    chart.layers.push(Layer::guide([0.0; 2], [1.0; 2]));
    chart.square = true;
    let names = LineNames::meeting(analysis, analysis.study().cases());
    let mut table = ResultTable::new(["Group", "Area, model", "Area, empirical"]);
    for group in analysis.study().cases() {
        let roc = roc(analysis, group);
        let lines = BothWays { model: &roc.model.curve[..], empirical: &roc.empirical.curve };
        let [model, empirical] = both_ways_layers(analysis, group, lines);
        chart.layers.extend([names.on(model, group), empirical]);
        table.row([
            group_cell(analysis, group),
            Cell::fixed(roc.model.area, 3),
            Cell::fixed(roc.empirical.area, 3),
        ]);
    }
    Card::new(Topic::Roc, format!("How well the model tells a group from {}: ROC", reference_name(analysis)))
        .legend(names.keys().into_iter().chain(both_ways_keys()))
        .charts([chart])
        .table(table)
        .note("Both areas come from the rows that fitted the ratio, so they flatter it a little.")
}
