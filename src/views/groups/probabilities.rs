//! Joint probabilities of boxes that the user types.

use crate::analysis::Analysis;
use crate::analysis::jobs::JobKind;
use crate::input::formula::{StudyVariables, reworded};
use crate::report::{Card, Cell, Control, Input, ResultTable, Topic};
use crate::results::crowds::{hides_box, hides_group};
use crate::results::probabilities::{MAX_BOXES, boxes, probabilities};
use crate::settings::Field;
use crate::views::common::jobs::{REPLICATE, account, offer_bootstrap};
use crate::views::common::names::{group_cell, title};

/// The probabilities of the user's boxes, by the model and empirically.
pub fn card(analysis: &Analysis) -> Card {
    let (found, job) = probabilities(analysis);
    let editor = Input::Lines { field: Field::Boxes, value: boxes(analysis).join("\n") };
    let mut card = Card::new(Topic::Probabilities, "Joint probabilities")
        .wide()
        .stale(job.stale)
        .controls([Control::new("Bounds, one probability on each line. Type <= for ≤.", editor)]);
    let mut table = ResultTable::new([
        "Bounds",
        "Group",
        "Model",
        "95% CI",
        "Empirical",
        "Difference from the reference",
        "Its 95% CI",
    ]);
    let interval = |ends: Option<&[f64; 2]>| ends.map(|&ends| Cell::interval(ends, 0.01)).unwrap_or_default();
    let names = StudyVariables::new(analysis.study());
    for entry in found.iter().filter(|entry| !hides_box(analysis, &entry.empirical)) {
        card = entry.error.iter().fold(card, Card::finding);
        let bounds = reworded(&entry.bounds, &names, |variable| title(analysis, variable));
        for (group, &model) in entry.model.iter().enumerate() {
            table.row([
                bounds.as_str().into(),
                group_cell(analysis, group),
                Cell::fixed(model, 4),
                interval(entry.intervals.as_ref().and_then(|found| found.intervals.get(group))),
                if hides_group(analysis, group) {
                    Cell::withheld()
                } else {
                    Cell::fixed(entry.empirical[group], 4)
                },
                entry.difference(group).map(|difference| Cell::fixed(difference, 4)).unwrap_or_default(),
                interval(entry.intervals.as_ref().and_then(|found| found.difference_intervals.get(group))),
            ]);
        }
    }
    card.notes.extend(
        account(&job, REPLICATE).map(|account| format!("These are bootstrap percentile CIs. {account}")),
    );
    card.tables.extend((!table.rows.is_empty()).then(|| table.without_empty_columns()));
    let too_many = analysis.settings.boxes.as_ref().is_some_and(|boxes| boxes.len() > MAX_BOXES);
    offer_bootstrap(
        analysis,
        card.note_if(too_many, format!("Only the first {MAX_BOXES} lines are computed.")),
        &[JobKind::Intervals],
    )
}
