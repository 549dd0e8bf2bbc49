//! Each group's curves, over its rows.

use std::rc::Rc;

use crate::analysis::Analysis;
use crate::model::estimate::difference::BalancedCurves;
use crate::model::estimate::regression::Estimator;
use crate::report::{Axis, Card, Chart, Control, KernelPlace, Layer, Topic};
use crate::results::curves::{CurveLine, Predicted, curves};
use crate::results::frames::curve_frame;
use crate::results::scatter;
use crate::results::{difference_curves, differences};
use crate::settings::Edit;
use crate::text::{counted, listed};
use crate::views::common::Detail;
use crate::views::common::kernels::kernel_window;
use crate::views::common::names::{
    axis, curves_axis, group_keys, held_card, ink, label, response_name, title,
};
use crate::views::common::plots::{
    add_near_rows, dash, estimator_keys, largest_first, opacity, true_curves, true_key,
};

/// With more curves than this, only each group's first is labelled.
const MOST_LABELLED: usize = 6;
/// And so it is if a name has more bytes than this.
const SHORT_NAME: usize = 16;

/// The estimators that have a balanced form: the pooled curve, and the direct one.
const BALANCED: [Estimator; 2] = [Estimator::Integral, Estimator::NadarayaWatson];

/// The case groups whose curves can be adjusted as the summary's difference is. None unless that changes anything.
fn adjustable(analysis: &Analysis) -> Vec<usize> {
    let has_balanced_form = analysis.shown_curves().iter().all(|estimator| BALANCED.contains(estimator));
    if analysis.study().adjustments.is_empty() || analysis.level.is_some() || !has_balanced_form {
        return Vec::new();
    }
    differences::all_quoted(&analysis.fitted).into_iter().map(|(group, _)| group).collect()
}

/// The conditional-expectation curves. Adjusted ones have a chart for each pair of groups.
pub fn card(analysis: &Analysis, detail: Detail) -> Card {
    let view = &analysis.settings.view;
    let only = analysis.group_with_key(view.only_group.as_ref());
    let groups = only.map_or_else(|| largest_first(analysis), |group| vec![group]);
    let (reference, adjustable) = (analysis.study().reference(), adjustable(analysis));
    let mut pairs = if view.unadjusted { Vec::new() } else { adjustable.clone() };
    pairs.retain(|&pair| only.is_none_or(|only| only == pair || only == reference));
    let of_pair = |&pair: &usize| {
        let members =
            Vec::from_iter(groups.iter().copied().filter(|&group| group == pair || group == reference));
        chart(analysis, &members, Some(pair))
    };
    let (charts, approximate): (Vec<Chart>, Vec<bool>) = match pairs.is_empty() {
        true => [chart(analysis, &groups, None)].into_iter().unzip(),
        false => pairs.iter().map(of_pair).unzip(),
    };

    let mean = match (analysis.study().adjustments.is_empty() || analysis.level.is_some(), pairs.is_empty()) {
        (true, _) => "Mean",
        (false, true) => "Unadjusted mean",
        (false, false) => "Adjusted mean",
    };
    let title = format!("{mean} {} by {}", response_name(analysis), label(analysis, analysis.along()));
    // The labels at the curves' ends say which group has which colour.
    let unlabelled = if analysis.shown_curves().is_empty() { analysis.groups() } else { 0..0 };
    let keys = group_keys(analysis, unlabelled).into_iter().chain(estimator_keys(analysis, detail));
    let switch = (!adjustable.is_empty())
        .then(|| Control::toggle("Adjusted", !view.unadjusted, |on| Edit::Unadjusted(!on)));
    let card = held_card(analysis, Topic::Curves, &title, &[analysis.along()])
        .approximate(approximate.contains(&true))
        .controls([group_select(analysis, only), rows_select(analysis)].into_iter().chain(switch))
        .legend(keys.chain(true_key(analysis)))
        .hint(&hidden_dots(analysis, &groups))
        .charts(charts)
        .note(remark(analysis, !pairs.is_empty()));
    match detail {
        Detail::Brief => card.in_brief(),
        Detail::Full => card.wide(),
    }
}

/// Of these `groups`, balanced within a case group's `pair` if one is given. Also says whether any sum was approximate.
fn chart(analysis: &Analysis, groups: &[usize], pair: Option<usize>) -> (Chart, bool) {
    let mut chart = empty_chart(analysis);
    if analysis.settings.view.points {
        groups.iter().for_each(|&group| add_near_rows(analysis, &mut chart, group));
    }
    chart.layers.extend(true_curves(analysis, groups, pair.is_some()));
    let mut approximate = false;
    for &group in groups {
        approximate |= add_curves(analysis, &mut chart, group, groups.len(), pair);
        add_kernels(analysis, &mut chart, group);
    }
    (chart, approximate)
}

/// A curve can run above most of the dots in view, and would then look wrong.
fn hidden_dots(analysis: &Analysis, groups: &[usize]) -> String {
    let (chart, variables) = (empty_chart(analysis), [analysis.along(), analysis.response()]);
    let hidden = |&group: &usize| scatter::out_of_view(analysis, group, variables, chart.window());
    match groups.iter().filter(|_| analysis.settings.view.points && chart.crops).map(hidden).sum() {
        0 => String::new(),
        hidden => format!("The close-up leaves out {}.", counted(hidden, "dot")),
    }
}

