//! Layers and keys that several plots share.

use super::Detail;
use super::names::{axis, ink};
use crate::model::estimate::regression::Estimator;
use crate::model::resample::bands::SUPPORTING_ROWS;
use crate::report::{Chart, Control, Dash, Ink, Key, Layer, Mark, Point};
use crate::results::analysis::Analysis;
use crate::results::curves::{CurveLine, is_far};
use crate::results::marginals::BothWays;
use crate::results::scatter::{self, Scatter};
use crate::settings::Edit;

/// The estimators that the overview always lists.
const BASIC: [Estimator; 4] =
    [Estimator::Published, Estimator::Integral, Estimator::NadarayaWatson, Estimator::LeastSquares];

pub fn dash(estimator: Estimator) -> Dash {
    match estimator {
        Estimator::Published => Dash::Dashed,
        Estimator::Integral => Dash::Solid,
        Estimator::LocalLinear => Dash::Chain,
        Estimator::NadarayaWatson => Dash::Dotted,
        Estimator::LeastSquares => Dash::Short,
        Estimator::Gam => Dash::Long,
        Estimator::GamTensor => Dash::TwoDots,
    }
}

pub fn listed_estimators(analysis: &Analysis, detail: Detail) -> Vec<Estimator> {
    let is_listed = |estimator: &Estimator| {
        detail == Detail::Full
            || BASIC.contains(estimator)
            || analysis.settings.view.curves.contains(estimator)
    };
    Estimator::ALL.into_iter().filter(is_listed).collect()
}

/// Keys that switch each estimator's curve on and off.
pub fn estimator_keys(analysis: &Analysis, detail: Detail) -> Vec<Key> {
    let key = |estimator: Estimator| Key {
        switch: Some((
            analysis.settings.view.curves.contains(&estimator),
            [false, true].map(|on| Edit::Curve(estimator, on)),
        )),
        ..Key::line(estimator.label(), dash(estimator))
    };
    listed_estimators(analysis, detail).into_iter().map(key).collect()
}

pub fn estimator_select(analysis: &Analysis) -> Control {
    let chosen = analysis.settings.view.estimator;
    Control::select(
        "Estimator",
        Estimator::ALL.map(|option| (option.label(), option == chosen, Edit::Estimator(option))),
    )
}

/// How firmly to draw an estimate that has this many rows near it.
pub fn opacity(rows_near: &[f64]) -> Vec<f32> {
    let firmness = |&rows: &f64| match rows {
        SUPPORTING_ROWS.. => 1.0,
        _ if is_far(rows) => 0.16,
        _ => 0.45,
    };
    rows_near.iter().map(firmness).collect()
}

/// The order of drawing in which no large group buries a small one.
pub fn largest_first(analysis: &Analysis) -> Vec<usize> {
    let mut groups: Vec<usize> = analysis.groups().collect();
    groups.sort_by_key(|&group| std::cmp::Reverse(analysis.study().size(group)));
    groups
}

pub fn add_dots(analysis: &Analysis, chart: &mut Chart, group: usize, scatter: &Scatter) {
    chart.thinned |= scatter.thinned;
    chart.layers.push(Layer::new(
        analysis.group_name(group),
        ink(analysis, group),
        Mark::Dots(scatter.points.clone()),
    ));
}

/// These groups' rows, on two variables.
pub fn rows_chart(analysis: &Analysis, groups: &[usize], variables: [usize; 2]) -> Chart {
    let mut chart = Chart::new(axis(analysis, variables[0]), axis(analysis, variables[1]));
    for &group in groups {
        let rows = scatter::rows(analysis, group, variables, chart.window());
        add_dots(analysis, &mut chart, group, &rows);
    }
    chart
}

/// A simulation's true `curve` along the curves' axis.
pub fn true_layer(analysis: &Analysis, name: String, curve: impl Fn(f64) -> Option<f64>) -> Layer {
    let points = CurveLine::of(analysis).xs().into_iter().filter_map(|x| Some([x, curve(x)?]));
    Layer::line(name, Ink::Text, Dash::Hairline, points.collect())
}

pub fn true_curves(analysis: &Analysis, groups: &[usize]) -> Vec<Layer> {
    // The true curves are over all levels.
    let Some(scenario) = analysis.settings.data.simulation.filter(|_| analysis.level.is_none()) else {
        return Vec::new();
    };
    let layer = |&group: &usize| {
        true_layer(analysis, format!("{}: True", analysis.group_name(group)), |x| scenario.curve(group, x))
    };
    groups.iter().map(layer).collect()
}

pub fn true_key(analysis: &Analysis) -> Option<Key> {
    analysis
        .settings
        .data
        .simulation
        .filter(|_| analysis.level.is_none())
        .map(|_| Key::line("True", Dash::Hairline))
}

pub fn both_ways_keys() -> [Key; 2] {
    [Key::line("Model", Dash::Solid), Key::line("Empirical", Dash::Hairline)]
}

/// One group's line under the model, and its empirical one.
pub fn both_ways_layers(analysis: &Analysis, group: usize, lines: BothWays<&[Point]>) -> [Layer; 2] {
    [("Model", Dash::Solid, lines.model), ("Empirical", Dash::Hairline, lines.empirical)].map(
        |(way, dash, points)| {
            Layer::line(
                format!("{}: {way}", analysis.group_name(group)),
                ink(analysis, group),
                dash,
                points.to_vec(),
            )
        },
    )
}
