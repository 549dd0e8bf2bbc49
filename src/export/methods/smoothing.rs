//! The sentences about bandwidths, densities and curves.

use crate::model::resample::folds::{FOLDS, folds_in_search};
use crate::results::analysis::Analysis;
use crate::settings::Selector;
use crate::text::listed;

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

/// None when nothing is smoothed.
pub fn sentences(analysis: &Analysis) -> Vec<String> {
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
            "Conditional means were computed both as published and by integrating the estimated density. \
             Penalised regression splines (Wood 2006), with smoothness by generalised \
             cross-validation, served for comparison."
                .into(),
        );
    }
    sentences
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
