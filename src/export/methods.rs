//! A paragraph for a paper's methods section.

use crate::model::resample::folds::{FOLDS, folds_in_search};
use crate::results::analysis::Analysis;
use crate::results::goodness;
use crate::settings::Selector;
use crate::text::{count, listed};

pub fn term_labels(analysis: &Analysis) -> String {
    listed(analysis.model().tilt.terms().iter().map(|term| term.named(analysis.study()).label()))
}

/// `approximate` says whether any kernel sum behind the results was.
pub fn methods(analysis: &Analysis, approximate: bool) -> String {
    let mut sentences = model(analysis);
    sentences.extend(rows(analysis));
    sentences.extend(smoothing(analysis));
    sentences.extend(resampling(analysis));
    if approximate {
        sentences.push("Kernel sums were approximated to within 0.001 of the response's standard deviation or of a density's peak.".into());
    }
    sentences.push(format!("Computations used Tiltlab {}.", env!("CARGO_PKG_VERSION")));
    sentences.join(" ")
}

fn model(analysis: &Analysis) -> Vec<String> {
    let study = analysis.study();
    let size = |group| format!("{} (n = {})", analysis.group_name(group), count(study.size(group)));
    vec![
        format!(
            "We fitted a semiparametric density ratio model (Voulgaraki, Kedem and Graubard 2012) to {} in {}, on complete rows, with {} as the reference.",
            listed(study.names(study.variables())),
            listed(analysis.groups().map(size)),
            analysis.group_name(study.reference()),
        ),
        format!(
            "The log density ratio was linear in {}, and was estimated by profile empirical likelihood.",
            term_labels(analysis)
        ),
    ]
}

fn rows(analysis: &Analysis) -> Vec<String> {
    let (data, mut sentences) = (&analysis.settings.data, Vec::new());
    if !data.keep.is_empty() {
        sentences.push(format!("The analysis was restricted to rows with {}.", data.keep));
    }
    if !data.left_out.is_empty() {
        sentences.push(format!(
            "It left out {}.",
            listed(data.left_out.iter().map(|group| format!("the group “{group}”")))
        ));
    }
    sentences
}

/// How a selector chose, on a study of so many rows.
fn selector_phrase(selector: Selector, rows: usize) -> String {
    match (selector, folds_in_search(rows)) {
        (Selector::Amise, _) => {
            "minimising the normal-reference asymptotic mean integrated squared error".into()
        }
        (Selector::Cv, _) => "leave-one-out least-squares cross-validation".into(),
        (Selector::CvSimple, _) => "simplified least-squares cross-validation".into(),
        (Selector::HeldOut, FOLDS) => {
            format!("minimising the regression's {FOLDS}-fold cross-validated error")
        }
        (Selector::HeldOut, used) => {
            format!("minimising the regression's held-out error on {used} of {FOLDS} folds")
        }
    }
}

fn smoothing(analysis: &Analysis) -> Vec<String> {
    let (bandwidths, rows) = (&analysis.settings.bandwidths, analysis.study().len());
    let mut selectors: Vec<String> =
        analysis.chosen_bandwidths.iter().map(|group| selector_phrase(group.rule.selector, rows)).collect();
    selectors.dedup();
    let mut sentences = Vec::new();
    if !selectors.is_empty() {
        let adjusted =
            if bandwidths.is_by_hand() || bandwidths.linked { " and then adjusted as listed" } else { "" };
        sentences.push(format!(
            "Densities were estimated from the pooled rows with product Gaussian kernels, whose bandwidths were chosen by {}{adjusted}.",
            listed(selectors)
        ));
    }
    if analysis.has_curves() {
        sentences.push(
            "Conditional means were computed both as published and by integrating the estimated density; differences between groups use the \
             integral and one bandwidth for all groups. Penalised regression splines (Wood 2006), with smoothness by generalised \
             cross-validation, served for comparison."
                .into(),
        );
    }
    sentences
}

fn resampling(analysis: &Analysis) -> Option<String> {
    (analysis.study().response.is_some() && goodness::model_test(analysis).is_final()).then(|| {
        format!(
            "The model was tested by the bootstrap of Qin and Zhang (1997). Bands and intervals of probabilities come from resampling rows \
             within groups and refitting the model. Each used {} draws, with seed {}.",
            count(analysis.settings.draws),
            analysis.settings.seed,
        )
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_large_study_is_not_said_to_have_had_ten_folds() {
        assert!(selector_phrase(Selector::HeldOut, 200_000).contains("10-fold"));
        assert!(selector_phrase(Selector::HeldOut, 200_001).ends_with("on 9 of 10 folds"));
        assert!(selector_phrase(Selector::HeldOut, 1_000_000).ends_with("on 2 of 10 folds"));
    }
}
