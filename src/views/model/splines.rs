//! A splined variable on the tilt's card: a small curve and one test, in place of its coefficients.

use crate::analysis::{Analysis, SlowResult};
use crate::report::{Axis, Card, Cell, Chart, Layer, ResultTable};
use crate::results::tilt::{deferred_spline_tests, relative_tilt, splined};
use crate::text::p_statement;
use crate::views::common::Detail;
use crate::views::common::line_names::LineNames;
use crate::views::common::names::{axis, label};
use crate::views::common::ratios::{ratio_layers, ratio_range};

/// The overview has room for no more curves than this.
const MOST_CURVES: usize = 3;

/// In full, the tests are a table, since other cards beside it have the curves.
pub fn with_splines(analysis: &Analysis, card: Card, detail: Detail) -> Card {
    if splined(&analysis.fitted).is_empty() {
        return card;
    } else if analysis.awaits(SlowResult::BasisTest) {
        return card.pending();
    }
    let tests = deferred_spline_tests(&analysis.fitted).now();
    if detail == Detail::Full || tests.len() > MOST_CURVES {
        let mut table = ResultTable::new(["Spline of", "d.f.", "p"]);
        for &(variable, test) in tests.iter() {
            let cells = test.map(|test| [Cell::count(test.degrees), Cell::p_value(test.p_value)]);
            table.row(
                [label(analysis, variable).into()]
                    .into_iter()
                    .chain(cells.unwrap_or([Cell::absent(), Cell::absent()])),
            );
        }
        return card
            .table(table)
            .note("A spline has one test for all its terms. Its coefficients are in the exported JSON.");
    }
    let names = LineNames::meeting(analysis, analysis.study().cases());
    // The card's title names a lone case group, and a label would crowd so small a plot.
    let is_lone = analysis.study().cases().len() == 1;
    let unlabelled = |layer: Layer| if is_lone { layer.labelled("") } else { layer };
    let curves = |variable| {
        Vec::from_iter(analysis.study().cases().map(|group| relative_tilt(analysis, variable, group)))
    };
    let curves = Vec::from_iter(tests.iter().map(|&(variable, _)| curves(variable)));
    let up = Axis::log("Odds ratio", ratio_range(&curves.concat()));
    let charts = tests.iter().zip(&curves).map(|(&(variable, test), curves)| {
        let p = test.map_or(String::new(), |test| format!(": {}", p_statement(test.p_value)));
        let across = Axis { title: format!("{}{p}", label(analysis, variable)), ..axis(analysis, variable) };
        Chart::new(across, up.clone())
            .level(1.0)
            .with(ratio_layers(analysis, &names, curves).into_iter().map(unlabelled))
    });
    card.legend(names.keys())
        .charts(charts)
        .note("Each curve is an odds ratio against the value that is held fixed, with a 95% band. Its p tests all the variable's terms.")
}
