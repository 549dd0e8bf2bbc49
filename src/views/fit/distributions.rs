//! Ĝ and G̃ of one variable at a time.

use crate::report::{Axis, Card, Chart, Topic};
use crate::results::analysis::Analysis;
use crate::results::marginals::{BothWays, marginal};
use crate::views::common::names::axis;
use crate::views::common::plots::{both_ways_keys, both_ways_layers, keys_for_unlabelled, line_label};

pub fn card(analysis: &Analysis) -> Card {
    let chart = |variable| {
        let mut chart =
            Chart::new(axis(analysis, variable), Axis::around("Cumulative probability", [0.0, 1.0]));
        for (group, steps) in marginal(analysis, variable).steps.iter().enumerate() {
            chart.layers.extend(both_ways_layers(
                analysis,
                group,
                line_label(analysis, group, analysis.groups()),
                BothWays { model: &steps.model, empirical: &steps.empirical },
            ));
        }
        chart
    };
    Card::new(Topic::Distribution, "One variable at a time: Ĝ and G̃")
        .wide()
        .legend(keys_for_unlabelled(analysis, analysis.groups()).into_iter().chain(both_ways_keys()))
        .charts(analysis.study().smoothed().map(chart))
}
