//! A cut-off on the response: the two densities, its point on the ROC curve, and its 2×2 table.

use super::roc;
use crate::analysis::Analysis;
use crate::analysis::jobs::JobKind;
use crate::model::estimate::difference::Both;
use crate::numeric::summary::extent;
use crate::report::{
    Axis, Card, Cell, Chart, Control, Dash, Ink, Input, Key, Layer, Mark, Point, ResultTable, Slider, Topic,
};
use crate::results::crowds::hides_value;
use crate::results::labels::amount;
use crate::results::marginal_intervals::intervals;
use crate::results::marker::{MarkerAnalysis, MarkerResults, WithInterval, response_densities};
use crate::settings::{Edit, Field, Scalar};
use crate::text::{at_scale, exact, rounded};
use crate::views::common::jobs::{REPLICATE, account, offer_bootstrap};
use crate::views::common::line_names::LineNames;
use crate::views::common::names::{group_cell, ink, response_name, title, value_slider};

const CUTOFF: Field = Field::Scalar(Scalar::Cutoff);

/// None unless there are two groups and a response.
pub fn card(analysis: &Analysis) -> Option<Card> {
    let marker = MarkerAnalysis::of(analysis)?;
    let (cutoff, name) = (marker.cutoffs().direct, response_name(analysis));
    let results = marker.results(Both { pooled: cutoff, direct: cutoff });
    let (densities, has_crossing) = densities_chart(analysis, &marker);
    let mut card = Card::new(Topic::Marker, format!("A cut-off on {name}"))
        .wide()
        .approximate(response_densities(analysis).approximate)
        .controls([Control::new("Cut-off", Input::Slider(slider(analysis, cutoff)))])
        .legend(LineNames::meeting(analysis, analysis.groups()).keys())
        .legend(has_crossing.then(|| Key::line("The densities cross: the tilt is 1", Dash::Dotted)))
        .charts([densities, roc_chart(analysis, &marker, results.direct)])
        .table(measures_table(analysis, &marker, results))
        .table(counts_table(analysis, &marker))
        .hint("Drag across the densities to move the cut-off.")
        .note(format!("This uses {name} alone, with no adjustment. Youden's cut-off has the greatest sum of sensitivity and specificity."))
        .note_if(analysis.settings.cutoff.is_none(), "The cut-off was chosen on these data, so its sensitivity and specificity are optimistic. Their CIs are corrected for that.")
        .note_if(analysis.study().is_matched(), "Matched controls resemble their cases, so the specificity is not that of a population.");
    let result = intervals(analysis);
    card.notes.extend(account(&result, REPLICATE).filter(|_| !result.stale));
    Some(offer_bootstrap(analysis, card, &[JobKind::Marginals]))
}

/// "weight ≥ 85 kg".
pub fn positive_test(analysis: &Analysis, marker: &MarkerAnalysis) -> String {
    let sign = if marker.studied.marker.direction > 0.0 { "≥" } else { "≤" };
    let (cutoff, response) = (marker.cutoffs().direct, analysis.response());
    let value = match analysis.settings.cutoff {
        Some(given) => amount(analysis, &exact(given), response),
        None if is_withheld(analysis, cutoff) => "the cut-off".into(),
        None => {
            // With as many figures as it takes to call the same subjects positive.
            let place = |cutoff| marker.studied.marker.place_of(cutoff);
            let mut scales = (0..12).map(|more| analysis.precision(response) / 10_f64.powi(more));
            let scale = scales.find(|&scale| place(rounded(cutoff, scale)) == place(cutoff));
            amount(analysis, &scale.map_or_else(|| exact(cutoff), |scale| at_scale(cutoff, scale)), response)
        }
    };
    format!("{} {sign} {value}", response_name(analysis))
}

fn is_withheld(analysis: &Analysis, cutoff: f64) -> bool {
    hides_value(analysis, 0..analysis.study().len(), analysis.response(), cutoff)
}

fn slider(analysis: &Analysis, cutoff: f64) -> Slider {
    let slider = value_slider(
        analysis,
        format!("Cut-off on {}", response_name(analysis)),
        CUTOFF,
        analysis.response(),
        cutoff,
    );
    Slider { reset: Some((Edit::Enter(CUTOFF, String::new()), analysis.settings.cutoff.is_some())), ..slider }
}

