//! Ĝ against G̃, and the paper's measures of their agreement.

use crate::model::estimate::distribution::Goodness;
use crate::report::{Axis, Card, Cell, Chart, Ink, Layer, Mark, ResultTable, Topic};
use crate::results::analysis::Analysis;
use crate::results::{goodness, scatter};
use crate::settings::Scalar;
use crate::text::{count, exact, fixed, rounded};
use crate::views::common::Detail;
use crate::views::common::jobs::scalar_control;
use crate::views::common::names::group_cell;
use crate::views::common::plots::add_dots;

/// "95%"
pub fn confidence(analysis: &Analysis) -> String {
    format!("{}%", exact(rounded(100.0 * (1.0 - analysis.settings.alpha), 0.01)))
}

fn chart(analysis: &Analysis, group: usize) -> Chart {
    let band = Layer::new(
        format!("{} band", confidence(analysis)),
        Ink::Muted,
        Mark::Band(goodness::band(analysis, group)),
    );
    let mut chart = Chart::new(Axis::around("Empirical G̃", [0.0, 1.0]), Axis::around("Model Ĝ", [0.0, 1.0]))
        .titled(analysis.group_name(group))
        .with([band, Layer::guide([0.0; 2], [1.0; 2])]);
    let points = scatter::agreement(analysis, group, chart.window());
    add_dots(analysis, &mut chart, group, &points);
    let measures = goodness::measures(analysis)[group];
    chart.caption = format!(
        "R²_{{α,k}} {} · R²_{{3}} {}\nx_{{α}}/n = {}/{}",
        fixed(measures.r2_alpha_k, 3),
        fixed(measures.r2_3, 3),
        count(measures.inside),
        count(measures.evaluated),
    );
    chart
}

pub fn card(analysis: &Analysis, detail: Detail) -> Card {
    let card = Card::new(Topic::Agreement, "Ĝ against G̃")
        .controls([scalar_control(analysis, "α", Scalar::Alpha), scalar_control(analysis, "k", Scalar::K)])
        .charts(analysis.groups().map(|group| chart(analysis, group)));
    match detail {
        Detail::Brief => card,
        Detail::Full => card.wide().note(format!(
            "Where the model fits, points follow the diagonal, within the grey {} band of G̃.",
            confidence(analysis)
        )),
    }
}

pub fn measures_card(analysis: &Analysis) -> Card {
    let groups = analysis.groups().map(|group| group_cell(analysis, group));
    let mut table = ResultTable::new(["Measure".into()].into_iter().chain(groups));
    let measures = goodness::measures(analysis);
    let mut row = |name: &str, cell: fn(&Goodness) -> Cell| {
        table.row([name.into()].into_iter().chain(measures.iter().map(cell)))
    };
    row("Rows in the band, x_{α}", |group| Cell::count(group.inside));
    row("Out of", |group| Cell::count(group.evaluated));
    row("R²_{α,k}", |group| Cell::fixed(group.r2_alpha_k, 4));
    row("R²_{3}", |group| Cell::fixed(group.r2_3, 4));
    row("R²_{3}, median form", |group| Cell::fixed(group.r2_3_median, 4));
    row("R²_{3}, mean-square form", |group| Cell::fixed(group.r2_3_mean_square, 6));
    Card::new(Topic::Measures, "Measures of fit").table(table).note(format!(
        "With α = {} and k = {}. All run from 0 to 1 but have no scale of their own: R²_{{3}} is near 0.6 even when the model is right.",
        analysis.settings.alpha, analysis.settings.k,
    ))
}
