//! The response's whole distribution at given covariates: quantile curves, and the density at one point.

use crate::analysis::Analysis;
use crate::analysis::SlowResult;
use crate::numeric::summary::grid;
use crate::report::{Axis, Card, Chart, Control, Dash, Ink, Input, Layer, Topic};
use crate::results::conditional::{chosen_point, densities, quantile_curves};
use crate::results::marginals::PROBABILITIES;
use crate::settings::Field;
use crate::text::listed;
use crate::views::common::line_names::LineNames;
use crate::views::common::names::{axis, describe_point, held_card, ink, label, response_name, value_slider};
use crate::views::common::plots::{add_near_rows, opacity};

/// For each of `PROBABILITIES`.
const DASHES: [Dash; 5] = [Dash::Dotted, Dash::Dashed, Dash::Solid, Dash::Dashed, Dash::Dotted];
const DENSITY_POINTS: usize = 161;

/// The quantile curves, and the density at a point.
pub fn cards(analysis: &Analysis) -> [Card; 2] {
    let (is_awaited, drawn) = (analysis.awaits(SlowResult::Quantiles), analysis.drawn());
    [quantiles_card(&drawn, is_awaited), density_card(&drawn)]
}

/// The response's quantiles along a covariate, a chart for each group.
fn quantiles_card(analysis: &Analysis, is_awaited: bool) -> Card {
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
        let chart = chart
            .titled(analysis.group_label(group))
            .upright("", Ink::Muted, Dash::Short, chosen_point(analysis))
            .with((0..PROBABILITIES.len()).map(curve));
        Chart { pick: Some(Field::Point), ..chart }
    };
    let title = format!("Quantiles of {} by {}", response_name(analysis), label(analysis, along));
    let card = held_card(analysis, Topic::QuantileCurves, &title, &[along]).wide();
    if is_awaited { card.pending() } else { card.charts(analysis.groups().map(chart)) }
}

/// Each group's density of the response at one point of the covariates.
fn density_card(analysis: &Analysis) -> Card {
    let (along, x, across) = (analysis.along(), chosen_point(analysis), axis(analysis, analysis.response()));
    let ys = grid(across.range, DENSITY_POINTS);
    let found = densities(analysis, &ys);
    let curve = |group| {
        Layer::curve(
            analysis.group_label(group),
            ink(analysis, group),
            Dash::Solid,
            &ys,
            &found.heights[group],
        )
    };
    let names = LineNames::meeting(analysis, analysis.groups());
    let chart = Chart::new(across, Axis::tight("Conditional density", [0.0, 1.25 * found.usual_peak]))
        .with(analysis.groups().map(|group| names.on(curve(group), group)));

    let name = label(analysis, along);
    let slider = value_slider(analysis, format!("Conditional density at {name}"), Field::Point, along, x);
    let title =
        format!("Density of {} given {}", response_name(analysis), describe_point(analysis, [(along, x)]));
    let far = listed(found.extrapolated.iter().map(|&group| analysis.group_label(group)));
    held_card(analysis, Topic::Conditional, &title, &[along])
        .controls([Control::new(name, Input::Slider(slider))])
        .legend(names.keys())
        .charts([chart])
        .hint("Click a plot of quantiles to move the point.")
        .note_if(!far.is_empty(), format!("This is an extrapolation for {far}, with no rows near."))
}