fn balanced_curves(
    analysis: &Analysis,
    pair: usize,
    group: usize,
    shown: &[Estimator],
) -> Vec<Rc<Predicted>> {
    let found = difference_curves::at_own_bandwidths(analysis, pair, group);
    let Some(BalancedCurves { curves, approximate }) = &*found else { return Vec::new() };
    let curve = |&estimator: &Estimator| {
        let curves = if estimator == Estimator::Integral { &curves.pooled } else { &curves.direct };
        Rc::new(Predicted {
            values: Some(curves.0[usize::from(group != pair)].clone()),
            approximate: *approximate,
        })
    };
    shown.iter().map(curve).collect()
}

fn empty_chart(analysis: &Analysis) -> Chart {
    let (view, along, response) = (&analysis.settings.view, analysis.along(), analysis.response());
    if view.points && view.all_rows {
        return Chart::new(axis(analysis, along), axis(analysis, response));
    }
    let up = Axis::tight(title(analysis, response), curve_frame(analysis)[1]).of(response);
    Chart { crops: true, ..Chart::new(curves_axis(analysis), up) }
}

/// Says whether any sum was approximate.
fn add_curves(
    analysis: &Analysis,
    chart: &mut Chart,
    group: usize,
    groups_shown: usize,
    pair: Option<usize>,
) -> bool {
    let (line, mut shown) = (CurveLine::of(analysis), analysis.shown_curves().to_vec());
    shown.sort_by_key(|&estimator| estimator != Estimator::Integral);
    let (xs, firmness) = (line.xs(), opacity(&line.support(&analysis.fitted)[group]));
    let (name, mut approximate) = (analysis.group_label(group), false);
    let found = pair.map_or_else(
        || curves(analysis, group, &shown),
        |pair| balanced_curves(analysis, pair, group, &shown),
    );
    for (place, (&estimator, curve)) in shown.iter().zip(found).enumerate() {
        let Some(ys) = &curve.values else { continue };
        let layer = Layer::curve(
            format!("{name}: {}", estimator.label()),
            ink(analysis, group),
            dash(estimator),
            &xs,
            ys,
        );
        let label = match estimator {
            _ if place == 0 => name.clone(),
            _ if shown.len() * groups_shown > MOST_LABELLED || name.len() > SHORT_NAME => String::new(),
            Estimator::Published => format!("{name}, published"),
            _ => format!("{name}, {}", estimator.label()),
        };
        chart.layers.push(layer.faded(&firmness).labelled(label));
        approximate |= curve.approximate;
    }
    approximate
}

fn add_kernels(analysis: &Analysis, chart: &mut Chart, group: usize) {
    let [across, up] = chart.window().map(|[low, high]| low.midpoint(high));
    for variable in analysis.study().smoothed() {
        let place = match variable {
            _ if variable == analysis.along() => KernelPlace::Across(across),
            _ if variable == analysis.response() => KernelPlace::Up(up),
            _ => KernelPlace::Held,
        };
        chart.kernels.push(kernel_window(analysis, group, variable, place));
    }
}

fn group_select(analysis: &Analysis, only: Option<usize>) -> Control {
    let option = |group: Option<usize>| {
        let edit = Edit::OnlyGroup(group.map(|group| analysis.group_key(group).into()));
        (group.map_or("All groups".into(), |group| analysis.group_label(group)), group == only, edit)
    };
    Control::select("Show", [None].into_iter().chain(analysis.groups().map(Some)).map(option))
}

fn rows_select(analysis: &Analysis) -> Control {
    let view = &analysis.settings.view;
    let option = |(label, points, all_rows): (&'static str, bool, bool)| {
        (
            label,
            points == view.points && (all_rows == view.all_rows || !points),
            Edit::Points { points, all_rows },
        )
    };
    Control::select(
        "Dots",
        [("Close up", true, false), ("All dots", true, true), ("No dots", false, false)].map(option),
    )
}

fn remark(analysis: &Analysis, is_adjusted: bool) -> String {
    let (view, mut remark) =
        (&analysis.settings.view, "A curve fades where its group has no subjects nearby.".to_owned());
    if view.points && (analysis.study().covariates.len() > 1 || analysis.level.is_some()) {
        remark += " Pale dots are subjects far from the values that are held fixed.";
    }
    if view.points && !view.all_rows {
        remark += " The axes are fitted to the curves, so some subjects are out of view.";
    }
    if is_adjusted {
        let names = listed(analysis.study().adjustment_numbers().map(|variable| label(analysis, variable)));
        remark += &format!(" Both groups are weighted to the same mix of {names}, as in the summary.");
    } else if !analysis.study().adjustments.is_empty() {
        remark += " These curves describe each group as it is. Only the model's curves and Nadaraya-Watson's can be adjusted.";
    }
    if analysis.shown_curves().contains(&Estimator::Published) {
        remark += " The paper's formula is biased toward the mean.";
    }
    remark
}
