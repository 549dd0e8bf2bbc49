//! Each variable's density, and contours for a pair.

use super::common::names::{ink, title};
use super::common::plots::{rows_chart, true_key};
use crate::report::{Axis, Card, Chart, Control, Dash, Ink, Key, Layer, Mark, Topic};
use crate::results::analysis::Analysis;
use crate::results::densities;
use crate::settings::Edit;

pub fn card(analysis: &Analysis, variable: usize) -> Card {
    let frame = densities::frame(analysis, variable);
    let xs = &frame.xs;
    let mut card =
        Card::new(Topic::Density, format!("Density of {}", analysis.study().name(variable))).wide();
    let mut charts = Vec::new();
    for group in analysis.groups() {
        let (found, ink) = (densities::marginal(analysis, group, variable), ink(analysis, group));
        let truth = densities::true_marginal(analysis, group, variable);
        card.approximate |= found.densities.approximate;
        let axis = Axis::tight(title(analysis, variable), [xs[0], xs[xs.len() - 1]]);
        let chart = Chart::new(axis, Axis::tight("Density", [0.0, 1.2 * frame.peak]))
            .titled(analysis.group_name(group))
            .with([
                Layer::new("Histogram", Ink::Muted, Mark::Bars(frame.histograms[group].clone())),
                Layer::new("95% band", ink, Mark::Band(found.band.clone())),
                Layer::curve("Single sample", ink, Dash::Dotted, xs, &found.densities.single),
                Layer::curve("Pooled ĝ", ink, Dash::Solid, xs, &found.densities.pooled),
            ]);
        charts
            .push(chart.with(truth.map(|truth| Layer::curve("True", Ink::Text, Dash::Hairline, xs, &truth))));
    }
    let keys = [
        Key::line("Pooled ĝ, with its 95% band", Dash::Solid),
        Key::line("Single sample", Dash::Dotted),
        Key::patch("Histogram", Ink::Muted),
    ];
    card.legend(keys.into_iter().chain(true_key(analysis))).charts(charts)
}

/// None with only one smoothed variable.
pub fn contours_card(analysis: &Analysis) -> Option<Card> {
    let study = analysis.study();
    let chosen = |axis: usize| {
        let named = study.variable_named(analysis.settings.view.contours[axis].as_ref()?);
        named.filter(|variable| study.smoothed().contains(variable))
    };
    let x = chosen(0).unwrap_or(analysis.along());
    let y = chosen(1).into_iter().chain(study.smoothed().rev()).find(|&y| y != x)?;
    let select = |label, axis, current| {
        let options = study.smoothed().filter(|&variable| axis == 0 || variable != x);
        Control::select(
            label,
            options.map(|v| (study.name(v), v == current, Edit::Contour(axis, study.name(v).into()))),
        )
    };
    let mut card =
        Card::new(Topic::Contours, format!("Joint density of {} and {}", study.name(x), study.name(y)))
            .wide()
            .controls([select("Across", 0, x), select("Up", 1, y)])
            .legend(analysis.settings.data.simulation.map(|_| Key::patch("True", Ink::Muted)));
    let mut charts = Vec::new();
    for group in analysis.groups() {
        let chart = rows_chart(analysis, &[group], [x, y]).titled(analysis.group_name(group));
        let truth = densities::true_contours(analysis, group, x, chart.window());
        let pooled = densities::contours(analysis, group, [x, y], chart.window());
        card.approximate |= pooled.approximate;
        let chart =
            chart.with(truth.map(|truth| Layer::new("True", Ink::Muted, Mark::Segments(truth.segments))));
        charts.push(chart.with([Layer::new(
            "Pooled ĝ",
            ink(analysis, group),
            Mark::Segments(pooled.segments.clone()),
        )]));
    }
    Some(
        card.charts(charts)
            .note("Contours of the pooled ĝ enclose 25, 50, 75 and 90% of its mass within the plot."),
    )
}
