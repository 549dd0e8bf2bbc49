//! Signs that the model is not the one that the study needs.

use super::differences;
use super::labels::{group_in_prose, label, term_label};
use super::tilt::{basis_test, equality_tests, exposure_linearity, splined};
use crate::analysis::Analysis;
use crate::input::refusal::Refusal;
use crate::model::fit::tilt::SUBJECTS_A_BETA;
use crate::model::terms::basis::{Basis, VariableForm};
use crate::model::terms::spline::{FEWEST_VALUES, can_bend};
use crate::model::terms::term::Term;
use crate::numeric::summary::has_distinct;
use crate::settings::{Edit, Message};
use crate::text::{count, counted, listed, p_statement, quoted, some_of};

/// Those about an empty cell, the matching, the basis and the overlap, in that order.
pub fn model_warnings(analysis: &Analysis) -> Vec<Message> {
    let mut warnings = Vec::from_iter(empty_cell(analysis));
    warnings.extend(matched_response(analysis));
    warnings.extend(matched_on(analysis));
    warnings.extend(unbent(analysis));
    warnings.extend(untestable(analysis));
    if !analysis.awaits_checks() {
        warnings.extend(missed_bend(analysis).filter(|_| bend_in_tilt(analysis).is_some()));
        warnings.extend(curved_exposure(analysis));
        warnings.extend(poor_overlap(analysis));
    }
    warnings.extend(analysis.at_level().err());
    warnings
}

fn empty_cell(analysis: &Analysis) -> Option<Message> {
    let (cause, terms) = (analysis.fitted.no_tilt.as_ref()?, &analysis.odds_tilt().specification.terms);
    let refusal = Refusal { sample: analysis.sample(), settings: analysis.settings, terms };
    Some(refusal.explain_limit(cause, analysis.odds_tilt().has_finite_slope()))
}

/// When the response is the same throughout each matched set. Its difference is then zero by design.
fn matched_response(analysis: &Analysis) -> Option<Message> {
    let (response, tilt) = (analysis.study().response_number()?, &analysis.model().tilt);
    tilt.is_matched_on(response).then(|| {
        let text = format!(
            "The exposure, {}, is a matching variable. It has no adjusted difference, and its plots and the checks of fit only reflect the matching.",
            quoted(label(analysis, response))
        );
        Message::new(text).offer("Choose another exposure", Edit::SetUp)
    })
}

fn matched_on(analysis: &Analysis) -> Option<Message> {
    let terms = &analysis.odds_tilt().matched_on;
    (!terms.is_empty()).then(|| {
        Message::new(format!(
            "There is no odds ratio for {}: it does not vary within any matched set.",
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
        (None, Basis::Flexible) => study.smoothed().contains(&variable),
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

/// When a survey has too few subjects in a group for the test that the groups differ.
fn untestable(analysis: &Analysis) -> Option<Message> {
    let (fewest, columns) = (analysis.study().fewest_subjects(), analysis.model().tilt.layout.width());
    let needed = SUBJECTS_A_BETA * columns as f64;
    (fewest < needed && equality_tests(analysis).available().is_empty()).then(|| {
        Message::new(format!(
            "There is no test of whether the groups differ. With {}, a survey needs an effective sample size of {} in each group, and the smallest has {}.",
            counted(columns, "term"),
            count(needed as usize),
            count(fewest as usize),
        ))
    })
}

/// The variable that is not linear, if the tilt too has no spline of it.
pub fn bend_in_tilt(analysis: &Analysis) -> Option<usize> {
    let variable = basis_test(analysis)?.variable?;
    (!analysis.fitted.is_enlarged() || !splined(&analysis.fitted).contains(&variable)).then_some(variable)
}

/// When the odds ratios' terms fail the test against splines.
pub fn missed_bend(analysis: &Analysis) -> Option<Message> {
    let found = basis_test(analysis)?;
    let variable = found.variable?;
    let has_curves = analysis.has_curves() && bend_in_tilt(analysis).is_some();
    let message = Message::new(format!(
        "{} is not linear ({} against splines), so the {} may be off.",
        quoted(label(analysis, variable)),
        p_statement(found.test.p_value),
        if has_curves { "odds ratios and pooled curves" } else { "odds ratios" },
    ));
    Some(message.offer("Use splines", with_splines(analysis)))
}

/// When a measured exposure's form fails the test against a spline.
pub fn curved_exposure(analysis: &Analysis) -> Option<Message> {
    let found = exposure_linearity(analysis)?;
    let exposure = found.variable?;
    let text = format!(
        "The effect of {} bends ({} against a spline), so its odds ratios may mislead.",
        quoted(label(analysis, exposure)),
        p_statement(found.test.p_value),
    );
    let spline = Edit::Form(analysis.study().name(exposure).into(), Some(VariableForm::Spline));
    Some(Message::new(text).offer("Give it a spline", spline))
}

/// Gives the covariates and the measured adjustment variables splines, and takes no other term away.
pub fn with_splines(analysis: &Analysis) -> Edit {
    let (study, settings) = (analysis.study(), analysis.settings);
    if settings.forms.is_empty()
        && (settings.basis == Basis::Linear || (settings.basis == Basis::Auto && study.response.is_none()))
    {
        return Edit::Basis(Basis::Spline);
    }
    let bendable =
        differences::adjusted_for(analysis).into_iter().filter(|&variable| can_bend(study, variable));
    Edit::All(
        bendable
            .map(|variable| Edit::Form(study.name(variable).into(), Some(VariableForm::Spline)))
            .collect(),
    )
}

fn poor_overlap(analysis: &Analysis) -> Vec<Message> {
    let (pairs, reference) = (differences::pairs(&analysis.fitted), analysis.study().reference());
    let of_pair = |group: usize| {
        let pair = pairs[group].as_ref().ok().filter(|pair| !pair.overlaps())?;
        let thin = pair.overlap.iter().zip([group, reference]).filter(|(overlap, _)| overlap.is_too_little);
        let left = listed(thin.map(|(overlap, group)| {
            let [effective, rows] =
                [overlap.effective_rows, overlap.rows].map(|rows| count(rows.round() as usize));
            format!("{effective} for the {rows} subjects of {}", group_in_prose(analysis, group))
        }));
        Some(Message::new(format!(
            "There is no adjusted difference between {}, which overlap too little: after balancing, the effective sample size is {left}.",
            listed([group, reference].map(|group| group_in_prose(analysis, group))),
        )))
    };
    analysis.study().cases().filter_map(of_pair).collect()
}
