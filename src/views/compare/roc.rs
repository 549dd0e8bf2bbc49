//! The ROC curve of each group against the reference, and the area under it.

use crate::analysis::Analysis;
use crate::report::{Axis, Card, Cell, Chart, Layer, ResultTable, Topic};
use crate::results::marginals::{BothWays, roc};
use crate::views::common::line_names::LineNames;
use crate::views::common::names::{group_cell, reference_name};
use crate::views::common::plots::{both_ways_keys, both_ways_layers};

pub fn card(analysis: &Analysis) -> Card {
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
