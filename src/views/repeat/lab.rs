//! The open simulation, repeated: what pooling gains, and each estimator's bias and spread.

use crate::analysis::Analysis;
use crate::analysis::jobs::{JobStatus, Need};
use crate::numeric::summary::extent;
use crate::report::{Axis, Card, Cell, Chart, Dash, Ink, Layer, Mark, ResultTable, Topic, even_columns};
use crate::results::lab;
use crate::settings::Scalar;
use crate::simulation::scenario::Scenario;
use crate::text::{count, fixed};
use crate::views::common::Detail;
use crate::views::common::jobs::{account, scalar_control};
use crate::views::common::names::ink;
use crate::views::common::plots::{dash, estimator_keys, true_key};

/// A card with the number of runs, and a button for the `wanted` jobs.
pub fn repeat_card(
    analysis: &Analysis,
    topic: Topic,
    title: &str,
    wanted: impl IntoIterator<Item = JobStatus>,
) -> Card {
    Card::new(topic, title)
        .wide()
        .controls([scalar_control(analysis, "Runs", Scalar::Runs)])
        .offer_run("Repeat", wanted)
}

/// None unless a simulation is open.
pub fn cards(analysis: &Analysis) -> Vec<Card> {
    let both = |scenario| [pooling_card(analysis, scenario), bias_card(analysis, scenario)];
    analysis.settings.data.simulation.into_iter().flat_map(both).collect()
}

fn pooling_card(analysis: &Analysis, scenario: Scenario) -> Card {
    let result = lab::pooling(analysis, scenario);
    let card = repeat_card(analysis, Topic::Pooling, "Does pooling help?", result.wanted(Need::OnRequest));
    let (Some(Some(gain)), Some(account)) = (result.output(), account(&result, "run")) else {
        return card.finding("Repeat this simulation with ever more controls, and see how far the cases' estimated density is from the true one.");
    };
    let mut table = ResultTable::new(["Controls", "Pooled", "Its standard error", "Single sample", "Ratio"]);
    for error in &gain.pooled {
        table.row([
            Cell::count(error.controls),
            Cell::number(error.mean, 3),
            Cell::number(error.standard_error, 2),
            Cell::number(gain.single, 3),
            Cell::fixed(error.ratio, 2),
        ]);
    }
    even_columns(&mut table.rows, 1..4);
    let points: Vec<[f64; 2]> = gain.pooled.iter().map(|error| [error.controls as f64, error.mean]).collect();
    let ([fewest, most], last) =
        (extent(points.iter().map(|point| point[0])), &gain.pooled[gain.pooled.len() - 1]);
    let top = 1.1 * extent(points.iter().map(|point| point[1]).chain([gain.single]))[1];
    let ink = ink(analysis, 0);
    let chart = Chart::new(
        Axis::log("Controls", [fewest / 1.2, most * 1.2]),
        Axis::tight("Mean integrated squared error", [0.0, top]),
    )
    .with([
        Layer::line("Single sample", ink, Dash::Dotted, vec![[fewest, gain.single], [most, gain.single]])
            .labelled("Single sample"),
        Layer::line("Pooled", ink, Dash::Solid, points.clone()).labelled("Pooled"),
        Layer::new("", ink, Mark::Markers(points)),
    ]);
    card.stale(result.stale)
        .finding(format!(
            "With {} cases and {} controls, the pooled density's error is {} times the single sample's.",
            count(gain.cases),
            count(last.controls),
            fixed(last.ratio, 2)
        ))
        .charts([chart])
        .table(table)
        .note(format!("Each run has the basis and the bandwidths of the side panel. The single sample has its own AMISE bandwidths, unless they are set by hand. {account}"))
}

fn bias_card(analysis: &Analysis, scenario: Scenario) -> Card {
    let result = lab::bias(analysis, scenario);
    let card = repeat_card(
        analysis,
        Topic::Bias,
        "Bias and spread of the cases' curve",
        result.wanted(Need::OnRequest),
    );
    let (Some(Some(found)), Some(account)) = (result.output(), account(&result, "run")) else {
        return card.finding(
            "Repeat this simulation, and see where each estimator's curve falls around the true one.",
        );
    };
    let [low, high] = extent(found.truth.iter().map(|[_, y]| *y));
    let (margin, ink) = (0.7 * found.scenario.groups[0].variance[1].sqrt(), ink(analysis, 0));
    let mut table = ResultTable::new(["Estimator", "Squared bias", "Variance", "Mean squared error"]);
    let mut charts = Vec::new();
    for spread in &found.estimators {
        let errors = [spread.squared_bias, spread.variance, spread.squared_bias + spread.variance];
        table.row(
            [spread.estimator.label().into()].into_iter().chain(errors.map(|error| Cell::fixed(error, 4))),
        );
        if analysis.shown_curves().contains(&spread.estimator) {
            let chart = Chart::new(
                Axis::tight("x", extent(found.xs.iter().copied())),
                Axis::tight("y", [low - margin, high + margin]),
            );
            charts.push(chart.titled(spread.estimator.label()).with([
                Layer::new("95% of runs", ink, Mark::Band(spread.band.clone())),
                Layer::line("True", Ink::Text, Dash::Hairline, found.truth.clone()),
                Layer::curve("Mean of runs", ink, dash(spread.estimator), &found.xs, &spread.means),
            ]));
        }
    }
    card.stale(result.stale)
        .legend(estimator_keys(analysis, Detail::Full).into_iter().chain(true_key(analysis)))
        .charts(charts)
        .table(table)
        .note(format!("Each line is the mean over the runs, and its band holds 95% of them. The table averages over the x shown. Each run has the basis and the bandwidths of the side panel. {account}"))
}
