//! The response's whole distribution at given covariates: quantile curves, and the density at one point.

use crate::numeric::summary::grid;
use crate::report::{Axis, Card, Chart, Control, Dash, Ink, Input, Key, Layer, Topic};
use crate::results::analysis::Analysis;
use crate::results::conditional::{chosen_point, densities, quantile_curves};
use crate::results::marginals::PROBABILITIES;
use crate::settings::Field;
use crate::text::listed;
use crate::views::common::names::{
    axis, describe_point, group_keys, held_card, ink, response_name, value_slider,
};
use crate::views::common::plots::{opacity, rows_chart};

/// For each of `PROBABILITIES`.
const DASHES: [Dash; 5] = [Dash::Dotted, Dash::Dashed, Dash::Solid, Dash::Dashed, Dash::Dotted];
const DENSITY_POINTS: usize = 161;

pub fn quantiles_card(analysis: &Analysis) -> Card {
    let along = analysis.along();
    let chart = |group: usize| {
        let found = quantile_curves(analysis, group);
        let curve = |level: usize| {
            let ys: Vec<f64> = found.quantiles.iter().map(|at| at[level]).collect();
            let name = format!("{:.0}%", 100.0 * PROBABILITIES[level]);
            Layer::curve(name, ink(analysis, group), DASHES[level], &found.xs, &ys)
                .faded(&opacity(&found.support))
        };
        let chart = rows_chart(analysis, &[group], [along, analysis.response()])
            .titled(analysis.group_name(group))
            .upright("", Ink::Muted, Dash::Short, chosen_point(analysis))
            .with((0..PROBABILITIES.len()).map(curve));
        Chart { pick: Some(Field::Point), ..chart }
    };
    let title = format!("Quantiles of {} by {}", response_name(analysis), analysis.study().name(along));
    held_card(analysis, Topic::QuantileCurves, &title, &[along])
        .wide()
        .legend([
            Key::line("Median", Dash::Solid),
            Key::line("25% and 75%", Dash::Dashed),
            Key::line("5% and 95%", Dash::Dotted),
        ])
        .charts(analysis.groups().map(chart))
}

pub fn density_card(analysis: &Analysis) -> Card {
    let (along, x, across) = (analysis.along(), chosen_point(analysis), axis(analysis, analysis.response()));
    let ys = grid(across.range, DENSITY_POINTS);
    let found = densities(analysis, &ys);
    let curve = |group| {
        Layer::curve(
            analysis.group_name(group),
            ink(analysis, group),
            Dash::Solid,
            &ys,
            &found.heights[group],
        )
    };
    let chart = Chart::new(across, Axis::tight("Conditional density", [0.0, 1.25 * found.usual_peak]))
        .with(analysis.groups().map(curve));

    let name = analysis.study().name(along);
    let slider = value_slider(analysis, format!("Conditional density at {name}"), Field::Point, along, x);
    let title =
        format!("Density of {} given {}", response_name(analysis), describe_point(analysis, [(along, x)]));
    let far = listed(found.extrapolated.iter().map(|&group| analysis.group_name(group)));
    held_card(analysis, Topic::Conditional, &title, &[along])
        .controls([Control::new(name, Input::Slider(slider))])
        .legend(group_keys(analysis, analysis.groups()))
        .charts([chart])
        .hint("Click a plot of quantiles to move the point.")
        .note_if(!far.is_empty(), format!("This is an extrapolation for {far}, with no rows near."))
}
