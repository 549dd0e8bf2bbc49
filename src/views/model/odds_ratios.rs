//! The odds ratios of every variable, or of the confounders where the exposure has a card of its own.

use crate::analysis::Analysis;
use crate::report::{Card, Control, Fieldset, Topic};
use crate::results::contrasts::{Change, Effect, effect, effects};
use crate::results::labels::term_label;
use crate::results::model_warnings::{bend_in_tilt, missed_bend};
use crate::results::odds_ratios::{is_adjusted, product_tests};
use crate::settings::{Field, Tab};
use crate::text::{count, listed, p_statement};
use crate::views::common::design::fit_note;
use crate::views::common::forest::{self, line_name};
use crate::views::common::names::{describe_point, label};
use crate::views::common::odds_table::OddsTable;
use crate::views::common::ratios::among_text;

/// A forest plot of more lines goes below the overview's other cards.
const MOST_BESIDE_CURVES: usize = 10;

/// A forest plot and a table. None if the exposure's card has them all.
pub fn card(analysis: &Analysis) -> Option<Card> {
    let (mut effects, exposure) = (effects(analysis), analysis.exposure());
    effects.sort_by_key(|effect| Some(effect.variable) != exposure);
    let are_confounders = exposure.is_some() && analysis.tab_of_exposure() == Tab::Overview;
    effects.drain(..usize::from(are_confounders));
    effects.first()?;
    let title = if are_confounders { "Odds ratios of the other variables" } else { "Odds ratios" };
    let mut card = plotted(analysis, Card::new(Topic::OddsRatios, title), &effects).wide();
    // Otherwise it is a warning about every result.
    card.findings.extend(missed_bend(analysis).filter(|_| bend_in_tilt(analysis).is_none()));
    card.controls.extend(step_controls(analysis, &effects));
    for group in analysis.study().cases() {
        let is_adjusted = effects.iter().any(|effect| is_adjusted(analysis, effect));
        let mut table = OddsTable::new(analysis, group, ["Variable", "Comparison"], is_adjusted);
        for effect in &effects {
            let first = table.rows();
            table.add(effect, |among| {
                label(analysis, effect.variable).to_owned() + &among_text(analysis, effect, among)
            });
            table.add_test(effect, first);
        }
        card.tables.push(table.finish());
    }
    for (product, test) in product_tests(analysis).iter() {
        card.notes.push(format!(
            "The interaction {}: {}.",
            term_label(analysis, *product),
            p_statement(test.p_value)
        ));
    }
    Some(card)
}

/// The response's alone, to stand beside its curves.
pub fn brief_card(analysis: &Analysis) -> Card {
    let title = format!("The model: odds ratio for {}", label(analysis, analysis.response()));
    let card =
        plotted(analysis, Card::new(Topic::OddsRatios, title), &[effect(analysis, analysis.response())]);
    let lines: usize = card.charts.iter().map(|chart| chart.y.rows.len()).sum();
    Card { wide: lines > MOST_BESIDE_CURVES || card.charts.len() > 1, ..card }.in_brief()
}

/// Adds the effects' forest plot, and what must be said of them.
pub fn plotted(analysis: &Analysis, mut card: Card, effects: &[Effect]) -> Card {
    card.notes.push(scope_note(analysis, effects));
    card.notes.extend(effects.iter().filter_map(|effect| held_note(analysis, effect)));
    card.notes.extend(fit_note(analysis));
    let enlarged = "Each measurement enters as a straight line unless you set another form, even where the curves have splines.";
    let name = |effect: &Effect, contrast| line_name(analysis, effect, contrast);
    forest::with_plots(analysis, card.note_if(analysis.fitted.is_enlarged(), enlarged), |group| {
        forest::rows(analysis, effects, group, name)
    })
}

fn scope_note(analysis: &Analysis, effects: &[Effect]) -> String {
    let study = analysis.study();
    let sized = |group| {
        format!("{} (n = {})", analysis.group_label(group), count(analysis.sample().groups[group].used))
    };
    let compared = if study.cases().len() == 1 { sized(0) } else { "each group".into() };
    let adjusted = match effects {
        _ if study.variables().len() == 1 => String::new(),
        [only] => {
            let others = study.variables().filter(|&other| other != only.variable);
            format!(", adjusted for {}", listed(others.map(|other| label(analysis, other))))
        }
        _ => ", each adjusted for the other variables".into(),
    };
    format!("The odds ratios compare {compared} with {}{adjusted}.", sized(study.reference()))
}

pub fn held_note(analysis: &Analysis, effect: &Effect) -> Option<String> {
    (!effect.held.is_empty() && !effect.contrasts.is_empty()).then(|| {
        let held = describe_point(analysis, effect.held.iter().copied());
        format!("The odds ratios for {} are those at {held}.", label(analysis, effect.variable))
    })
}

pub fn step_controls(analysis: &Analysis, effects: &[Effect]) -> Option<Fieldset> {
    let has_step = |effect: &&Effect| {
        effect
            .contrasts
            .iter()
            .any(|contrast| matches!(contrast.change, Change::Units(_) | Change::Deviation(_)))
    };
    let control = |effect: &Effect| {
        let name = analysis.study().name(effect.variable);
        let step = analysis.settings.steps.get(name).map(|step| step.text()).unwrap_or_default();
        let label = format!("Step for {}", label(analysis, effect.variable));
        Control::text(label, Field::Step(name.into()), &step, "1, 10 or SD")
    };
    let controls: Vec<Control> = effects.iter().filter(has_step).map(control).collect();
    (!controls.is_empty())
        .then(|| Fieldset::named("Give the odds ratios for another step, or per SD", controls).folded(true))
}
