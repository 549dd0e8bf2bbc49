//! The adjusted difference at every quantile of the response.

use super::differences::{chosen, chosen_name, estimator_select};
use crate::analysis::Analysis;
use crate::analysis::jobs::JobKind;
use crate::model::estimate::difference::Both;
use crate::model::estimate::quantile_gap::gap_levels;
use crate::model::resample::bands::Bands;
use crate::model::resample::quantile_bands::QuantileBands;
use crate::numeric::summary::extent;
use crate::report::{Axis, Card, Cell, Chart, Dash, Layer, Mark, ResultTable, Topic};
use crate::results::differences::{intervals, overall, quantile_gaps};
use crate::results::goodness::LEVEL;
use crate::settings::Message;
use crate::text::{at_scale, p_statement};
use crate::views::common::ShownAs;
use crate::views::common::jobs::{REPLICATE, account, offer_bootstrap};
use crate::views::common::names::{ink, less_reference, response_name, title, unit};

/// One case group's differences, and their bands if the draws have given any.
struct GroupGaps<'a> {
    group: usize,
    estimates: Both<Vec<f64>>,
    drawn: Option<&'a QuantileBands>,
}

fn percentiles() -> Vec<f64> {
    gap_levels().into_iter().map(|level| (100.0 * level).round()).collect()
}

/// None when no pair has a difference.
pub fn card(analysis: &Analysis, shown_as: ShownAs) -> Option<Card> {
    let result = intervals(analysis);
    let of_group = |group: usize| {
        let estimates = Option::as_ref(&quantile_gaps(&analysis.fitted, group))?.estimates.clone();
        Some(GroupGaps {
            group,
            estimates,
            drawn: result.output().and_then(|pairs| pairs.get(group)?.quantiles.as_ref()),
        })
    };
    let found = Vec::from_iter(analysis.study().cases().filter_map(of_group));
    let has_bands = found.first()?.drawn.is_some();
    let mut card = Card::new(
        Topic::QuantileGaps,
        format!("Difference in {} at every quantile", response_name(analysis)),
    )
    .note("The groups are balanced as for the adjusted difference.");
    card.wide = found.len() > 1;
    for gaps in found.iter().filter(|_| result.is_final()) {
        card.findings.extend(gaps.drawn.map(|drawn| verdict(analysis, gaps.group, drawn)));
    }
    card = match shown_as {
        ShownAs::Plot => card.controls([estimator_select(analysis).named("Bands of the quantiles")]).charts(charts(analysis, &found)).note_if(
            has_bands,
            format!("The darker band is a pointwise 95% CI for the {} curve, and the paler a simultaneous 95% band.", chosen_name(analysis)),
        ),
        ShownAs::Table => card.table(table(analysis, &found)),
    };
    card.notes.extend(account(&result, REPLICATE));
    Some(offer_bootstrap(analysis, card.stale(has_bands && result.stale), &[JobKind::OverallDifferences]))
}

fn verdict(analysis: &Analysis, group: usize, drawn: &QuantileBands) -> Message {
    let within = if analysis.groups().len() > 2 {
        format!(" in {}", analysis.group_label(group))
    } else {
        String::new()
    };
    let clause = if drawn.constancy_p_value <= LEVEL {
        "is not the same at every quantile"
    } else {
        "shows no clear change from one quantile to another"
    };
    Message::new(format!("The difference{within} {clause} ({}).", p_statement(drawn.constancy_p_value)))
}

/// For the summary, once the draws have shown that one group's difference is not the same throughout.
pub fn unevenness(analysis: &Analysis) -> Option<String> {
    let (result, cases) = (intervals(analysis), analysis.study().cases());
    let pairs = result.final_output()?;
    let is_uneven = |&group: &usize| {
        pairs[group]
            .quantiles
            .as_ref()
            .is_some_and(|drawn| drawn.constancy_p_value * cases.len() as f64 <= LEVEL)
    };
    let group = cases.clone().find(is_uneven)?;
    let gaps = Option::as_ref(&quantile_gaps(&analysis.fitted, group))?.estimates.direct.clone();
    let response = analysis.response();
    let [lowest, highest] = [gaps[0], gaps[gaps.len() - 1]].map(|gap| {
        format!("{} {}", at_scale(gap, analysis.precision(response)), unit(analysis, response))
            .trim_end()
            .to_owned()
    });
    let within = if cases.len() > 1 { format!(" in {}", analysis.group_label(group)) } else { String::new() };
    Some(format!(
        "The difference{within} is uneven: {lowest} between the 10th percentiles, and {highest} between the 90th."
    ))
}

