//! Each variable's density, and contours for a pair.

use crate::analysis::Analysis;
use crate::report::{Axis, Card, Chart, Control, Dash, Ink, KernelPlace, Key, Layer, Mark, Topic};
use crate::results::densities;
use crate::settings::Edit;
use crate::views::common::kernels::kernel_window;
use crate::views::common::names::{axis, ink, label, title};
use crate::views::common::plots::{add_rows, true_key};

/// One variable's density, a chart for each group.
pub fn card(analysis: &Analysis, variable: usize) -> Card {
    let frame = densities::frame(analysis, variable);
    let xs = &frame.xs;
    let mut card = Card::new(Topic::Density, format!("Density of {}", label(analysis, variable))).wide();
    let mut charts = Vec::new();
    for group in analysis.groups() {
        let (found, ink) = (densities::marginal(analysis, group, variable), ink(analysis, group));
        let truth = densities::true_marginal(analysis, group, variable);
        card.approximate |= found.densities.approximate;
        let axis = Axis::tight(title(analysis, variable), [xs[0], xs[xs.len() - 1]]).of(variable);
        let mut chart = Chart::new(axis, Axis::tight("Density", [0.0, 1.2 * frame.peak]))
            .titled(analysis.group_label(group))
            .with([
                Layer::new("Histogram", Ink::Muted, Mark::Bars(frame.histograms[group].clone())),
                Layer::new("95% band", ink, Mark::Band(found.band.clone())),
                Layer::curve("Single sample", ink, Dash::Dotted, xs, &found.densities.single),
                Layer::curve("Pooled ĝ", ink, Dash::Solid, xs, &found.densities.pooled),
            ]);
        let centre = KernelPlace::Across(analysis.typical(variable));
        chart.kernels.push(kernel_window(analysis, group, variable, centre));
        charts
            .push(chart.with(truth.map(|truth| Layer::curve("True", Ink::Text, Dash::Hairline, xs, &truth))));
    }
    let keys = [
        Key::line("Model (pooled ĝ), with its 95% band", Dash::Solid),
        Key::line("The group alone (single sample)", Dash::Dotted),
        Key::patch("Histogram", Ink::Muted),
    ];
    card.legend(keys.into_iter().chain(true_key(analysis))).charts(charts)
}

/// None with only one smoothed variable.
pub fn contours_card(analysis: &Analysis) -> Option<Card> {
    let study = analysis.study();
    let chosen = |side: usize| {
        let named = study.variable_named(analysis.settings.view.contours[side].as_ref()?);
        named.filter(|variable| study.smoothed().contains(variable))
    };
    let x = chosen(0).unwrap_or(analysis.along());
    let y = chosen(1).into_iter().chain(study.smoothed().rev()).find(|&y| y != x)?;
    let select = |name: &str, side: usize, current: usize| {
        let options = study.smoothed().filter(|&variable| side == 0 || variable != x);
        Control::select(
            name,
            options.map(|v| (label(analysis, v), v == current, Edit::Contour(side, study.name(v).into()))),
        )
    };
    let mut card = Card::new(
        Topic::Contours,
        format!("Joint density of {} and {}", label(analysis, x), label(analysis, y)),
    )
    .wide()
    .controls([select("Across", 0, x), select("Up", 1, y)])
    .legend(analysis.settings.data.simulation.map(|_| Key::patch("True", Ink::Muted)));
    let mut charts = Vec::new();
    for group in analysis.groups() {
        let mut chart = Chart::new(axis(analysis, x), axis(analysis, y)).titled(analysis.group_label(group));
        add_rows(analysis, &mut chart, group, [x, y]);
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
