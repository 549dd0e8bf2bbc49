//! Each group's curves, over its rows.

use crate::model::estimate::regression::Estimator;
use crate::report::{Axis, Card, Control, Layer, Topic};
use crate::results::analysis::Analysis;
use crate::results::curves::{CurveLine, curves};
use crate::results::frames::regression_frame;
use crate::settings::Edit;
use crate::views::common::Detail;
use crate::views::common::names::{group_keys, held_card, ink, label, response_name};
use crate::views::common::plots::{
    dash, estimator_keys, largest_first, opacity, rows_chart, true_curves, true_key,
};

pub fn card(analysis: &Analysis, detail: Detail) -> Card {
    let (view, line) = (&analysis.settings.view, CurveLine::of(analysis));
    let shown = Vec::from_iter(view.curves.iter().copied());
    let only = analysis.group_with_key(view.only_group.as_ref());
    let groups = only.map_or_else(|| largest_first(analysis), |group| vec![group]);

    let mut chart =
        rows_chart(analysis, if view.points { &groups } else { &[] }, [line.along, analysis.response()]);
    chart.layers.extend(true_curves(analysis, &groups));
    if !view.points {
        chart.y = Axis::around(chart.y.title, regression_frame(analysis).fitted);
    }
    let (xs, support, mut approximate) = (line.xs(), line.support(&analysis.fitted), false);
    for &group in &groups {
        for (&estimator, curve) in shown.iter().zip(curves(analysis, group, &shown)) {
            let Some(ys) = &curve.values else { continue };
            let name = format!("{}: {}", analysis.group_name(group), estimator.label());
            chart.layers.push(
                Layer::curve(name, ink(analysis, group), dash(estimator), &xs, ys)
                    .faded(&opacity(&support[group])),
            );
            approximate |= curve.approximate;
        }
    }

    let title = format!("Mean {} by {}", response_name(analysis), label(analysis, line.along));
    let keys = group_keys(analysis, only.map_or(analysis.groups(), |group| group..group + 1));
    let card = held_card(analysis, Topic::Curves, &title, &[line.along])
        .approximate(approximate)
        .controls([group_select(analysis, only), Control::toggle("Points", view.points, Edit::Points)])
        .legend(keys.into_iter().chain(estimator_keys(analysis, detail)).chain(true_key(analysis)))
        .charts([chart]);
    match detail {
        Detail::Brief => Card { footnotes: vec![remark(analysis)], ..card },
        Detail::Full => card.wide().note(remark(analysis)),
    }
}

fn group_select(analysis: &Analysis, only: Option<usize>) -> Control {
    let option = |group: Option<usize>| {
        let edit = Edit::OnlyGroup(group.map(|group| analysis.group_key(group).into()));
        (group.map_or("All groups".into(), |group| analysis.group_name(group)), group == only, edit)
    };
    Control::select("Show", [None].into_iter().chain(analysis.groups().map(Some)).map(option))
}

fn remark(analysis: &Analysis) -> String {
    let (view, mut remark) =
        (&analysis.settings.view, "Curves fade where their group has no rows near.".to_owned());
    if view.points && analysis.study().covariates.len() > 1 {
        remark += " Points are all rows, whatever their other covariates.";
    }
    if !analysis.study().adjustments.is_empty() {
        remark += " These curves describe each group as it is; the adjusted ones are under Compare.";
    }
    if view.curves.contains(&Estimator::Published) {
        remark += " The published estimator is biased toward the mean.";
    }
    remark
}
