//! The response's quantiles along a covariate, as on a growth chart.

use crate::analysis::{Analysis, SlowResult};
use crate::model::estimate::marginal::PROBABILITIES;
use crate::report::{Card, Chart, Dash, Layer, Topic};
use crate::results::conditional::quantile_curves;
use crate::views::common::names::{axis, held_card, ink, label, response_name};
use crate::views::common::plots::{add_near_rows, opacity};

/// For each of `PROBABILITIES`.
const DASHES: [Dash; 5] = [Dash::Dotted, Dash::Dashed, Dash::Solid, Dash::Dashed, Dash::Dotted];

/// A chart for each group.
pub fn card(analysis: &Analysis) -> Card {
    let (is_awaited, analysis) = (analysis.awaits(SlowResult::Quantiles), &analysis.drawn());
    let along = analysis.along();
    let chart = |group: usize| {
        let found = quantile_curves(analysis, group).now();
        let curve = |level: usize| {
            let ys: Vec<f64> = found.quantiles.iter().map(|at| at[level]).collect();
            let name = format!("{:.0}%", 100.0 * PROBABILITIES[level]);
            Layer::curve(&name, ink(analysis, group), DASHES[level], &found.xs, &ys)
                .labelled(name)
                .faded(&opacity(&found.support))
        };
        let mut chart = Chart::new(axis(analysis, along), axis(analysis, analysis.response()));
        add_near_rows(analysis, &mut chart, group);
        chart.titled(analysis.group_label(group)).with((0..PROBABILITIES.len()).map(curve))
    };
    let title = format!("Quantiles of {} by {}", response_name(analysis), label(analysis, along));
    let card = held_card(analysis, Topic::QuantileCurves, &title, &[along]).wide();
    if is_awaited { card.pending() } else { card.charts(analysis.groups().map(chart)) }
}
