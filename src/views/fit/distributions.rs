//! Ĝ and G̃ of one variable at a time.

use crate::analysis::Analysis;
use crate::report::{Axis, Card, Chart, Topic};
use crate::results::marginals::{BothWays, marginal};
use crate::views::common::line_names::LineNames;
use crate::views::common::names::axis;
use crate::views::common::plots::{both_ways_keys, both_ways_layers};

/// Each variable's distribution function in each group, by the model and empirically.
pub fn card(analysis: &Analysis) -> Card {
    let names = LineNames::meeting(analysis, analysis.groups());
    let chart = |variable| {
        let mut chart =
            Chart::new(axis(analysis, variable), Axis::around("Cumulative probability", [0.0, 1.0]));
        for (group, steps) in marginal(analysis, variable).steps.iter().enumerate() {
            let lines = BothWays { model: &steps.model[..], empirical: &steps.empirical };
            let [model, empirical] = both_ways_layers(analysis, group, lines);
            chart.layers.extend([names.on(model, group), empirical]);
        }
        chart
    };
    Card::new(Topic::Distribution, "Cumulative distributions, one variable at a time: Ĝ and G̃")
        .wide()
        .legend(names.keys().into_iter().chain(both_ways_keys()))
        .charts(analysis.study().smoothed().map(chart))
}
