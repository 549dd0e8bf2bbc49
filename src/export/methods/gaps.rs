//! The sentences about the balanced gaps and the bootstrap.

use crate::model::estimate::gap::Gaps;
use crate::results::analysis::Analysis;
use crate::results::schedule::has_bootstrap;
use crate::text::{count, listed};

/// None without a response.
pub fn sentences(analysis: &Analysis) -> Vec<String> {
    let Some(response) = &analysis.study().response else { return Vec::new() };
    let mut sentences = Vec::new();
    if let Ok(gaps) = Gaps::new(analysis.model()) {
        sentences.push(balancing(analysis, &response.name, &gaps));
    }
    if has_bootstrap(analysis) {
        sentences.push(bootstrap(analysis));
    }
    sentences
}

fn balancing(analysis: &Analysis, response: &str, gaps: &Gaps) -> String {
    let study = analysis.study();
    let others = [study.names(study.covariate_numbers()), study.names(study.adjustment_numbers())].concat();
    if others.is_empty() {
        return format!("The gap in {response} is a difference of means, adjusted for no other variable.");
    }
    let terms = match gaps.direct.fit.knots() {
        Some(knots) => format!("splines of up to {knots} knots"),
        None => "linear terms".into(),
    };
    let mut text = format!(
        "Gaps in {response} were adjusted for {} by overlap weights (Li, Morgan and Zaslavsky 2018), from a second fit without {response}. \
         The direct gap weights each group's own subjects, with {terms} in that fit; the pooled gap weights the model's masses, with the model's own terms.",
        listed(others)
    );
    if analysis.has_curves() {
        text += " Along a curve, both are differences of kernel means, with one bandwidth for all groups.";
    }
    text
}

fn bootstrap(analysis: &Analysis) -> String {
    let (study, settings) = (analysis.study(), analysis.settings);
    let drawn = if study.is_matched() {
        "whole matched sets"
    } else if study.survey().is_some() {
        "the survey's sampling units within strata, one fewer than each has (Rao and Wu 1988)"
    } else {
        "subjects within groups"
    };
    let test = if study.has_design() {
        "The model was tested by the statistic of Qin and Zhang (1997), against such draws centred on the observed fit"
    } else {
        "The model was tested by the bootstrap of Qin and Zhang (1997)"
    };
    format!(
        "Intervals of gaps and probabilities, and bands, come from resampling {drawn}, with every fit repeated in each draw. \
         They are percentiles, which for the gaps were widened as Student's t widens a mean of as few subjects or sampling units. {test}. Each used {} draws, with seed {}.",
        count(settings.draws),
        settings.seed,
    )
}
