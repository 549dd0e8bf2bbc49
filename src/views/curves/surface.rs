//! The regression over two covariates, as a heat map.

use crate::analysis::Analysis;
use crate::analysis::SlowResult;
use crate::report::{Axis, Card, Chart, Layer, Mark, Topic};
use crate::results::frames::regression_frame;
use crate::results::surface::{self, SURFACE_CELLS, SurfaceValues};
use crate::views::common::names::{held_card, ink, label, response_name, title};
use crate::views::common::plots::{estimator_select, opacity};

/// None with only one covariate, or when the chosen estimator cannot be fitted.
pub fn card(analysis: &Analysis) -> Option<Card> {
    let (is_awaited, analysis) = (analysis.awaits(SlowResult::Surface), &analysis.drawn());
    let [x, y] = surface::covariates(analysis)?;
    let heading =
        format!("Mean {} by {} and {}", response_name(analysis), label(analysis, x), label(analysis, y));
    let mut card =
        held_card(analysis, Topic::Surface, &heading, &[x, y]).wide().controls([estimator_select(analysis)]);
    if is_awaited {
        return Some(card.pending());
    }
    let axis = |covariate| {
        Axis::tight(title(analysis, covariate), surface::range(analysis, covariate)).of(covariate)
    };
    let mut charts = Vec::new();
    for group in analysis.groups() {
        let chart = Chart::new(axis(x), axis(y)).titled(analysis.group_label(group));
        let SurfaceValues { means, support } = &*surface::values(analysis, group, [x, y]).now();
        let Some(values) = means.values.clone() else { continue };
        card.approximate |= means.approximate;
        let heat = Mark::Heat {
            columns: SURFACE_CELLS,
            values,
            opacity: opacity(support),
            range: regression_frame(analysis).fitted,
        };
        charts.push(chart.with([Layer::new(
            format!("Mean {}", title(analysis, analysis.response())),
            ink(analysis, group),
            heat,
        )]));
    }
    let note =
        format!("{}. Colours fade where the group has no subjects nearby.", analysis.estimator().label());
    (!charts.is_empty()).then(|| card.charts(charts).note(note))
}