/// With whether it marks a place where the tilt is 1. Each group's positives are shaded.
fn densities_chart(analysis: &Analysis, marker: &MarkerAnalysis) -> (Chart, bool) {
    let (found, response) = (response_densities(analysis), analysis.response());
    let (cutoff, direction) = (marker.cutoffs().direct, marker.studied.marker.direction);
    let is_marked = analysis.settings.cutoff.is_some() || !is_withheld(analysis, cutoff);
    let across = Axis::tight(title(analysis, response), extent(found.ys.iter().copied())).of(response);
    let mut chart =
        Chart::new(across, Axis::tight("Density", [0.0, 1.15 * extent(found.heights.concat())[1]]));
    let names = LineNames::meeting(analysis, analysis.groups());
    for (group, heights) in found.heights.iter().enumerate() {
        let (name, ink) = (analysis.group_label(group), ink(analysis, group));
        let mut positives =
            Vec::from_iter(found.ys.iter().zip(heights).map(|(&y, &height)| [y, 0.0, height]));
        let after = found.ys.partition_point(|&y| y < cutoff);
        if (1..positives.len()).contains(&after) {
            let ([left, _, low], [right, _, high]) = (positives[after - 1], positives[after]);
            positives.insert(after, [cutoff, 0.0, low + (high - low) * (cutoff - left) / (right - left)]);
        }
        positives.retain(|[y, ..]| direction * y >= direction * cutoff);
        chart.layers.extend(
            (is_marked && positives.len() > 1)
                .then(|| Layer::new(format!("{name}: positive"), ink, Mark::Band(positives))),
        );
        chart.layers.push(names.on(Layer::curve(name, ink, Dash::Solid, &found.ys, heights), group));
    }
    chart = found.crossings.iter().fold(chart, |chart, &y| chart.upright("", Ink::Text, Dash::Dotted, y));
    if is_marked {
        chart = chart.upright("", Ink::Text, Dash::Solid, cutoff);
    }
    (Chart { pick: Some(CUTOFF), ..chart }, !found.crossings.is_empty())
}

/// Without the points that are too near each other to see.
fn thinned(roc: &[Point]) -> Vec<Point> {
    let mut kept = vec![roc[0]];
    for &[x, y] in roc {
        let [last_x, last_y] = kept[kept.len() - 1];
        kept.extend((last_x - x + last_y - y >= 0.005).then_some([x, y]));
    }
    kept.push([0.0; 2]);
    kept
}

fn roc_chart(analysis: &Analysis, marker: &MarkerAnalysis, direct: MarkerResults) -> Chart {
    let (curves, ink) = (&marker.studied.curves, ink(analysis, 0));
    let point = [1.0 - direct.specificity.estimate, direct.sensitivity.estimate];
    roc::square()
        .with([
            Layer::line("Pooled", ink, Dash::Dashed, thinned(&curves.pooled.roc)),
            Layer::line("Direct", ink, Dash::Solid, thinned(&curves.direct.roc)),
            Layer::new("At the cut-off", Ink::Text, Mark::Markers(vec![point])),
        ])
        .titled("ROC curve (pooled is dashed)")
}

fn measures_table(analysis: &Analysis, marker: &MarkerAnalysis, results: Both<MarkerResults>) -> ResultTable {
    let cells = |found: WithInterval, times: f64, scale: f64| {
        let ends = found.interval.map(|ends| Cell::interval(ends.map(|end| times * end), scale));
        [Cell::at_scale(times * found.estimate, scale), ends.unwrap_or_default()]
    };
    let columns = results.map(|own| {
        let youden =
            match [own, results.direct].iter().any(|each| is_withheld(analysis, each.youden.estimate)) {
                true => [Cell::withheld(), Cell::default()],
                false => cells(own.youden, 1.0, analysis.precision(analysis.response())),
            };
        [
            cells(own.area, 1.0, 0.5),
            youden,
            cells(own.sensitivity, 100.0, 50.0),
            cells(own.specificity, 100.0, 50.0),
        ]
    });
    let mut table = ResultTable::new(["Measure", "Direct", "95% CI", "Pooled", "95% CI"]);
    let names = ["Area under the ROC curve", "Youden's cut-off", "Sensitivity, %", "Specificity, %"];
    for ((name, direct), pooled) in names.into_iter().zip(columns.direct).zip(columns.pooled) {
        table.row([name.into()].into_iter().chain(direct).chain(pooled));
    }
    table.note = format!("Sensitivity and specificity are those of {}.", positive_test(analysis, marker));
    table.without_empty_columns()
}

fn counts_table(analysis: &Analysis, marker: &MarkerAnalysis) -> ResultTable {
    let mut table = ResultTable::new(["Subjects".into(), group_cell(analysis, 0), group_cell(analysis, 1)]);
    let counts = marker.counts();
    for (side, name) in
        [format!("Positive: {}", positive_test(analysis, marker)), "Negative".into()].into_iter().enumerate()
    {
        table.row([name.into()].into_iter().chain(counts.map(|counts| Cell::count(counts[side] as usize))));
    }
    if analysis.study().survey().is_some() {
        table.note = "These are unweighted. The measures above are weighted.".into();
    }
    table
}
