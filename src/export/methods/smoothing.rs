//! The sentences about bandwidths, densities and curves.

use super::sample::group_name;
use super::sources::WOOD;
use crate::analysis::Analysis;
use crate::model::resample::folds::{FOLDS, folds_in_search};
use crate::numeric::gauss::{Accuracy, FEWEST_ROWS_TO_APPROXIMATE};
use crate::results::labels::label;
use crate::settings::Selector;
use crate::text::{listed, significant};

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

/// How one group's bandwidths were chosen.
fn choice(analysis: &Analysis, group: usize) -> String {
    let chosen = &analysis.chosen_bandwidths[group];
    let selector = if chosen.search_failed { Selector::Amise } else { chosen.rule.selector };
    let mut text = selector_phrase(selector, analysis.study().len());
    if chosen.automatic.approximate {
        text += " on subsamples";
    }
    if chosen.rule.common {
        text += ", with one value for all variables";
    }
    text
}

/// The bandwidths themselves, where a rule alone does not give them.
fn stated_bandwidths(analysis: &Analysis) -> String {
    let of_group = |group: usize| {
        let widths = analysis.bandwidths(group).iter().map(|&width| significant(width, 3));
        format!("{} in {}", listed(widths), group_name(analysis, group))
    };
    let names = listed(analysis.study().smoothed().map(|variable| label(analysis, variable)));
    format!("set for {names} to {}", Vec::from_iter(analysis.groups().map(of_group)).join("; "))
}

fn bandwidths(analysis: &Analysis) -> String {
    let settings = &analysis.settings.bandwidths;
    if settings.is_by_hand() || settings.linked {
        return stated_bandwidths(analysis);
    }
    let choices = Vec::from_iter(analysis.groups().map(|group| choice(analysis, group)));
    if choices.iter().all(|choice| *choice == choices[0]) {
        return format!("chosen for each group by {}", choices[0]);
    }
    let of_group = |group: usize| format!("for {} by {}", group_name(analysis, group), choices[group]);
    format!("chosen {}", listed(analysis.groups().map(of_group)))
}

/// None when nothing is smoothed.
pub fn sentences(analysis: &Analysis) -> Vec<String> {
    let study = analysis.study();
    let Some(response) = study.response_number() else { return Vec::new() };
    let mut sentences = vec![format!(
        "Each group's density was estimated from all subjects, weighted by their masses under the model, with product Gaussian kernels. Bandwidths were {}.",
        bandwidths(analysis)
    )];
    if analysis.has_curves() {
        sentences.push(format!(
            "Mean {} given {} was computed by integrating that density, and by the estimator published with the model; \
             a local linear fit with the same weights, and kernel, least-squares and penalised spline regressions ({WOOD}) on each group alone, served for comparison.",
            label(analysis, response),
            listed(study.covariate_numbers().map(|variable| label(analysis, variable))),
        ));
    }
    if analysis.settings.accuracy() != Accuracy::Exact && study.len() >= FEWEST_ROWS_TO_APPROXIMATE {
        sentences.push("Where it saved time, kernel sums were approximated, to within 0.001 of the response's standard deviation or of a density's peak.".into());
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
