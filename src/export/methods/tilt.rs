//! The sentences about the tilt's terms and its fit.

use std::collections::BTreeMap;

use super::sources::{BINDER, FIRTH, PUHR};
use crate::analysis::Analysis;
use crate::input::wording::column_label;
use crate::model::fit::tilt::Tilt;
use crate::model::terms::spline::knots_of;
use crate::model::terms::term::Term;
use crate::results::crowds::hides_value;
use crate::results::labels::{amount, label, term_label};
use crate::text::{at_scale, listed, quoted, serde_name};

fn labels(analysis: &Analysis, terms: &[Term]) -> String {
    listed(terms.iter().map(|&term| term_label(analysis, term)))
}

fn fit<'a>(analysis: &'a Analysis) -> &'a Tilt {
    if analysis.fitted.has_tilt() { &analysis.model().tilt } else { analysis.odds_tilt() }
}

/// The terms first, and then how they were fitted.
pub fn sentences(analysis: &Analysis) -> Vec<String> {
    let (matched_on, terms) = (&fit(analysis).matched_on, fit(analysis).terms());
    let mut sentences = Vec::new();
    if analysis.study().response.is_some() {
        sentences.push(format!("The log density ratio had the terms {}.", labels(analysis, &terms)));
    } else if !fit(analysis).is_linear() {
        sentences.push(format!("The model had the terms {}.", labels(analysis, &terms)));
    }
    sentences.extend(selection(analysis));
    sentences.extend(categories(analysis));
    sentences.extend(merges(analysis));
    sentences.extend(splines(analysis));
    sentences.push(estimation(analysis));
    if !matched_on.is_empty() {
        sentences.push(format!(
            "No coefficient exists for {}, which did not vary within any set.",
            labels(analysis, matched_on)
        ));
    }
    sentences
}

fn selection(analysis: &Analysis) -> Option<String> {
    let ladder = analysis.fitted.ladder.as_ref().filter(|ladder| !ladder.tests.is_empty())?;
    let test = if analysis.study().survey().is_some() { "Rao-Scott" } else { "likelihood-ratio" };
    let mut text = format!(
        "They are the “{}” basis, the first of three nested ones (linear, spline and flexible) that no later one rejected in a {test} test at the 1% level.",
        serde_name(&ladder.basis),
    );
    if analysis.fitted.no_basis_holds {
        text += " Even the largest failed the model test at that level, so each group's curve was drawn from its own subjects.";
    }
    Some(text)
}

fn categories(analysis: &Analysis) -> Option<String> {
    let (study, terms) = (analysis.study(), fit(analysis).terms());
    let fitted = study.variables().filter(|variable| terms.iter().any(|term| term.holds(variable)));
    let baselines = listed(fitted.filter_map(|variable| {
        let category = study.category(variable)?;
        Some(format!(
            "{} for {}",
            quoted(&category.levels[usize::from(category.baseline)]),
            label(analysis, variable)
        ))
    }));
    (!baselines.is_empty()).then(|| {
        format!("Categorical variables entered as indicators, with the reference levels {baselines}.")
    })
}

fn merges(analysis: &Analysis) -> Option<String> {
    let mut merges = Vec::new();
    for variable in &analysis.inputs.variables {
        let mut labels_by_name: BTreeMap<&String, Vec<String>> = BTreeMap::new();
        for (label, name) in variable.levels.iter().flat_map(|choices| &choices.names) {
            labels_by_name.entry(name).or_default().push(quoted(label));
        }
        let column = column_label(analysis.settings, &analysis.inputs, &variable.name);
        let merge = |(name, labels): (&String, Vec<String>)| {
            format!("{} of {column} as {}", listed(labels), quoted(name))
        };
        merges.extend(labels_by_name.into_iter().map(merge));
    }
    (!merges.is_empty()).then(|| format!("We recoded {}.", merges.join("; ")))
}

fn splines(analysis: &Analysis) -> Option<String> {
    let (study, tilt) = (analysis.study(), fit(analysis));
    let placed = |term: Term| {
        let (variable, knots) = (*term.splined()?, knots_of(study, term, tilt.specification.knots)?);
        let name = if term == Term::Spline(variable) {
            label(analysis, variable).into()
        } else {
            term_label(analysis, Term::Bend(variable))
        };
        if knots.iter().any(|&knot| hides_value(analysis, 0..study.len(), variable, knot)) {
            return Some(format!("{} of them for {}", knots.len(), name));
        }
        let places = knots.iter().map(|&knot| at_scale(knot, analysis.precision(variable)));
        Some(format!("{} for {}", amount(analysis, &listed(places), variable), name))
    };
    let splines: Vec<String> = tilt.terms().into_iter().filter_map(placed).collect();
    (!splines.is_empty()).then(|| {
        format!(
            "Splines were natural cubic, with knots at quantiles of the pooled subjects: {}.",
            splines.join("; ")
        )
    })
}

fn estimation(analysis: &Analysis) -> String {
    let (study, tilt) = (analysis.study(), fit(analysis));
    let regression =
        if analysis.groups().len() > 2 { "multinomial logistic regression" } else { "logistic regression" };
    if study.is_matched() && study.response.is_none() {
        "The coefficients were estimated by the exact conditional likelihood.".into()
    } else if study.is_matched() {
        "The coefficients were estimated by the exact conditional likelihood, as in conditional logistic regression.".into()
    } else if study.survey().is_some() {
        format!(
            "The coefficients were estimated by the weighted likelihood of {regression}, with standard errors by linearisation ({BINDER})."
        )
    } else if tilt.specification.firth {
        format!(
            "The slopes were estimated by the likelihood of {regression} with a bias-reducing penalty ({FIRTH}), and the intercepts again without it ({PUHR})."
        )
    } else if study.response.is_none() {
        "The coefficients were estimated by maximum likelihood.".into()
    } else {
        format!(
            "The coefficients were estimated by profile empirical likelihood, which gives the slopes of {regression}."
        )
    }
}
