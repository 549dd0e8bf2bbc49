//! The fitted density ratio along each smoothed variable.

use crate::analysis::Analysis;
use crate::numeric::summary::extent;
use crate::report::{Axis, Card, Chart, Dash, Ink, Layer, Topic};
use crate::results::tilt::{RatioCurves, ratio_curves};
use crate::views::common::line_names::LineNames;
use crate::views::common::names::{axis, describe_point, ink, reference_name};

/// The fitted density ratio along each smoothed variable.
pub fn card(analysis: &Analysis) -> Card {
    let study = analysis.study();
    let curves: Vec<RatioCurves> =
        study.smoothed().map(|variable| ratio_curves(analysis, variable)).collect();
    let points = curves.iter().flat_map(|curves| curves.fitted.iter().chain(&curves.truth)).flatten();
    let ratio_axis =
        Axis::log("Density ratio w (log scale)", extent(points.map(|[_, ratio]| *ratio).chain([0.5, 2.0])));

    let names = LineNames::at_ends(analysis, study.cases());
    let chart = |(variable, curves): (usize, RatioCurves)| {
        let line = |(group, points)| {
            names.on(
                Layer::line(analysis.group_label(group), ink(analysis, group), Dash::Solid, points),
                group,
            )
        };
        Chart::new(axis(analysis, variable), ratio_axis.clone())
            .level(1.0)
            .with(curves.fitted.into_iter().enumerate().map(line))
            .with(
                curves
                    .truth
                    .map(|points| Layer::line("True", Ink::Text, Dash::Hairline, points).labelled("True")),
            )
    };
    let held =
        describe_point(analysis, study.variables().map(|variable| (variable, analysis.held(variable))));
    Card::new(
        Topic::Ratio,
        format!("The density ratio: how much more common each value is than in {}", reference_name(analysis)),
    )
    .wide()
    .legend(names.keys())
    .charts(curves.into_iter().enumerate().map(chart))
    .note_if(study.variables().len() > 1, format!("Each plot holds the other variables at {held}."))
}