fn charts(analysis: &Analysis, found: &[GroupGaps]) -> Vec<Chart> {
    let (xs, bands_of) = (percentiles(), |gaps: &GroupGaps<'_>| {
        gaps.drawn.map(|drawn| band_marks(chosen(analysis, &drawn.bands))).unwrap_or_default()
    });
    let heights = found.iter().flat_map(|gaps| {
        let ends =
            bands_of(gaps).into_iter().flat_map(|(_, band)| band).flat_map(|[_, low, high]| [low, high]);
        gaps.estimates.direct.iter().chain(&gaps.estimates.pooled).copied().chain(ends)
    });
    let up = Axis::around(
        format!("Difference in {}", title(analysis, analysis.response())),
        extent(heights.chain([0.0])),
    );
    let chart = |gaps: &GroupGaps| {
        let (ink, name) = (ink(analysis, gaps.group), analysis.group_label(gaps.group));
        let bands = bands_of(gaps)
            .into_iter()
            .map(|(kind, band)| Layer::new(format!("{name}: {kind} 95% band"), ink, Mark::Band(band)));
        let mean = overall(analysis, gaps.group).map_or(0.0, |both| both.direct);
        let curves = [
            ("Mean", Dash::Dotted, &vec![mean; xs.len()]),
            ("Pooled", Dash::Dashed, &gaps.estimates.pooled),
            ("Direct", Dash::Solid, &gaps.estimates.direct),
        ]
        .map(|(name, dash, ys)| Layer::curve(name, ink, dash, &xs, ys).labelled(name));
        Chart::new(
            Axis::tight(format!("Percentile of {}", response_name(analysis)), extent(xs.iter().copied())),
            up.clone(),
        )
        .titled(less_reference(analysis, gaps.group))
        .with(bands)
        .level(0.0)
        .with(curves)
    };
    found.iter().map(chart).collect()
}

fn band_marks(bands: &Bands) -> Vec<(&'static str, Vec<[f64; 3]>)> {
    let mark = |band: &[Option<[f64; 2]>]| {
        percentiles()
            .into_iter()
            .zip(band)
            .filter_map(|(x, ends)| ends.map(|[low, high]| [x, low, high]))
            .collect()
    };
    vec![("simultaneous", mark(&bands.simultaneous)), ("pointwise", mark(&bands.pointwise))]
}

fn table(analysis: &Analysis, found: &[GroupGaps]) -> ResultTable {
    let scale = analysis.precision(analysis.response());
    let mut table = ResultTable::new(["Difference", "Percentile", "Direct", "95% CI", "Pooled", "95% CI"]);
    for gaps in found {
        for (level, percentile) in percentiles()
            .into_iter()
            .enumerate()
            .filter(|(_, at)| [10.0, 25.0, 50.0, 75.0, 90.0].contains(at))
        {
            let bands = gaps
                .drawn
                .map(|drawn| drawn.bands.as_ref().map(|bands| bands.pointwise[level]))
                .unwrap_or_default();
            let Both { pooled, direct } = gaps.estimates.as_ref().zip(bands).map(|(estimates, ends)| {
                [
                    Cell::at_scale(estimates[level], scale),
                    ends.map(|ends| Cell::interval(ends, scale)).unwrap_or_default(),
                ]
            });
            table.row(
                [less_reference(analysis, gaps.group).into(), Cell::fixed(percentile, 0)]
                    .into_iter()
                    .chain(direct)
                    .chain(pooled),
            );
        }
    }
    table.without_empty_columns()
}
