//! Which basis the ladder took, and why.

use crate::analysis::Analysis;
use crate::model::terms::basis::Basis;
use crate::settings::{Edit, Message};
use crate::text::p_statement;
use crate::views::common::names::label;

/// The first screen's first use of the word.
const TILT: &str = "The “tilt” reweights controls to match cases.";

/// None for a basis that the user named, or where nothing is smoothed.
pub fn choice(analysis: &Analysis) -> Option<Message> {
    let ladder = analysis.fitted.ladder.as_ref()?;
    let text = match (ladder.reason(), ladder.bent) {
        _ if analysis.fitted.no_basis_holds => {
            "Even with splines the model fails the goodness-of-fit test, so each group's curve comes from that group alone."
                .into()
        }
        (None, _) if analysis.study().response.is_none() => return None,
        (None, _) => {
            let is_papers = analysis.odds_tilt().is_linear();
            let terms = if is_papers { "It is linear, as in the paper" } else { "It has the terms that you set" };
            let why = match (ladder.tests.is_empty(), is_papers) {
                (false, _) if analysis.settings.forms.is_empty() => ", since splines do not fit clearly better",
                (false, _) => ", since splines of the other variables do not fit clearly better",
                (true, true) if analysis.settings.forms.is_empty() => ", since no more flexible one could be fitted",
                (true, _) => "",
            };
            return Some(Message::new(format!("{TILT} {terms}{why}.")));
        }
        (Some(reason), Some(bent)) => {
            let p = p_statement(reason.test.p_value);
            format!("{TILT} It has splines, which fit better ({p}), mainly for {}.", label(analysis, bent))
        }
        (Some(reason), None) => {
            let p = p_statement(reason.test.p_value);
            format!("{TILT} It has curved terms, since the groups differ in shape or spread ({p}).")
        }
    };
    // The forms that the user set would go with a change of basis.
    let forms = analysis.settings.forms.iter().map(|(name, &form)| Edit::Form(name.clone(), Some(form)));
    let linear = Edit::All([Edit::Basis(Basis::Linear)].into_iter().chain(forms).collect());
    Some(Message::new(text).offer("Use the paper's tilt", linear))
}
