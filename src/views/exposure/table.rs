//! A paper's Table 2: the exposure's counts and odds ratios, with its trend or its exact interval.

use crate::analysis::Analysis;
use crate::input::doses::Order;
use crate::report::{Card, Cell, ResultTable, Topic};
use crate::results::contrasts::{Effect, effect};
use crate::results::counts::exact;
use crate::results::exposure::trend::{Trend, trend};
use crate::results::odds_ratios::{is_adjusted, scaled};
use crate::text::{self, listed, p_statement, significant};
use crate::views::common::names::label;
use crate::views::common::odds_table::OddsTable;
use crate::views::common::ratios::{among_text, ratio_cells, ratio_phrase};
use crate::views::model::odds_ratios::{plotted, step_controls};

/// None without an exposure.
pub fn card(analysis: &Analysis) -> Option<Card> {
    let effects = [effect(analysis, analysis.exposure()?)];
    let title = format!("Odds ratios for {}", label(analysis, effects[0].variable));
    let mut card = plotted(analysis, Card::new(Topic::Exposure, title), &effects).wide();
    card.controls.extend(step_controls(analysis, &effects));
    card.tables.extend(analysis.study().cases().map(|group| table(analysis, &effects[0], group)));
    Some(card)
}

fn table(analysis: &Analysis, effect: &Effect, group: usize) -> ResultTable {
    let (is_adjusted, trend) = (is_adjusted(analysis, effect), trend(analysis));
    let mut table = OddsTable::new(analysis, group, ["Among", label(analysis, effect.variable)], is_adjusted);
    table.add(effect, |among| among_text(analysis, effect, among).trim_start_matches(", where ").into());
    table.add_test(effect, 0);
    if let Some(trend) = &trend {
        let [ratio, interval] = ratio_cells(scaled(trend.slopes[group], trend.step));
        // With several case groups, the test is of all their slopes at once.
        let [own, overall] = match trend.slopes.len() {
            1 => [Cell::p_value(trend.test.p_value), Cell::default()],
            _ => [trend.slopes[group].p_value, trend.test.p_value].map(Cell::p_value),
        };
        table.add_estimate(format!("Trend, {}", trend_step(trend)), [ratio, interval, own, overall]);
    }
    let exact = exact(analysis, effect, group).map(|exact| {
        let name = if is_adjusted { "crude exact" } else { "exact" };
        format!(
            "The {name} odds ratio is {}, and Fisher's {}.",
            ratio_phrase(exact),
            p_statement(exact.p_value)
        )
    });
    let table = table.finish();
    let notes =
        exact.into_iter().chain(trend.map(|trend| trend_note(analysis, &trend))).chain([table.note.clone()]);
    ResultTable { note: Vec::from_iter(notes).join(" "), ..table }
}

/// "per level", or "per 10 of weight".
pub fn trend_step(trend: &Trend) -> String {
    match &trend.scores.medians_of {
        Some(measurement) => format!("per {} of {measurement}", text::exact(trend.step)),
        None => "per level".into(),
    }
}

fn trend_note(analysis: &Analysis, trend: &Trend) -> String {
    match trend.scores.medians_of {
        // A level of a few subjects has one of them as its median.
        Some(_) if analysis.hides_individuals => "The test for trend scores each level by its median.".into(),
        Some(_) => {
            let medians = listed(trend.scores.values.iter().map(|&median| significant(median, 3)));
            format!("The test for trend scores the levels by their medians, {medians}.")
        }
        None if trend.scores.order == Order::Listed => {
            "The test for trend takes the levels as equal steps in this order, so ignore it if they have no order.".into()
        }
        None => "The test for trend gives the levels equally spaced scores, in this order.".into(),
    }
}
