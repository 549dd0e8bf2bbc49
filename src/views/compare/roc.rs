//! The whole model's ROC curve for each group against the reference, on held-out subjects.

use crate::analysis::{Analysis, SlowResult};
use crate::model::resample::folds::FOLDS;
use crate::model::resample::held_out_roc::MOST_ROWS;
use crate::report::{Axis, Card, Chart, Dash, Layer, Topic};
use crate::results::marginals::held_out;
use crate::text::{count, fixed, listed};
use crate::views::common::line_names::LineNames;
use crate::views::common::names::{ink, reference_name};

/// The axes of an ROC curve, with the diagonal of guessing.
pub fn square() -> Chart {
    let chart =
        Chart::new(Axis::around("1 − specificity", [0.0, 1.0]), Axis::around("Sensitivity", [0.0, 1.0]));
    Chart { square: true, ..chart }.with([Layer::guide([0.0; 2], [1.0; 2])])
}

/// The study must have a tilt.
pub fn card(analysis: &Analysis) -> Card {
    let card =
        Card::new(Topic::Roc, format!("ROC curve of the model, against {}", reference_name(analysis))).wide();
    if analysis.awaits(SlowResult::HeldOutRoc) {
        return card.pending();
    }
    let (found, study) = (held_out(analysis), analysis.study());
    let found =
        Vec::from_iter(found.iter().enumerate().filter_map(|(group, roc)| Some((group, roc.as_ref()?))));
    let Some(folds) = found.iter().map(|(_, roc)| roc.folds).min() else {
        return card.finding("There are too few subjects to hold some out and fit the rest.");
    };
    let names = LineNames::meeting(analysis, study.cases());
    let lines = found.iter().map(|&(group, roc)| {
        names.on(
            Layer::line(analysis.group_label(group), ink(analysis, group), Dash::Solid, roc.curve.clone()),
            group,
        )
    });
    let within = |group| {
        if study.cases().len() > 1 { format!(" for {}", analysis.group_label(group)) } else { String::new() }
    };
    let areas = listed(found.iter().map(|&(group, roc)| fixed(roc.area, 3) + &within(group)));
    card.finding(format!("The area under the curve is {areas}."))
        .legend(names.keys())
        .charts([square().with(lines)])
        .note(
            "This is 10-fold cross-validation: each tenth of the subjects is scored by the model fitted to the rest.",
        )
        .note_if(folds < FOLDS, format!("Only {folds} of the {FOLDS} folds had both groups and could be fitted."))
        .note_if(
            study.groups().any(|group| study.size(group) > MOST_ROWS),
            format!("A larger group is sampled down to about {} subjects.", count(MOST_ROWS)),
        )
}
