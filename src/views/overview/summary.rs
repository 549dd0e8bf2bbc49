//! The findings in plain sentences. They describe association only, and never call a model true.

use super::basis;
use super::trust::{has_difference, trust};
use crate::analysis::Analysis;
use crate::analysis::jobs::JobKind;
use crate::input::wording::rows_kept;
use crate::model::fit::inference::{Inferred, TestKind};
use crate::report::{Card, Topic};
use crate::results::contrasts::{Change, Effect, effects};
use crate::results::goodness::LEVEL;
use crate::results::odds_ratios::{adjusted, variable_test};
use crate::results::{differences, tilt};
use crate::settings::Message;
use crate::text::{at_scale, interval, listed, p_statement, rounded};
use crate::views::common::jobs::offer_bootstrap;
use crate::views::common::names::{label, response_name, unit};
use crate::views::common::ratios::{level_name, ratio_texts};
use crate::views::compare::overall::no_difference;
use crate::views::model::forest::line_name;
use crate::views::model::odds_ratios::names_of;

const MOST_NAMED: usize = 8;

/// A few questions and their answers.
pub fn summary_card(analysis: &Analysis) -> Card {
    let card = Card::new(Topic::Summary, "Summary").wide();
    if analysis.awaits_checks() {
        return card.pending();
    }
    let size = if has_difference(analysis) {
        Some(("How big is the difference?", difference_sentence(analysis)))
    } else {
        odds_sentence(analysis).map(|sentence| ("How strong is it?", sentence))
    };
    let equality = Vec::from_iter([equality_sentence(analysis)].into_iter().chain(restriction(analysis)));
    let mut answers = Vec::from_iter(size.map(|(question, text)| (question, Message::new(text))));
    answers.push(("What differs?", Message::new(equality.join(" "))));
    answers.push(("Can I trust it?", trust(analysis)));
    answers.extend(basis::choice(analysis).map(|choice| ("Which model?", choice)));
    let (questions, findings) =
        answers.into_iter().map(|(question, answer)| (question.to_owned(), answer)).unzip();
    offer_bootstrap(
        analysis,
        Card { findings, questions, ..card },
        &[JobKind::OverallDifferences, JobKind::ModelTest],
    )
}

/// Which rows the results are about, when that is not all of them.
pub fn restriction(analysis: &Analysis) -> Option<String> {
    let keep = rows_kept(analysis.settings, &analysis.inputs);
    (!keep.is_empty()).then(|| format!("Only rows with {keep} are used."))
}

/// A label such as "neither" or "no" needs quotation marks to read as a name.
fn spoken(analysis: &Analysis, group: usize) -> String {
    let name = analysis.group_label(group);
    if name.starts_with(char::is_lowercase) { format!("“{name}”") } else { name }
}

/// The direct overall differences.
fn difference_sentence(analysis: &Analysis) -> String {
    let direct = |group| Some((group, differences::overall(analysis, group)?.direct));
    let mut quoted = Vec::from_iter(analysis.study().cases().filter_map(direct));
    if quoted.is_empty() {
        return no_difference(analysis, 0).into();
    }
    let scale = analysis.precision(analysis.response());
    let difference = |&(group, difference): &(usize, f64)| {
        let ends = differences::final_intervals(analysis, group).direct;
        let ends = ends.map(|ends| if difference < 0.0 { [-ends[1], -ends[0]] } else { ends });
        let ends = ends.map_or(String::new(), |ends| format!(" (95% interval {})", interval(ends, scale)));
        format!("{}{ends} in {}", higher_or_lower(analysis, difference), spoken(analysis, group))
    };
    let (reversal, in_order) = (reversal(analysis, &quoted), listed(quoted.iter().map(difference)));
    quoted.sort_by(|a, b| a.1.total_cmp(&b.1));
    let differences = match &quoted[..] {
        [lowest, _, _, .., highest] => format!("between {} and {}", difference(lowest), difference(highest)),
        _ => in_order,
    };
    let (response, reference) = (response_name(analysis), spoken(analysis, analysis.study().reference()));
    let mut text = format!(
        "Mean {response} is {differences} than in {reference}, {}.{reversal}",
        adjustment_clause(analysis)
    );
    let unquoted = analysis.study().cases().filter(|&group| direct(group).is_none());
    let unquoted = listed(unquoted.map(|group| spoken(analysis, group)));
    if !unquoted.is_empty() {
        text += &format!(" Too few rows are alike to compare {unquoted}.");
    }
    text
}

fn higher_or_lower(analysis: &Analysis, difference: f64) -> String {
    let response = analysis.response();
    let size = at_scale(difference.abs(), analysis.precision(response));
    let amount = format!("{size} {}", unit(analysis, response));
    format!("{} {}", amount.trim_end(), if difference < 0.0 { "lower" } else { "higher" })
}

