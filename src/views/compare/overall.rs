//! The overall gaps, by both estimators.

use super::balance;
use crate::analysis::Analysis;
use crate::analysis::jobs::JobKind;
use crate::model::estimate::gap::GapError;
use crate::report::{Card, Cell, ResultTable, Topic};
use crate::results::gaps;
use crate::text::listed;
use crate::views::common::jobs::{account, offer_bootstrap};
use crate::views::common::names::{ink, label, less_reference, title};

/// Why a case group has no gap.
pub fn no_gap(analysis: &Analysis, group: usize) -> &'static str {
    match gaps::pairs(&analysis.fitted)[group] {
        Ok(_) => "There is no adjusted gap: the groups overlap so little that few rows are alike.",
        Err(GapError::MatchedResponse) => "There is no gap to estimate: the response was matched on.",
        Err(_) => {
            "There is no adjusted gap: the other variables alone divide the groups, so no rows are alike."
        }
    }
}

/// The study must have a response.
pub fn card(analysis: &Analysis) -> Card {
    let mut card =
        Card::new(Topic::OverallGap, format!("Overall gap in {}", title(analysis, analysis.response())));
    if !gaps::is_any_quoted(analysis) {
        return card.finding(no_gap(analysis, 0));
    }
    let (result, scale) = (gaps::intervals(analysis), analysis.precision(analysis.response()));
    let truth = analysis.settings.data.simulation.and_then(|scenario| scenario.overall_gap());

    let mut table = ResultTable::new(["Gap", "Estimator", "Estimate", "True", "95% interval", "SE"]);
    for group in analysis.study().cases() {
        let Some(estimates) = gaps::overall(analysis, group) else {
            card = card.finding(format!("{}. {}", less_reference(analysis, group), no_gap(analysis, group)));
            continue;
        };
        let both = estimates.zip(result.output().map(|found| found[group]).unwrap_or_default());
        for (name, (estimate, interval)) in [("Direct", both.direct), ("Pooled", both.pooled)] {
            let mut row = vec![
                Cell::from(less_reference(analysis, group)).inked(ink(analysis, group)),
                name.into(),
                Cell::at_scale(estimate, scale).strong(name == "Direct"),
                truth.map(|truth| Cell::at_scale(truth, scale)).unwrap_or_default(),
            ];
            if let Some(found) = interval.filter(|_| !result.stale) {
                row.extend([
                    Cell::interval(found.interval, scale),
                    Cell::at_scale(found.standard_error, scale),
                ]);
            }
            table.row(row);
        }
    }
    let adjusted = listed(gaps::adjusted_for(analysis).into_iter().map(|variable| label(analysis, variable)));
    let mut card = card
        .table(table.without_empty_columns())
        .note_if(
            !adjusted.is_empty(),
            format!("Adjusted for {adjusted}, and for nothing that was not measured."),
        )
        .note_if(
            analysis.groups().len() > 2,
            "Each pair of groups is fitted and balanced without the others.",
        )
        .note("Quote the direct gap: it holds also when the tilt does not. No bandwidth enters either.");
    card.wide = balance::is_wide(analysis);
    card.notes.extend(account(&result, "draw").filter(|_| !result.stale));
    offer_bootstrap(analysis, card, &[JobKind::OverallGaps])
}
