//! The findings in plain sentences. They describe association only, and never call a model true.

use super::phrases::{adjustment_clause, spoken};
use super::trust::{has_difference, trust};
use super::{basis, odds};
use crate::analysis::Analysis;
use crate::analysis::jobs::JobKind;
use crate::input::wording::rows_kept;
use crate::report::{Card, Topic};
use crate::results::goodness::LEVEL;
use crate::results::{differences, tilt};
use crate::settings::Message;
use crate::text::{at_scale, interval, listed, p_statement, rounded};
use crate::views::common::jobs::offer_bootstrap;
use crate::views::common::names::{response_name, unit};
use crate::views::compare::overall::no_difference;
use crate::views::compare::quantile_gaps::unevenness;
use crate::views::exposure::controls::in_quartile_groups;

/// A few questions and their answers.
pub fn summary_card(analysis: &Analysis) -> Card {
    let card = Card::new(Topic::Summary, "Summary").wide();
    if analysis.awaits_checks() {
        return card.pending();
    }
    let difference = has_difference(analysis)
        .then(|| ("How big is the difference?", Message::new(difference_sentence(analysis))));
    let is_difference_first =
        difference.is_some() && analysis.exposure() == analysis.study().response_number();
    let association = match analysis.exposure() {
        Some(exposure) => {
            let mut text = odds::sentence(analysis, exposure, !is_difference_first);
            if analysis.inputs.data.exposures.len() > 1 {
                text += " The table has the other exposures.";
            }
            (
                "What is the odds ratio?",
                Message { actions: Vec::from_iter(in_quartile_groups(analysis)), ..Message::new(text) },
            )
        }
        None => ("Do the groups differ?", Message::new(equality_sentence(analysis))),
    };
    let mut answers = Vec::from_iter(difference);
    let (_, association) = answers.insert_mut(usize::from(is_difference_first), association);
    association.text.extend(restriction(analysis).map(|restriction| format!(" {restriction}")));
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
    (!keep.is_empty()).then(|| format!("Only subjects with {keep} are included."))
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
        // An interval keeps its signs, so it needs the signed difference beside it.
        let signed = if difference < 0.0 {
            format!("difference {}, ", at_scale(difference, scale))
        } else {
            String::new()
        };
        let ends = ends.map_or(String::new(), |ends| format!(" ({signed}95% CI {})", interval(ends, scale)));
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
        adjustment_clause(analysis, differences::adjusted_for(analysis))
    );
    text.extend(unevenness(analysis).map(|sentence| format!(" {sentence}")));
    let unquoted = analysis.study().cases().filter(|&group| direct(group).is_none());
    let unquoted = listed(unquoted.map(|group| spoken(analysis, group)));
    if !unquoted.is_empty() {
        text += &format!(" There is too little overlap to compare {unquoted}.");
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

fn equality_sentence(analysis: &Analysis) -> String {
    let Some(p) = tilt::equality_tests(analysis).available().first().map(|test| test.p_value) else {
        return "These data are too sparse for a test of whether the groups differ.".into();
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
            "The data show no clear difference between {the}{groups} ({}), which does not show that they are the same.",
            p_statement(p)
        );
    }
    format!("{}{groups} differ in these variables ({}).", if many { "The " } else { "" }, p_statement(p))
}