/// Says so where adjusting turns a difference round, since Table 1 and the densities are not adjusted.
fn reversal(analysis: &Analysis, quoted: &[(usize, f64)]) -> String {
    let scale = analysis.precision(analysis.response());
    let reversed = quoted.iter().filter_map(|&(group, adjusted)| {
        let crude = differences::crude(analysis, group);
        let within =
            if quoted.len() > 1 { format!(" in {}", spoken(analysis, group)) } else { String::new() };
        (rounded(crude, scale) * adjusted < 0.0).then(|| higher_or_lower(analysis, crude) + &within)
    });
    let reversed = listed(reversed);
    if reversed.is_empty() { reversed } else { format!(" Unadjusted, it is {reversed}.") }
}

fn adjustment_clause(analysis: &Analysis) -> String {
    let variables = differences::adjusted_for(analysis);
    let mut names: Vec<String> = variables.iter().map(|&variable| label(analysis, variable).into()).collect();
    if names.len() > MOST_NAMED {
        names.truncate(MOST_NAMED - 1);
        names.push(format!("{} more variables", variables.len() - names.len()));
    }
    if analysis.study().is_matched() {
        names.insert(0, "the matching".into());
    }
    if names.is_empty() { "with no adjustment".into() } else { format!("adjusted for {}", listed(names)) }
}

/// The odds ratio with the most evidence behind it.
fn odds_sentence(analysis: &Analysis) -> Option<String> {
    let (effects, mut ratios) = (effects(analysis), Vec::new());
    for effect in &effects {
        for &contrast in &effect.contrasts {
            let of_group =
                |group| Some((adjusted(analysis, effect, contrast, group)?, effect, contrast, group));
            ratios.extend(analysis.study().cases().filter_map(of_group));
        }
    }
    let &(found, effect, contrast, group) =
        ratios.iter().min_by(|a, b| a.0.p_value.total_cmp(&b.0.p_value))?;
    let ([ratio, low, high], name) = (ratio_texts(found), line_name(analysis, effect, contrast));
    let within =
        if analysis.groups().len() > 2 { format!(" in {}", spoken(analysis, group)) } else { String::new() };
    let rank = if ratios.len() > 1 { format!(", the clearest of {}", ratios.len()) } else { String::new() };
    // Under the penalty a profile interval is expected.
    let kind = if analysis.settings.firth && found.kind == TestKind::Wald { "Wald's " } else { "" };
    Some(format!("The odds ratio for {name}{within} is {ratio} ({kind}95% interval {low} to {high}){rank}."))
}

fn equality_sentence(analysis: &Analysis) -> String {
    let Some(p) = tilt::equality_tests(analysis).available().first().map(|test| test.p_value) else {
        return "There are too few subjects in a group to test whether the groups differ.".into();
    };
    let many = analysis.groups().len() > 2;
    let groups = if many {
        format!("{} groups", analysis.groups().len())
    } else {
        listed(analysis.groups().map(|g| spoken(analysis, g)))
    };
    if p >= LEVEL {
        let the = if many { "the " } else { "" };
        return format!(
            "The data show no clear difference between {the}{groups} ({}), which does not make them the same.",
            p_statement(p)
        );
    }
    format!(
        "{}{groups} differ ({}){}.",
        if many { "The " } else { "" },
        p_statement(p),
        clear_variables(analysis)
    )
}

/// The rest of a sentence that says that the groups differ.
fn clear_variables(analysis: &Analysis) -> String {
    let is_clear =
        |effect: &Effect| variable_test(analysis, effect.variable).is_some_and(|test| test.p_value < LEVEL);
    let clear: Vec<Effect> = effects(analysis).into_iter().filter(is_clear).collect();
    let variables = analysis.study().variables().len();
    if clear.is_empty() {
        return ", though no single variable stands out".into();
    } else if clear.len() > MOST_NAMED {
        return format!(" in {} of the {variables} variables", clear.len());
    }
    let directions: Vec<String> = clear.iter().filter_map(|effect| direction(analysis, effect)).collect();
    let others = names_of(analysis, clear.iter().filter(|effect| direction(analysis, effect).is_none()));
    if directions.is_empty() {
        return format!(" in {others}");
    }
    format!(
        ": {}being in {} goes with {}{}{others}",
        if variables > 1 { "other things equal, " } else { "" },
        spoken(analysis, 0),
        listed(directions),
        if others.is_empty() { "" } else { ", and depends on " },
    )
}

/// "higher age" or "sex male". Only a variable with one odds ratio has a direction.
fn direction(analysis: &Analysis, effect: &Effect) -> Option<String> {
    let is_plain = !effect.is_curved && effect.held.is_empty() && analysis.groups().len() == 2;
    let &[contrast] = &effect.contrasts[..] else { return None };
    let Inferred { estimate, .. } = adjusted(analysis, effect, contrast, 0).filter(|_| is_plain)?;
    let name = label(analysis, effect.variable);
    let rises = match contrast.change {
        Change::Level(level) => {
            let level = if estimate.value > 0.0 { level } else { 1 - level };
            return Some(format!("{name} “{}”", level_name(analysis, effect.variable, level)));
        }
        Change::Units(units) => units * estimate.value > 0.0,
        _ => estimate.value > 0.0,
    };
    Some(format!("{} {name}", if rises { "higher" } else { "lower" }))
}
