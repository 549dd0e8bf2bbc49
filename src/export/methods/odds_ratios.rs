//! The sentences about odds ratios, their intervals and the tests.

use crate::analysis::Analysis;
use crate::model::fit::inference::TestKind;
use crate::results::contrasts::{Change, Effect, effects};
use crate::results::labels::{amount, label, term_label};
use crate::results::tilt::{basis_test, exposure_linearity, odds_betas};
use crate::text::{counted, exact, listed, p_statement};

/// What the methods say of crude and adjusted odds ratios and their intervals.
pub fn sentences(analysis: &Analysis) -> Vec<String> {
    let model = match analysis.fitted.is_enlarged() {
        true => {
            let terms = analysis.odds_tilt().terms().into_iter().map(|term| term_label(analysis, term));
            format!("a fit of the same kind with the terms {}", listed(terms))
        }
        false => "that model".into(),
    };
    let origin = if analysis.study().variables().len() > 1 {
        format!(
            "Adjusted odds ratios come from {model}, and crude ones from each variable alone on the same subjects"
        )
    } else {
        format!("Odds ratios come from {model}")
    };
    let mut sentences = vec![format!("{origin}, with 95% CIs and p-values {}.", intervals(analysis))];
    let effects = effects(analysis);
    sentences.extend(steps(analysis, &effects));
    sentences.extend(effects.iter().filter_map(|effect| modification(analysis, effect)));
    sentences.push(tests(analysis));
    sentences
}

fn intervals(analysis: &Analysis) -> String {
    let betas = odds_betas(analysis);
    let is_profiled = || betas.iter().flatten().map(|beta| beta.kind == TestKind::LikelihoodRatio);
    match analysis.odds_tilt().degrees_of_freedom {
        Some(degrees) => format!("from Student's t, on {} of freedom in the full model", counted(degrees, "degree")),
        None if is_profiled().all(|profiled| profiled) => {
            "from the profile penalised likelihood, or by Wald's method where a ratio rests on several coefficients".into()
        }
        None if is_profiled().any(|profiled| profiled) => {
            "from the profile penalised likelihood where that is far from quadratic, and otherwise by Wald's method".into()
        }
        // A crude fit is smaller, and may have been quick enough to profile.
        None if analysis.odds_tilt().specification.firth => "by Wald's method in the full model".into(),
        None => "by Wald's method".into(),
    }
}

/// What a measurement's odds ratio compares. None for a category.
fn step(analysis: &Analysis, effect: &Effect) -> Option<String> {
    let name = analysis.study().name(effect.variable);
    let unit = analysis.inputs.unit(name);
    Some(match effect.contrasts.first()?.change {
        Change::Level(_) => return None,
        Change::Units(1.0) => format!("per {}", unit.map_or("unit".into(), |unit| format!("1 {unit}"))),
        Change::Units(units) => format!("per {} {}", exact(units), unit.unwrap_or("units")),
        Change::Deviation(_) => "per standard deviation in the reference group".into(),
        Change::Doubling => "per doubling".into(),
        Change::Between { from, .. } => {
            format!("against the value {}", amount(analysis, &exact(from), effect.variable))
        }
    })
}

fn steps(analysis: &Analysis, effects: &[Effect]) -> Option<String> {
    let mut names_by_step: Vec<(String, Vec<&str>)> = Vec::new();
    for effect in effects {
        let (Some(step), name) = (step(analysis, effect), label(analysis, effect.variable)) else {
            continue;
        };
        match names_by_step.iter_mut().find(|(known, _)| *known == step) {
            Some((_, names)) => names.push(name),
            None => names_by_step.push((step, vec![name])),
        }
    }
    let phrases =
        Vec::from_iter(names_by_step.iter().map(|(step, names)| format!("{step} for {}", listed(names))));
    (!phrases.is_empty()).then(|| format!("They are given {}.", phrases.join("; ")))
}

/// For a variable in a product, where its odds ratios were taken.
fn modification(analysis: &Analysis, effect: &Effect) -> Option<String> {
    let study = analysis.study();
    let mut places = Vec::from_iter(
        effect.modifier.map(|modifier| format!("within each level of {}", label(analysis, modifier))),
    );
    for &(partner, value) in &effect.held {
        let value = study.category(partner).map_or(amount(analysis, &exact(value), partner), |category| {
            category.levels[value as usize].clone()
        });
        places.push(format!("at {} = {value}", label(analysis, partner)));
    }
    let applies = !places.is_empty() && !effect.contrasts.is_empty();
    applies.then(|| format!("Those for {} are {}.", label(analysis, effect.variable), listed(places)))
}

pub fn kind_of_tests(analysis: &Analysis) -> &'static str {
    let tilt = analysis.odds_tilt();
    match tilt.degrees_of_freedom {
        Some(_) => "design-based Wald F tests",
        None if tilt.specification.firth => "penalised likelihood-ratio tests",
        None => "likelihood-ratio tests",
    }
}

fn tests(analysis: &Analysis) -> String {
    let test = kind_of_tests(analysis);
    let mut text = match analysis.study().response {
        Some(_) => format!(
            "The equality of the groups, and any variable with several coefficients, were assessed by {test}."
        ),
        None => format!("Any variable with several coefficients was assessed by {test}."),
    };
    let response = analysis.study().response_number().map(|response| label(analysis, response));
    if let Some(found) = basis_test(analysis) {
        let spared = response.map_or(String::new(), |response| format!(", in all but {response},"));
        let p = p_statement(found.test.p_value);
        text += &format!(" Linearity{spared} was tested against a larger model with splines ({p}).");
    }
    if let Some((found, response)) = exposure_linearity(analysis).zip(response) {
        text += &format!(
            " The form of {response} was tested against a spline ({}).",
            p_statement(found.test.p_value)
        );
    }
    text
}
