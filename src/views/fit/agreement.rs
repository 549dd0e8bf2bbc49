//! Ĝ against G̃, and the paper's measures of their agreement.

use crate::analysis::Analysis;
use crate::analysis::SlowResult;
use crate::model::estimate::distribution::Goodness;
use crate::report::{Axis, Card, Cell, Chart, Control, Ink, Layer, Mark, ResultTable, Topic};
use crate::results::row::RowValue;
use crate::results::{goodness, scatter};
use crate::settings::{Edit, Scalar};
use crate::text::{count, exact, rounded};
use crate::views::common::Detail;
use crate::views::common::jobs::scalar_control;
use crate::views::common::names::group_cell;
use crate::views::common::plots::add_dots;

const OUTSIDE: &str = "Outside the band";

/// "95%"
pub fn confidence(analysis: &Analysis) -> String {
    format!("{}%", exact(rounded(100.0 * (1.0 - analysis.settings.alpha), 0.01)))
}

/// The band and the line of agreement, with no rows yet.
fn empty_chart(analysis: &Analysis, group: usize) -> Chart {
    let (across, mut band) = (Axis::around("Observed, G̃", [0.0, 1.0]), goodness::band(analysis, group));
    let mut chart = if analysis.settings.view.departures {
        band.iter_mut().for_each(|[level, low, high]| [*low, *high] = [*low - *level, *high - *level]);
        let reach = goodness::widest_departure(analysis);
        let chart =
            Chart::new(across, Axis::around("Model minus observed, Ĝ − G̃", [-reach, reach])).level(0.0);
        Chart { coordinates: Some([RowValue::Empirical, RowValue::Departure]), ..chart }
    } else {
        let chart =
            Chart::new(across, Axis::around("Model, Ĝ", [0.0, 1.0])).with([Layer::guide([0.0; 2], [1.0; 2])]);
        Chart { coordinates: Some([RowValue::Empirical, RowValue::Model]), ..chart }
    };
    chart
        .layers
        .insert(0, Layer::new(format!("{} band", confidence(analysis)), Ink::Muted, Mark::Band(band)));
    Chart { square: true, ..chart }.titled(analysis.group_label(group))
}

fn chart(analysis: &Analysis, group: usize) -> Chart {
    let mut chart = empty_chart(analysis, group);
    let [inside, outside] =
        &*scatter::agreement(analysis, group, analysis.settings.view.departures, chart.window());
    add_dots(analysis, &mut chart, group, inside);
    if !outside.points.is_empty() {
        let layer = Layer::new(OUTSIDE, Ink::Text, Mark::Dots(outside.points.clone()));
        chart.layers.push(Layer { rows: outside.rows.clone(), ..layer });
    }
    let Goodness { inside, evaluated, .. } = goodness::measures(analysis)[group];
    chart.caption = match evaluated - inside {
        0 => format!("All {} in the band", count(evaluated)),
        outside => format!("{} of {} outside the band", count(outside), count(evaluated)),
    };
    chart
}

/// Ĝ against G̃, a chart for each group.
pub fn card(analysis: &Analysis, detail: Detail) -> Card {
    let is_departure = analysis.settings.view.departures;
    let card = Card::new(Topic::Agreement, "Model fit: Ĝ against G̃").controls([Control::toggle(
        "Difference",
        is_departure,
        Edit::Departures,
    )]);
    if analysis.awaits(SlowResult::Distributions) {
        return card.pending();
    }
    let line = if is_departure { "the zero line" } else { "the diagonal" };
    let card = card.charts(analysis.groups().map(|group| chart(analysis, group))).note(format!(
        "If the model fits, the dots follow {line}. Dark ones are outside the grey {} band of the observed distribution.",
        confidence(analysis)
    ));
    match detail {
        Detail::Brief => card.in_brief(),
        Detail::Full => card.wide(),
    }
    .note("Cumulative distributions: Ĝ modelled, G̃ observed.")
}

pub fn measures_card(analysis: &Analysis) -> Card {
    let groups = analysis.groups().map(|group| group_cell(analysis, group));
    let mut table = ResultTable::new(["Measure".into()].into_iter().chain(groups));
    let measures = goodness::measures(analysis);
    let mut row = |name: &str, cell: fn(&Goodness) -> Cell| {
        table.row([name.into()].into_iter().chain(measures.iter().map(cell)))
    };
    row("Subjects in the band, x_{α}", |group| Cell::count(group.inside));
    row("Out of", |group| Cell::count(group.evaluated));
    row("R²_{α,k}", |group| Cell::fixed(group.r2_alpha_k, 6));
    row("R²_{3}", |group| Cell::fixed(group.r2_3, 6));
    row("R²_{3}, median form", |group| Cell::fixed(group.r2_3_median, 6));
    row("R²_{3}, mean-square form", |group| Cell::fixed(group.r2_3_mean_square, 6));
    Card { wide: measures.len() > 3, ..Card::new(Topic::Measures, "Measures of fit") }
        .controls([scalar_control(analysis, "α", Scalar::Alpha), scalar_control(analysis, "k", Scalar::K)])
        .table(table)
        .note(format!(
            "With α = {} and k = {}. The measures run from 0 to 1, but have no fixed threshold: R²_{{3}} is near 0.6 even when the model is right.",
            analysis.settings.alpha, analysis.settings.k,
        ))
}
