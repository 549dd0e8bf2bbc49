//! The exposure by stratum: each one's odds ratio, their common one, and the joint table.

use crate::analysis::{Analysis, SlowResult};
use crate::model::fit::inference::TestKind;
use crate::report::{Card, Cell, ResultTable, Topic};
use crate::results::contrasts::{Contrast, Effect};
use crate::results::exposure::alternatives::subjects;
use crate::results::exposure::strata::{Strata, strata};
use crate::results::odds_ratios::is_adjusted;
use crate::settings::Message;
use crate::text::{counted, fixed, interval, p_statement};
use crate::views::common::forest::{self, ForestRow, against_text};
use crate::views::common::names::{held_clause, label, reference_name};
use crate::views::common::odds_table::OddsTable;
use crate::views::common::ratios::{level_name, ratio_phrase, ratio_text};
use crate::views::model::odds_ratios::held_note;

/// A forest plot of more lines says no more than the table.
const MOST_LINES: usize = 24;

/// None until a column of strata is chosen.
pub fn card(analysis: &Analysis) -> Option<Card> {
    let name = label(analysis, analysis.exposure()?);
    let title = format!("Odds ratios for {name} by {}", analysis.inputs.data.by.as_ref()?);
    let mut card = Card::new(Topic::Strata, title).wide();
    if analysis.awaits(SlowResult::Strata) {
        return Some(card.pending());
    }
    let strata = match strata(analysis)? {
        Ok(strata) => strata,
        Err(cause) => return Some(card.finding(cause.text)),
    };
    let (own, by) = (&strata.analysis, label(&strata.analysis, strata.by));
    card.title = format!("Odds ratios for {name} by {by}");
    card = card.finding(interaction(&strata));
    if strata.effect.contrasts.len() <= MOST_LINES {
        card = forest::with_plots(own, card, |group| lines(&strata, group));
    }
    let is_adjusted = is_adjusted(own, &strata.effect);
    for group in own.study().cases() {
        card.findings.extend(common_ratio(&strata, group).map(Message::new));
        let mut table = OddsTable::new(own, group, [by, name], is_adjusted);
        table.add(&strata.effect, |among| stratum_name(&strata, among).into());
        card.tables.push(table.finish());
    }
    card.tables.extend(own.study().cases().filter_map(|group| joint_table(&strata, group)));
    card.notes.extend(held_note(own, &strata.effect));
    let fewer = subjects(analysis).saturating_sub(subjects(own));
    Some(
        card.note_if(
            is_adjusted,
            "These come from one model with an interaction, so the confounders' odds ratios are the same in every stratum.",
        )
        .note_if(fewer > 0, format!("Left out because {by} is missing: {}.", counted(fewer, "subject"))),
    )
}

fn stratum_name<'a>(strata: &'a Strata, stratum: Option<u16>) -> &'a str {
    stratum.map_or("", |stratum| level_name(&strata.analysis, strata.by, stratum))
}

fn interaction(strata: &Strata) -> String {
    match strata.interaction() {
        Some(test) => format!(
            "The test for interaction, of whether the strata's odds ratios differ, gives {} ({} = {} on {} d.f.).",
            p_statement(test.p_value),
            if test.kind == TestKind::F { "F" } else { "χ²" },
            fixed(test.statistic, 2),
            test.degrees,
        ),
        None => "These strata are too sparse for a test for interaction.".into(),
    }
}

fn common_ratio(strata: &Strata, group: usize) -> Option<String> {
    let (own, ratio) = (&strata.analysis, ratio_phrase(strata.mantel_haenszel(group)?));
    let of_group =
        if own.groups().len() > 2 { format!(" in {}", own.group_label(group)) } else { String::new() };
    Some(format!(
        "The Mantel-Haenszel odds ratio{of_group} is {ratio}, adjusted for {} alone.",
        label(own, strata.by)
    ))
}

fn lines(strata: &Strata, group: usize) -> Vec<ForestRow> {
    let own = &strata.analysis;
    let name = |effect: &Effect, contrast: Contrast| {
        let (by, stratum) = (label(own, strata.by), stratum_name(strata, contrast.among));
        format!("{by} {stratum}: {}", against_text(own, effect, contrast.change))
    };
    let mut lines = forest::rows(own, std::slice::from_ref(&strata.effect), group, name);
    let common = strata.mantel_haenszel(group);
    let alone = if is_adjusted(own, &strata.effect) { ", strata only" } else { "" };
    lines.extend(common.map(|_| ForestRow {
        name: format!("Mantel-Haenszel{alone}"),
        ratio: common,
        crude: None,
    }));
    lines
}

/// None for a measured exposure, and where strata cannot be compared, as when they were matched on.
fn joint_table(strata: &Strata, group: usize) -> Option<ResultTable> {
    let (own, exposure, by) = (&strata.analysis, strata.exposure()?, strata.levels());
    let levels = || 0..exposure.levels.len() as u16;
    by.contrasted().find(|&stratum| levels().any(|level| strata.joint(level, stratum, group).is_some()))?;
    let (name, strata_name) = (label(own, strata.effect.variable), label(own, strata.by));
    let headings = exposure.levels.iter().map(|level| format!("{name} {level}"));
    let mut table = ResultTable::new([strata_name.to_owned()].into_iter().chain(headings));
    for (stratum, stratum_name) in (0..).zip(&by.levels) {
        let cell = |level| match strata.joint(level, stratum, group) {
            _ if (level, stratum) == (exposure.baseline, by.baseline) => {
                Cell::shown_as(1.0, "1.00 (reference)".into())
            }
            Some(found) => {
                let [low, high] = found.interval.map(f64::exp);
                Cell::several(ratio_text(found), found.estimate.value.exp(), &[("low", low), ("high", high)])
            }
            None => Cell::absent(),
        };
        table.row([stratum_name.into()].into_iter().chain(levels().map(cell)));
    }
    table.note = format!("Odds ratios (95% CI){}.", held_clause(own, &strata.held));
    if let Some(excess) = strata.excess_risk(group) {
        let (value, ends) = (fixed(excess.estimate.value, 2), interval(excess.interval, 1.0));
        table.note += &format!(" The relative excess risk due to interaction is {value} (95% CI {ends}).");
    }
    let groups = format!(": {} against {}", own.group_label(group), reference_name(own));
    Some(table.titled(format!(
        "Joint effects, against one reference level{}",
        if own.groups().len() > 2 { &groups } else { "" }
    )))
}
