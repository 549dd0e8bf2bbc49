//! Layers and keys that several plots share.

use super::Detail;
use super::names::ink;
use crate::analysis::Analysis;
use crate::model::estimate::regression::Estimator;
use crate::model::resample::bands::SUPPORTING_ROWS;
use crate::report::{Chart, Control, Dash, Ink, Key, Layer, Mark, Point};
use crate::results::curves::{CurveLine, is_far};
use crate::results::marginals::BothWays;
use crate::results::row::RowValue;
use crate::results::scatter::{self, Scatter};
use crate::settings::Edit;

/// The estimators that the overview always lists.
const BASIC: [Estimator; 2] = [Estimator::Integral, Estimator::Published];

/// For the estimators in their order, with two to spare.
const DASHES: [Dash; 9] = [
    Dash::Dashed,
    Dash::Solid,
    Dash::Chain,
    Dash::Dotted,
    Dash::Short,
    Dash::Long,
    Dash::TwoDots,
    Dash::Sparse,
    Dash::TwoDashes,
];

pub fn dash(estimator: Estimator) -> Dash {
    const { assert!(Estimator::ALL.len() <= DASHES.len(), "each estimator needs a dash of its own") };
    DASHES[estimator as usize]
}

/// What an estimator is, before its name.
fn plain_name(estimator: Estimator) -> &'static str {
    match estimator {
        Estimator::Integral => "Model (integral)",
        Estimator::Published => "Paper's formula (biased)",
        Estimator::LocalLinear => "Model (local linear)",
        Estimator::NadarayaWatson => "Each group alone (Nadaraya-Watson)",
        Estimator::LeastSquares => "Straight line (least squares)",
        Estimator::Gam => "Splines (additive GAM)",
        Estimator::GamTensor => "Splines (tensor GAM)",
    }
}

fn listed_estimators(analysis: &Analysis, detail: Detail) -> Vec<Estimator> {
    let is_listed = |estimator: &Estimator| {
        !BASIC.contains(estimator)
            && (detail == Detail::Full
                || *estimator == analysis.default_estimator()
                || analysis.shown_curves().contains(estimator))
    };
    BASIC.into_iter().chain(Estimator::ALL.into_iter().filter(is_listed)).collect()
}

/// Keys that switch each estimator's curve on and off.
pub fn estimator_keys(analysis: &Analysis, detail: Detail) -> Vec<Key> {
    let key = |estimator: Estimator| Key {
        switch: Some((
            analysis.shown_curves().contains(&estimator),
            [false, true].map(|on| Edit::Curves(analysis.shown_curves().with(estimator, on))),
        )),
        ..Key::line(plain_name(estimator), dash(estimator))
    };
    listed_estimators(analysis, detail).into_iter().map(key).collect()
}

pub fn estimator_select(analysis: &Analysis) -> Control {
    let chosen = analysis.estimator();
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

/// Adds a group's rows as dots that can be pointed at.
pub fn add_dots(analysis: &Analysis, chart: &mut Chart, group: usize, scatter: &Scatter) {
    chart.thinned |= scatter.thinned;
    let layer =
        Layer::new(analysis.group_label(group), ink(analysis, group), Mark::Dots(scatter.points.clone()));
    chart.layers.push(Layer { rows: scatter.rows.clone(), ..layer });
}

/// Adds a group's rows to a chart of two `variables`.
pub fn add_rows(analysis: &Analysis, chart: &mut Chart, group: usize, variables: [usize; 2]) {
    let rows = scatter::rows(analysis, group, variables, chart.window());
    chart.coordinates = Some(variables.map(RowValue::Variable));
    add_dots(analysis, chart, group, &rows);
}

/// The same under a curve, where rows far from the held values recede.
pub fn add_near_rows(analysis: &Analysis, chart: &mut Chart, group: usize) {
    add_rows(analysis, chart, group, [analysis.along(), analysis.response()]);
    let layer = chart.layers.last_mut().expect("it has just been added");
    layer.emphasis = scatter::nearness(analysis, group, &layer.rows);
}

/// A simulation's true `curve` along the curves' axis.
pub fn true_layer(analysis: &Analysis, name: String, curve: impl Fn(f64) -> Option<f64>) -> Layer {
    let points = CurveLine::of(analysis).xs().into_iter().filter_map(|x| Some([x, curve(x)?]));
    Layer::line(name, Ink::Text, Dash::Hairline, points.collect())
}

/// The true regression curves of these groups, in a simulation.
pub fn true_curves(analysis: &Analysis, groups: &[usize], is_balanced: bool) -> Vec<Layer> {
    // The true curves are over all levels.
    let Some(scenario) = analysis.settings.data.simulation.filter(|_| analysis.level.is_none()) else {
        return Vec::new();
    };
    let layer = |&group: &usize| {
        true_layer(analysis, format!("{}: True", analysis.group_label(group)), |x| {
            if is_balanced { scenario.balanced_curve(group, x) } else { scenario.curve(group, x) }
        })
    };
    groups.iter().map(layer).collect()
}

/// The key for `true_curves`, when there are any.
pub fn true_key(analysis: &Analysis) -> Option<Key> {
    analysis
        .settings
        .data
        .simulation
        .filter(|_| analysis.level.is_none())
        .map(|_| Key::line("True", Dash::Hairline))
}

/// The keys that tell the model's lines from the empirical ones.
pub fn both_ways_keys() -> [Key; 2] {
    [Key::line("Model", Dash::Solid), Key::line("Empirical", Dash::Hairline)]
}

/// One group's line under the model, and its empirical one.
pub fn both_ways_layers(analysis: &Analysis, group: usize, lines: BothWays<&[Point]>) -> [Layer; 2] {
    [("Model", Dash::Solid, lines.model), ("Empirical", Dash::Hairline, lines.empirical)].map(
        |(way, dash, points)| {
            Layer::line(
                format!("{}: {way}", analysis.group_label(group)),
                ink(analysis, group),
                dash,
                points.to_vec(),
            )
        },
    )
}
