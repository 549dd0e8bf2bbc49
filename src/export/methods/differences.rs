//! The sentences about the balanced differences.

use super::sources::{FIRTH, LI_MORGAN_ZASLAVSKY};
use crate::analysis::Analysis;
use crate::model::estimate::difference::NoDifference;
use crate::results::differences::{adjusted_for, all_quoted, pairs};
use crate::results::labels::label;
use crate::text::listed;

/// None without a response.
pub fn sentences(analysis: &Analysis) -> Vec<String> {
    let study = analysis.study();
    let Some(response) = study.response_number().map(|response| label(analysis, response)) else {
        return Vec::new();
    };
    let quoted = all_quoted(&analysis.fitted);
    if quoted.is_empty() {
        return vec![match pairs(&analysis.fitted)[0] {
            Err(NoDifference::MatchedResponse) => {
                format!("No adjusted difference in {response} was estimated, since it was matched on.")
            }
            _ => format!(
                "No adjusted difference in {response} was estimated, since the groups overlapped too little."
            ),
        }];
    }
    let mut others =
        Vec::from_iter(adjusted_for(analysis).into_iter().map(|variable| label(analysis, variable)));
    if study.is_matched() {
        others.insert(0, "the matching");
    }
    if others.is_empty() {
        return vec![format!(
            "The difference in {response} is that of the means, adjusted for no other variable."
        )];
    }
    let terms = match quoted.iter().filter_map(|(_, pair)| pair.differences.direct.fit.knots()).max() {
        Some(knots) => format!("natural cubic splines of up to {knots} knots"),
        None => "main effects only".into(),
    };
    let mut sentences = vec![
        format!(
            "The difference in mean {response} between groups was adjusted for {} by overlap weights ({LI_MORGAN_ZASLAVSKY}), from a second fit of the same kind without {response}.",
            listed(others)
        ),
        format!(
            "The direct difference weights each group's own subjects, with {terms} in that fit; the pooled difference weights all subjects by their masses under the model, with the model's other terms in that fit."
        ),
    ];
    if analysis.groups().len() > 2 {
        sentences.push("Each group was fitted and balanced with the reference alone, and has no difference where the two overlapped too little.".into());
    }
    if quoted.iter().any(|(_, pair)| pair.model.tilt.specification.firth != analysis.settings.firth) {
        sentences.push(format!("A pair that had no finite fit was given a penalty ({FIRTH})."));
    }
    if analysis.has_curves() {
        sentences.push(format!(
            "Along {}, both differences are those of kernel means, at the geometric mean of the groups' bandwidths.",
            label(analysis, analysis.along())
        ));
    }
    sentences
}
