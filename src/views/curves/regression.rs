//! Each group's curves, over its rows.

use crate::analysis::Analysis;
use crate::model::estimate::regression::Estimator;
use crate::report::{Axis, Card, Chart, Control, KernelPlace, Layer, Topic};
use crate::results::curves::{CurveLine, curves};
use crate::results::frames::curve_frame;
use crate::settings::Edit;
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

/// The conditional-expectation curves.
pub fn card(analysis: &Analysis, detail: Detail) -> Card {
    let (view, line) = (&analysis.settings.view, CurveLine::of(analysis));
    let only = analysis.group_with_key(view.only_group.as_ref());
    let groups = only.map_or_else(|| largest_first(analysis), |group| vec![group]);

    let mut chart = empty_chart(analysis);
    if view.points {
        groups.iter().for_each(|&group| add_near_rows(analysis, &mut chart, group));
    }
    chart.layers.extend(true_curves(analysis, &groups));
    let mut approximate = false;
    for &group in &groups {
        approximate |= add_curves(analysis, &mut chart, group, groups.len());
        add_kernels(analysis, &mut chart, group);
    }

    let title = format!("Mean {} by {}", response_name(analysis), label(analysis, line.along));
    // The labels at the curves' ends say which group has which colour.
    let unlabelled = if view.curves.is_empty() { analysis.groups() } else { 0..0 };
    let keys = group_keys(analysis, unlabelled).into_iter().chain(estimator_keys(analysis, detail));
    let card = held_card(analysis, Topic::Curves, &title, &[line.along])
        .approximate(approximate)
        .controls([group_select(analysis, only), rows_select(analysis)])
        .legend(keys.chain(true_key(analysis)))
        .charts([chart]);
    match detail {
        Detail::Brief => card.note(remark(analysis)).in_brief(),
        Detail::Full => card.wide().note(remark(analysis)),
    }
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
fn add_curves(analysis: &Analysis, chart: &mut Chart, group: usize, groups_shown: usize) -> bool {
    let (line, mut shown) =
        (CurveLine::of(analysis), Vec::from_iter(analysis.settings.view.curves.iter().copied()));
    shown.sort_by_key(|&estimator| estimator != Estimator::Integral);
    let (xs, firmness) = (line.xs(), opacity(&line.support(&analysis.fitted)[group]));
    let (name, mut approximate) = (analysis.group_label(group), false);
    for (place, (&estimator, curve)) in shown.iter().zip(curves(analysis, group, &shown)).enumerate() {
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
        "Rows",
        [("Close up", true, false), ("All rows", true, true), ("No rows", false, false)].map(option),
    )
}

fn remark(analysis: &Analysis) -> String {
    let (view, mut remark) =
        (&analysis.settings.view, "Curves fade where their group has no rows near.".to_owned());
    if view.points && (analysis.study().covariates.len() > 1 || analysis.level.is_some()) {
        remark += " Pale rows are far from the held values.";
    }
    if view.points && !view.all_rows {
        remark += " The axes fit the curves, and leave out the rows beyond.";
    }
    if !analysis.study().adjustments.is_empty() {
        remark += " These curves describe each group as it is; the adjusted ones are under Compare.";
    }
    if view.curves.contains(&Estimator::Published) {
        remark += " The published estimator is biased toward the mean.";
    }
    remark
}
