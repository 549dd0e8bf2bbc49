//! The sentences about the balanced gaps.

use super::sources::{LI_AND_LI, LI_MORGAN_ZASLAVSKY};
use crate::analysis::Analysis;
use crate::model::estimate::gap::GapError;
use crate::results::gaps::{adjusted_for, balanced};
use crate::results::labels::label;
use crate::text::listed;

/// None without a response.
pub fn sentences(analysis: &Analysis) -> Vec<String> {
    let study = analysis.study();
    let Some(response) = study.response_number().map(|response| label(analysis, response)) else {
        return Vec::new();
    };
    let balanced = balanced(&analysis.fitted);
    let gaps = match &*balanced {
        Ok(gaps) => gaps,
        Err(GapError::MatchedResponse) => {
            return vec![format!("No gap in {response} was estimated, since it was matched on.")];
        }
        Err(_) => {
            return vec![format!(
                "No adjusted gap in {response} was estimated, since the groups could not be balanced."
            )];
        }
    };
    let mut others =
        Vec::from_iter(adjusted_for(analysis).into_iter().map(|variable| label(analysis, variable)));
    if study.is_matched() {
        others.insert(0, "the matching");
    }
    if others.is_empty() {
        return vec![format!(
            "The gap in {response} is a difference of means, adjusted for no other variable."
        )];
    }
    let sources = match analysis.groups().len() {
        2 => LI_MORGAN_ZASLAVSKY.to_owned(),
        _ => format!("{LI_MORGAN_ZASLAVSKY}; {LI_AND_LI}"),
    };
    let terms = match gaps.direct.fit.knots() {
        Some(knots) => format!("natural cubic splines of up to {knots} knots"),
        None => "main effects only".into(),
    };
    let mut sentences = vec![
        format!(
            "The gap in mean {response} between groups was adjusted for {} by overlap weights ({sources}), from a second fit of the same kind without {response}.",
            listed(others)
        ),
        format!(
            "The direct gap weights each group's own subjects, with {terms} in that fit; the pooled gap weights all subjects by their masses under the model, with the model's other terms in that fit."
        ),
    ];
    if analysis.has_curves() {
        sentences.push(format!(
            "Along {}, both gaps are differences of kernel means, at the geometric mean of the groups' bandwidths.",
            label(analysis, analysis.along())
        ));
    }
    sentences
}
