//! The overall differences, by both estimators.

use super::balance;
use crate::analysis::Analysis;
use crate::analysis::jobs::JobKind;
use crate::model::estimate::difference::NoDifference;
use crate::report::{Card, Cell, ResultTable, Topic};
use crate::results::differences;
use crate::text::listed;
use crate::views::common::jobs::{REPLICATE, account, offer_bootstrap};
use crate::views::common::names::{ink, label, less_reference, title};

/// Why a case group has no difference.
pub fn no_difference(analysis: &Analysis, group: usize) -> &'static str {
    match differences::pairs(&analysis.fitted)[group] {
        Ok(_) => "There is no adjusted difference: the groups overlap too little to be compared.",
        Err(NoDifference::MatchedResponse) => {
            "There is no adjusted difference: the subjects were matched on the exposure."
        }
        Err(_) => {
            "There is no adjusted difference: the other variables separate the groups completely, so no subjects are comparable."
        }
    }
}

/// The study must have a response.
pub fn card(analysis: &Analysis) -> Card {
    let mut card = Card::new(
        Topic::OverallDifference,
        format!("Adjusted difference in {}", title(analysis, analysis.response())),
    );
    if !differences::is_any_quoted(analysis) {
        return card.finding(no_difference(analysis, 0));
    }
    let (result, scale) = (differences::intervals(analysis), analysis.precision(analysis.response()));
    let truth = analysis.settings.data.simulation.and_then(|scenario| scenario.overall_gap());

    let mut table = ResultTable::new(["Difference", "Estimator", "Estimate", "True", "95% CI", "SE"]);
    for group in analysis.study().cases() {
        let Some(estimates) = differences::overall(analysis, group) else {
            card = card.finding(format!(
                "{}. {}",
                less_reference(analysis, group),
                no_difference(analysis, group)
            ));
            continue;
        };
        let both = estimates.zip(result.output().map(|found| found[group].mean).unwrap_or_default());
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
    let adjusted =
        listed(differences::adjusted_for(analysis).into_iter().map(|variable| label(analysis, variable)));
    let mut card = card
        .table(table.without_empty_columns())
        .note_if(
            !adjusted.is_empty(),
            format!("The difference is adjusted for {adjusted}. Other confounding may remain."),
        )
        .note_if(
            analysis.groups().len() > 2,
            "Each pair of groups is fitted and balanced without the others.",
        )
        .note(
            "Report the direct difference, which is valid even if the model is wrong. The pooled one relies on the model. Neither depends on the bandwidths.",
        );
    card.wide = balance::is_wide(analysis);
    card.notes.extend(account(&result, REPLICATE).filter(|_| !result.stale));
    offer_bootstrap(analysis, card, &[JobKind::OverallDifferences])
}
