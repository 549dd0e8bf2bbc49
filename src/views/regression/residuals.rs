//! Residuals against fitted values, covariates and normal quantiles.

use super::errors::with_subset_note;
use crate::report::{Axis, Card, Chart, Control, Dash, Layer, Topic};
use crate::results::analysis::Analysis;
use crate::results::curves::{evaluated_rows, row_fit};
use crate::results::frames::regression_frame;
use crate::results::scatter::{ResidualAxis, normal_score, residuals};
use crate::settings::{Against, Edit};
use crate::views::common::names::{axis, group_keys, ink, title};
use crate::views::common::plots::{add_dots, estimator_select, largest_first};

fn has_weights(analysis: &Analysis) -> bool {
    analysis.study().survey().is_some()
}

/// Each axis that residuals can have, with its label and its setting.
fn axes(analysis: &Analysis) -> Vec<(ResidualAxis, String, Against)> {
    let mut axes = vec![(ResidualAxis::Fitted, "Fitted".to_owned(), Against::Fitted)];
    for (variable, covariate) in analysis.study().covariates.iter().enumerate() {
        axes.push((
            ResidualAxis::Covariate(variable),
            covariate.name.clone(),
            Against::Covariate(covariate.name.clone()),
        ));
    }
    if !has_weights(analysis) {
        axes.push((ResidualAxis::NormalScore, "Normal Q-Q".into(), Against::Normal));
    }
    axes
}

/// Also says whether the sums were approximate.
fn chart(analysis: &Analysis, against: ResidualAxis) -> (Chart, bool) {
    let frame = regression_frame(analysis);
    let across = match against {
        ResidualAxis::Fitted => {
            Axis::around(format!("Fitted {}", title(analysis, analysis.response())), frame.fitted)
        }
        ResidualAxis::Covariate(variable) => axis(analysis, variable),
        ResidualAxis::NormalScore => {
            let rows = evaluated_rows(&analysis.fitted, analysis.settings.accuracy());
            let largest = analysis.groups().map(|group| rows.size(group)).max().unwrap_or(1);
            Axis::around("Normal quantile", [0, largest - 1].map(|rank| normal_score(rank, largest)))
        }
    };
    let mut chart = Chart::new(across, Axis::around("Residual", frame.residuals.map(|end| 1.05 * end)));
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
    (if against == ResidualAxis::NormalScore { chart } else { chart.level(0.0) }, approximate)
}

/// Adds a plot against each of `axes`, or why there are none.
fn with_plots(analysis: &Analysis, card: Card, axes: &[ResidualAxis]) -> Card {
    if analysis.groups().all(|group| row_fit(analysis, group, analysis.settings.view.estimator).is_none()) {
        return card.finding("A tensor GAM takes at most four covariates. Choose another estimator.");
    }
    let (charts, approximate): (Vec<Chart>, Vec<bool>) =
        axes.iter().map(|&against| chart(analysis, against)).unzip();
    with_subset_note(analysis, card).approximate(approximate.contains(&true)).charts(charts)
}

/// One plot, against the chosen axis.
pub fn card(analysis: &Analysis) -> Card {
    let axes = axes(analysis);
    let chosen = axes.iter().find(|(.., setting)| *setting == analysis.settings.view.against);
    let chosen = chosen.map_or(ResidualAxis::Fitted, |(axis, ..)| *axis);
    let options =
        axes.into_iter().map(|(axis, label, setting)| (label, axis == chosen, Edit::Against(setting)));
    let card = Card::new(Topic::Residuals, "Residuals")
        .controls([estimator_select(analysis), Control::select("Against", options)]);
    with_plots(analysis, card, &[chosen])
}

/// A plot against every axis.
pub fn diagnostics_card(analysis: &Analysis) -> Card {
    let card =
        Card::new(Topic::Residuals, format!("Residuals: {}", analysis.settings.view.estimator.label()))
            .wide()
            .controls([estimator_select(analysis)])
            .legend(group_keys(analysis, analysis.groups()))
            .note_if(has_weights(analysis), "A point is a row, whatever its weight. So there is no Q-Q plot, which would describe the sample and not the population.");
    with_plots(analysis, card, &Vec::from_iter(axes(analysis).into_iter().map(|(axis, ..)| axis)))
}
