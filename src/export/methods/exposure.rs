//! The sentences about the exposures: their trend, exact intervals, strata and alternatives.

use super::odds_ratios::kind_of_tests;
use super::sources::ROBINS;
use crate::analysis::Analysis;
use crate::input::wording::column_label;
use crate::results::contrasts::{Effect, effect};
use crate::results::counts::exact;
use crate::results::exposure::alternatives::{Alternative, alternatives};
use crate::results::exposure::strata::strata;
use crate::results::exposure::trend::trend;
use crate::results::labels::label;
use crate::text::listed;
use crate::views::alternative_name;

/// None where the study asks only for the paper's results.
pub fn sentences(analysis: &Analysis) -> Vec<String> {
    let is_asked = analysis.inputs.data.is_about_exposure() || analysis.study().response.is_none();
    let Some(exposure) = analysis.exposure().filter(|_| is_asked) else { return Vec::new() };
    let effect = effect(analysis, exposure);
    let sentences = [
        exposures(analysis, exposure),
        of_trend(analysis, exposure),
        of_exact(analysis, &effect),
        of_empty_cells(analysis),
        by_stratum(analysis),
        sensitivity(analysis, &effect),
    ];
    sentences.into_iter().flatten().collect()
}

fn exposures(analysis: &Analysis, first: usize) -> Option<String> {
    let others = analysis.inputs.data.exposures.iter().skip(1);
    let others = listed(others.map(|name| column_label(analysis.settings, &analysis.inputs, name)));
    let first = label(analysis, first);
    match others.is_empty() {
        true => analysis.study().response.as_ref().map(|_| format!("The exposure was {first}.")),
        false => Some(format!(
            "In turn, {others} took the place of {first}, each on the subjects with complete data for its own model. No p-value was corrected for the number of exposures."
        )),
    }
}

fn of_trend(analysis: &Analysis, exposure: usize) -> Option<String> {
    let scores =
        trend(analysis)?.scores.medians_of.as_ref().map_or("1, 2, 3 and so on", |_| "by their medians");
    Some(format!(
        "For the test of trend, the levels of {} were scored {scores} and entered as one term.",
        label(analysis, exposure)
    ))
}

fn of_exact(analysis: &Analysis, effect: &Effect) -> Option<String> {
    analysis.study().cases().find_map(|group| exact(analysis, effect, group))?;
    Some("The 2×2 table was also analysed by Fisher's exact test, with the conditional estimate and its exact interval.".into())
}

fn of_empty_cells(analysis: &Analysis) -> Option<String> {
    let limit = if analysis.study().is_matched() { "likelihood" } else { "exact" };
    analysis.odds_tilt().limit.is_some().then(|| {
        format!("Where an empty cell made an odds ratio zero or infinite, we give any finite {limit} limit of its crude interval instead.")
    })
}

fn by_stratum(analysis: &Analysis) -> Option<String> {
    let strata = strata(analysis)?.ok()?;
    let own = &strata.analysis;
    let mut text = format!(
        "Odds ratios within the strata of {} come from one model with the interaction, which was assessed by {}.",
        label(own, strata.by),
        kind_of_tests(own)
    );
    if own.study().cases().any(|group| strata.mantel_haenszel(group).is_some()) {
        text += &format!(" We also give the Mantel-Haenszel odds ratio and its interval ({ROBINS}).");
    }
    if own.study().cases().any(|group| strata.excess_risk(group).is_some()) {
        text += " The interval of the relative excess risk due to interaction is by the delta method.";
    }
    Some(text)
}

fn sensitivity(analysis: &Analysis, effect: &Effect) -> Option<String> {
    let without_one = alternative_name(analysis, Alternative::WithoutMostInfluential).to_lowercase();
    let phrase = |alternative| match alternative {
        Alternative::CrudeOnAllRows | Alternative::Crude => "without adjustment",
        Alternative::Without(_) => "without each confounder in turn",
        Alternative::Splines => "with splines for the continuous confounders",
        Alternative::Firth => "with Firth's penalty",
        Alternative::WithoutFirth => "without Firth's penalty",
        Alternative::WithoutMostInfluential => &without_one,
    };
    let mut phrases = Vec::from_iter(alternatives(analysis, effect).into_iter().map(phrase));
    phrases.dedup();
    (!phrases.is_empty())
        .then(|| format!("As sensitivity analyses, we refitted the model {}.", listed(phrases)))
}
