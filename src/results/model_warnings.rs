//! Signs that the model is not the one that the study needs.

use super::gaps;
use super::labels::{group_in_prose, label, term_label};
use super::tilt::basis_test;
use crate::analysis::Analysis;
use crate::model::terms::basis::{Basis, VariableForm};
use crate::model::terms::spline::FEWEST_VALUES;
use crate::model::terms::term::Term;
use crate::numeric::summary::has_distinct;
use crate::settings::{Edit, Message, Role};
use crate::text::{count, listed, p_statement, quoted, some_of};

/// Those about the matching, the basis and the overlap, in that order.
pub fn model_warnings(analysis: &Analysis) -> Vec<Message> {
    let mut warnings = Vec::from_iter(matched_response(analysis));
    warnings.extend(matched_on(analysis));
    warnings.extend(unbent(analysis));
    if !analysis.awaits_checks() {
        warnings.extend(missed_bend(analysis));
        warnings.extend(poor_overlap(analysis));
    }
    warnings.extend(analysis.at_level().err());
    warnings
}

/// When the response is the same throughout each matched set. Its gap is then zero by design.
fn matched_response(analysis: &Analysis) -> Option<Message> {
    let (response, tilt) = (analysis.study().response_number()?, &analysis.model().tilt);
    tilt.is_matched_on(response).then(|| {
        let text = format!(
            "The response, {}, was matched on, so it has no gap, and its plots and the checks of fit show only the design.",
            quoted(label(analysis, response))
        );
        let name = analysis.study().name(response).into();
        Message::new(text).offer("Stop drawing it", Edit::Role(name, Role::Adjustment))
    })
}

fn matched_on(analysis: &Analysis) -> Option<Message> {
    let terms = &analysis.model().tilt.matched_on;
    (!terms.is_empty()).then(|| {
        Message::new(format!(
            "There is no odds ratio for {}: the matching leaves no difference within any set.",
            some_of(terms.iter().map(|&term| term_label(analysis, term)))
        ))
    })
}

/// When a variable was given a spline, and has too few values for one.
fn unbent(analysis: &Analysis) -> Option<Message> {
    let (study, settings) = (analysis.study(), analysis.settings);
    let is_asked = |variable| match (settings.forms.get(study.name(variable)), &settings.basis) {
        (Some(form), _) => *form == VariableForm::Spline,
        (None, Basis::Terms(terms)) => terms.contains(&Term::Spline(variable).named(study)),
        (None, Basis::Spline) => {
            study.response_number() != Some(variable) && has_distinct(study.column(variable), 3)
        }
        _ => false,
    };
    let measurements = study.variables().filter(|&variable| study.category(variable).is_none());
    let unbent = measurements
        .filter(|&variable| is_asked(variable) && !has_distinct(study.column(variable), FEWEST_VALUES));
    let names = listed(unbent.map(|variable| quoted(label(analysis, variable))));
    (!names.is_empty()).then(|| {
        Message::new(format!(
            "A spline needs {FEWEST_VALUES} different values, so the model has a straight line for {names}. As a category, each value would have its own odds ratio."
        ))
    })
}

/// When the basis fails the test against splines.
pub fn missed_bend(analysis: &Analysis) -> Option<Message> {
    let found = basis_test(analysis)?;
    let variable = found.variable?;
    let name = analysis.study().name(variable);
    let at_risk = if analysis.has_curves() { "odds ratios and pooled curves" } else { "odds ratios" };
    let message = Message::new(format!(
        "The model misses a bend in {} ({} against splines), so its {at_risk} may be off.",
        quoted(label(analysis, variable)),
        p_statement(found.test.p_value),
    ));
    // A form of its own would overrule the basis.
    Some(if analysis.settings.forms.contains_key(name) {
        message.offer("Give it a spline", Edit::Form(name.into(), Some(VariableForm::Spline)))
    } else {
        message.offer("Use splines", Edit::Basis(Basis::Spline))
    })
}

fn poor_overlap(analysis: &Analysis) -> Option<Message> {
    let overlap = gaps::overlap(analysis);
    let thin = overlap.iter().enumerate().filter(|(_, overlap)| overlap.is_too_little);
    let left = listed(thin.map(|(group, overlap)| {
        let [effective, rows] =
            [overlap.effective_rows, overlap.rows].map(|rows| count(rows.round() as usize));
        format!("{effective} of the {rows} rows of {}", group_in_prose(analysis, group))
    }));
    (!left.is_empty()).then(|| {
        Message::new(format!(
            "The groups overlap too little to compare well: balancing them leaves the worth of {left}. The gap describes only the few who are alike."
        ))
    })
}
