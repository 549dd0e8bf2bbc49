//! The regression over two covariates, as a heat map.

use crate::report::{Card, Chart, Layer, Mark, Topic};
use crate::results::analysis::Analysis;
use crate::results::curves::{SURFACE_CELLS, surface};
use crate::results::frames::regression_frame;
use crate::views::common::names::{axis, held_card, ink, label, response_name, title};
use crate::views::common::plots::{estimator_select, opacity};

/// None with only one covariate, or when the chosen estimator cannot be fitted.
pub fn card(analysis: &Analysis) -> Option<Card> {
    let (study, x) = (analysis.study(), analysis.along());
    let y = study.covariate_numbers().rev().find(|&variable| variable != x)?;
    let heading =
        format!("Mean {} by {} and {}", response_name(analysis), label(analysis, x), label(analysis, y));
    let mut card =
        held_card(analysis, Topic::Surface, &heading, &[x, y]).wide().controls([estimator_select(analysis)]);
    let mut charts = Vec::new();
    for group in analysis.groups() {
        let chart = Chart::new(axis(analysis, x), axis(analysis, y)).titled(analysis.group_label(group));
        let (means, support) = surface(analysis, group, [x, y], chart.window());
        let Some(values) = means.values.clone() else { continue };
        card.approximate |= means.approximate;
        let heat = Mark::Heat {
            columns: SURFACE_CELLS,
            values,
            opacity: opacity(&support),
            range: regression_frame(analysis).fitted,
        };
        charts.push(chart.with([Layer::new(
            format!("Mean {}", title(analysis, analysis.response())),
            ink(analysis, group),
            heat,
        )]));
    }
    let note = format!(
        "{}. Colours fade where the group has no rows near.",
        analysis.settings.view.estimator.label()
    );
    (!charts.is_empty()).then(|| card.charts(charts).note(note))
}
