//! The exposure's odds ratio in a sentence.

use super::phrases::{adjustment_clause, spoken};
use crate::analysis::Analysis;
use crate::input::doses::Order;
use crate::model::fit::inference::{Inferred, TestKind};
use crate::numeric::summary::extent;
use crate::results::contrasts::{Comparison, Contrast, Effect, effect};
use crate::results::exposure::trend::trend;
use crate::results::odds_ratios::{adjusted, crude, variable_test};
use crate::text::{listed, p_statement};
use crate::views::common::forest::line_name;
use crate::views::common::names::{held_clause, label};
use crate::views::common::ratios::{
    among_text, change_text, level_name, odds_text, ratio_phrase, ratio_text,
};

/// With more odds ratios than this, the sentence gives their range.
const MOST_QUOTED: usize = 4;

/// `is_alone` if no sentence before it has said what is adjusted for.
pub fn sentence(analysis: &Analysis, exposure: usize, is_alone: bool) -> String {
    let (effect, name) = (effect(analysis, exposure), label(analysis, exposure));
    let found = |comparisons: &[Comparison],
                 ratio: fn(&Analysis, &Effect, Contrast, usize) -> Option<Inferred>| {
        let of = |(contrast, group)| Some(((contrast, group), ratio(analysis, &effect, contrast, group)?));
        Vec::from_iter(comparisons.iter().copied().filter_map(of))
    };
    let mut lacking = effect.comparisons(analysis);
    let adjusted = found(&lacking, adjusted);
    lacking.retain(|comparison| adjusted.iter().all(|(own, _)| own != comparison));
    let crude = found(&lacking, crude);
    let unadjusted = (!crude.is_empty()).then(|| {
        let crude = ratios(analysis, &effect, &crude);
        format!("{crude}, with no adjustment. A cell is empty, so there is no adjusted one.")
    });
    if effect.is_matched_on && adjusted.is_empty() {
        return format!("{name} is a matching variable, so it has no odds ratio.");
    } else if adjusted.is_empty() {
        return unadjusted.unwrap_or(format!("No odds ratio for {name} can be estimated from these data."));
    }
    let others = analysis.study().variables().filter(|&other| other != exposure);
    let clause =
        if is_alone { format!(", {}", adjustment_clause(analysis, others.collect())) } else { String::new() };
    let mut text =
        format!("{}{}{clause}.", ratios(analysis, &effect, &adjusted), held_clause(analysis, &effect.held));
    if analysis.fitted.is_enlarged() {
        text += if analysis.odds_tilt().is_linear() {
            " It assumes linear effects, though splines fit better."
        } else {
            " It has the terms that you set, though more splines fit better."
        };
    }
    text.extend(unadjusted.map(|unadjusted| format!(" {unadjusted}")));
    if let Some(trend) = trend(analysis).filter(|trend| trend.scores.order == Order::Amounts) {
        text += &format!(" The test for trend gives {}.", p_statement(trend.test.p_value));
    } else if let Some(test) =
        (adjusted.len() > MOST_QUOTED).then(|| variable_test(analysis, exposure)).flatten()
    {
        text += &format!(" The overall test gives {}.", p_statement(test.p_value));
    }
    text
}

fn ratios(analysis: &Analysis, effect: &Effect, found: &[(Comparison, Inferred)]) -> String {
    let name = label(analysis, effect.variable);
    let in_group = |group| {
        if analysis.groups().len() > 2 { format!(" in {}", spoken(analysis, group)) } else { String::new() }
    };
    if let &[((contrast, group), ratio)] = found {
        // Under the penalty a profile interval is expected.
        let kind =
            if analysis.settings.firth && ratio.kind == TestKind::Wald { " by Wald's method" } else { "" };
        let comparison = line_name(analysis, effect, contrast) + &in_group(group);
        return format!("The odds ratio for {comparison} is {}{kind}", ratio_phrase(ratio));
    }
    let against = analysis
        .study()
        .category(effect.variable)
        .map(|category| level_name(analysis, effect.variable, category.baseline));
    let subject = format!(
        "The odds ratios for {name}{}",
        against.map_or(String::new(), |level| format!(", against {level},"))
    );
    if found.len() > MOST_QUOTED {
        let [low, high] = extent(found.iter().map(|(_, ratio)| ratio.estimate.value)).map(odds_text);
        return format!("{subject} run from {low} to {high}");
    }
    let one = |(place, &((contrast, group), ratio)): (usize, &(Comparison, Inferred))| {
        let change = change_text(analysis, effect.variable, contrast.change);
        let word = if change.starts_with("per ") && against.is_none() { "" } else { "for " };
        let figures = if place == 0 { ratio_phrase(ratio) } else { ratio_text(ratio) };
        format!("{figures} {word}{change}{}{}", among_text(analysis, effect, contrast.among), in_group(group))
    };
    format!("{subject} are {}", listed(found.iter().enumerate().map(one)))
}
