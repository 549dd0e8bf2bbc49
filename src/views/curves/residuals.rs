//! Residuals against fitted values, covariates and normal quantiles.

use super::errors::with_subset_note;
use crate::analysis::Analysis;
use crate::analysis::SlowResult;
use crate::model::estimate::regression::Estimator;
use crate::report::{Axis, Card, Chart, Control, Dash, Layer, Topic};
use crate::results::curves::{evaluated_rows, row_fit};
use crate::results::frames::regression_frame;
use crate::results::row::{RowValue, normal_score};
use crate::results::scatter::residuals;
use crate::settings::{Against, Edit};
use crate::views::common::names::{axis, group_keys, ink, label, title, with_unit};
use crate::views::common::plots::{add_dots, estimator_select, largest_first};

fn has_weights(analysis: &Analysis) -> bool {
    analysis.study().survey().is_some()
}

/// Each axis that residuals can have, with its label and its setting.
fn axes(analysis: &Analysis) -> Vec<(RowValue, String, Against)> {
    let mut axes = vec![(RowValue::Fitted, "Fitted".to_owned(), Against::Fitted)];
    for (variable, covariate) in analysis.study().covariates.iter().enumerate() {
        axes.push((
            RowValue::Variable(variable),
            label(analysis, variable).into(),
            Against::Covariate(covariate.name.clone()),
        ));
    }
    if !has_weights(analysis) {
        axes.push((RowValue::NormalScore, "Normal Q-Q".into(), Against::Normal));
    }
    axes
}

/// Also says whether the sums were approximate.
fn chart(analysis: &Analysis, against: RowValue) -> (Chart, bool) {
    let frame = regression_frame(analysis);
    let across = match against {
        RowValue::Variable(variable) => axis(analysis, variable),
        RowValue::NormalScore => {
            let rows = evaluated_rows(&analysis.fitted, analysis.settings.accuracy());
            let largest = analysis.groups().map(|group| rows.size(group)).max().unwrap_or(1);
            Axis::around("Normal quantile", [0, largest - 1].map(|rank| normal_score(rank, largest)))
        }
        _ => Axis::around(format!("Fitted {}", title(analysis, analysis.response())), frame.fitted),
    };
    let up = with_unit(analysis, "Residual", analysis.response());
    let mut chart = Chart::new(across, Axis::around(up, frame.residuals.map(|end| 1.05 * end)));
    chart.coordinates = Some([against, RowValue::Residual]);
    let mut approximate = false;
    for group in largest_first(analysis) {
        let Some(found) = residuals(analysis, group, against, chart.window()) else { continue };
        approximate |= found.approximate;
        add_dots(analysis, &mut chart, group, &found.scatter);
        if let Some([intercept, slope]) = found.normal_line {
            let ends = chart.x.range.map(|z| [z, intercept + slope * z]);
            chart.layers.push(Layer::line("", ink(analysis, group), Dash::Hairline, ends.to_vec()));
        }
    }
    (if against == RowValue::NormalScore { chart } else { chart.level(0.0) }, approximate)
}

/// Adds a plot against each of `axes`, or why there are none.
fn with_plots(analysis: &Analysis, card: Card, axes: &[RowValue]) -> Card {
    if analysis.awaits(SlowResult::RowFits) {
        return card.pending();
    }
    if analysis.groups().all(|group| row_fit(analysis, group, analysis.estimator()).is_none()) {
        return card.finding("A tensor GAM takes at most four covariates. Choose another estimator.");
    }
    let (charts, approximate): (Vec<Chart>, Vec<bool>) =
        axes.iter().map(|&against| chart(analysis, against)).unzip();
    with_subset_note(analysis, card).approximate(approximate.contains(&true)).charts(charts)
}

fn heading(analysis: &Analysis) -> String {
    match analysis.estimator() {
        Estimator::Integral => "What the curves miss: residuals".into(),
        other => format!("What the curves miss: residuals ({})", other.label()),
    }
}

/// One plot, against the chosen axis.
pub fn card(analysis: &Analysis) -> Card {
    let axes = axes(analysis);
    let chosen = axes.iter().find(|(.., setting)| *setting == analysis.settings.view.against);
    let chosen = chosen.map_or(RowValue::Fitted, |(axis, ..)| *axis);
    let options =
        axes.into_iter().map(|(axis, label, setting)| (label, axis == chosen, Edit::Against(setting)));
    let card = Card::new(Topic::Residuals, heading(analysis)).controls([Control::select("Against", options)]);
    with_plots(analysis, card, &[chosen]).in_brief()
}

/// A plot against every axis.
pub fn diagnostics_card(analysis: &Analysis) -> Card {
    let card =
        Card::new(Topic::Residuals, heading(analysis))
            .wide()
            .controls([estimator_select(analysis)])
            .legend(group_keys(analysis, analysis.groups()))
            .note_if(has_weights(analysis), "Each dot is a row of the file, whatever its weight. A Q-Q plot would ignore the weights, so there is none.");
    with_plots(analysis, card, &Vec::from_iter(axes(analysis).into_iter().map(|(axis, ..)| axis)))
}
