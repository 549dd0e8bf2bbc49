//! What the limits of the data and the checks of the model say, in a sentence or two.

use crate::analysis::Analysis;
use crate::results::model_warnings::{bend_in_tilt, missed_bend};
use crate::results::warnings::reservations;
use crate::results::{differences, goodness};
use crate::settings::Message;
use crate::text::{listed, p_statement, percent};
use crate::views::common::names::label;
use crate::views::fit::agreement::confidence;
use crate::views::fit::model_test::verdict;

/// With fewer rows than this share inside the band, the fit is called doubtful.
const DOUBTFUL: f64 = 0.85;

/// Whether there is a response in which the groups could differ.
pub fn has_difference(analysis: &Analysis) -> bool {
    analysis.study().response_number().is_some_and(|response| !analysis.model().tilt.is_matched_on(response))
}

/// It offers splines when a variable is not linear.
pub fn trust(analysis: &Analysis) -> Message {
    let (faults, mut limits) = (faults(analysis), reservations(analysis));
    if differences::pairs(&analysis.fitted).iter().flatten().any(|pair| !pair.overlaps()) {
        limits.push("the groups overlap little".into());
    }
    let limits = listed(limits);
    let text = match (faults.is_empty(), has_difference(analysis)) {
        (false, _) if !limits.is_empty() => format!("Take care: {limits}; {faults}."),
        (false, true) if analysis.fitted.no_basis_holds => {
            format!(
                "The difference in means and the curves do not rely on the model, but the odds ratio does: {faults}."
            )
        }
        (false, true) if differences::is_any_quoted(analysis) => {
            format!("Trust the difference in means more than the curves and odds ratios: {faults}.")
        }
        (false, _) => format!("Take care: {faults}."),
        (true, has_difference) => {
            let care = if limits.is_empty() { String::new() } else { format!("Take care: {limits}. ") };
            let association = "An odds ratio shows association, not cause. Confounding by variables outside the model may remain.";
            care + &if has_difference { fit_so_far(analysis) } else { association.into() }
        }
    };
    let bend = missed_bend(analysis).filter(|_| bend_in_tilt(analysis).is_some());
    Message { actions: bend.map(|warning| warning.actions).unwrap_or_default(), ..Message::new(text) }
}

/// Empty when no check has failed.
fn faults(analysis: &Analysis) -> String {
    if analysis.fitted.no_basis_holds {
        return "the goodness-of-fit test rejects the model, even with splines".into();
    }
    let bend = bend_in_tilt(analysis).map(|variable| format!("{} is not linear", label(analysis, variable)));
    let test = analysis.study().response.as_ref().map(|_| goodness::model_test(analysis));
    let rejected = test.as_ref().and_then(|test| test.final_output()).filter(|test| test.rejects());
    let rejection = rejected
        .and_then(|test| test.p_value)
        .map(|p| format!("the goodness-of-fit test rejects the model ({})", p_statement(p)));
    Vec::from_iter(bend.into_iter().chain(rejection)).join(", and ")
}

fn fit_so_far(analysis: &Analysis) -> String {
    let test = goodness::model_test(analysis);
    if let Some(verdict) = verdict(&test).filter(|_| test.is_final()) {
        return verdict;
    }
    let [least, most] = goodness::shares_inside(analysis);
    let shares = if percent(least) == percent(most) {
        percent(least)
    } else {
        format!("{} to {}", percent(least), percent(most))
    };
    let subject = if least < DOUBTFUL * (1.0 - analysis.settings.alpha) {
        "The model's fit is doubtful: it"
    } else {
        "The model"
    };
    format!(
        "{subject} lies within the {} band of the observed distribution for {shares} of each group's subjects. The bootstrap gives a formal test.",
        confidence(analysis)
    )
}
