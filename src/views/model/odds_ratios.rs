//! The table of odds ratios: counts, crude and adjusted side by side.

use super::forest;
use crate::analysis::Analysis;
use crate::model::estimate::describe::ByGroup;
use crate::model::fit::inference::{Inferred, Test};
use crate::report::{Card, Cell, Control, Fieldset, ResultTable, Topic, even_columns};
use crate::results::contrasts::{Change, Contrast, Effect, effects};
use crate::results::labels::term_label;
use crate::results::model_warnings::{bend_in_tilt, missed_bend};
use crate::results::odds_ratios::{adjusted, crude, product_tests, variable_test};
use crate::results::table_one::description;
use crate::settings::Field;
use crate::text::{listed, p_statement};
use crate::views::common::Detail;
use crate::views::common::design::fit_note;
use crate::views::common::names::{describe_point, group_cell, label, reference_name};
use crate::views::common::ratios::{among_text, contrast_text, level_name, ratio_cells};
use crate::views::groups::table_one::{mean_cell, share_cell};

/// A forest plot of more lines goes below the overview's other cards.
const MOST_BESIDE_CURVES: usize = 10;

/// Crude and adjusted odds ratios, as a forest plot and a table.
pub fn card(analysis: &Analysis, detail: Detail) -> Card {
    let effects = effects(analysis);
    let mut card = Card::new(Topic::OddsRatios, "Odds ratios");
    card.notes.push(scope_note(analysis));
    card.notes.extend(effects.iter().filter_map(|effect| held_note(analysis, effect)));
    card.notes.extend(fit_note(analysis));
    let enlarged = "They keep the forms that you set, whatever basis the curves have.";
    card.notes.extend(analysis.fitted.is_enlarged().then(|| enlarged.to_owned()));
    let card = forest::with_plots(analysis, card, &effects, detail);
    if detail == Detail::Brief {
        let lines: usize = card.charts.iter().map(|chart| chart.y.rows.len()).sum();
        let title = "The model: odds ratios".into();
        return Card { title, wide: lines > MOST_BESIDE_CURVES || card.charts.len() > 1, ..card }.in_brief();
    }
    let mut card = card.wide();
    // Otherwise it is a warning about every result.
    card.findings.extend(missed_bend(analysis).filter(|_| bend_in_tilt(analysis).is_none()));
    card.controls.extend(step_controls(analysis, &effects));
    card.tables.extend(analysis.study().cases().map(|group| table(analysis, &effects, group)));
    for (product, test) in product_tests(analysis).iter() {
        let name = term_label(analysis, *product);
        card.notes.push(format!("The product {name}: {}.", p_statement(test.p_value)));
    }
    card
}

fn scope_note(analysis: &Analysis) -> String {
    let compared =
        if analysis.study().cases().len() == 1 { analysis.group_label(0) } else { "each group".into() };
    let adjusted = if is_adjusted(analysis) { ", each adjusted for the other variables" } else { "" };
    format!("Odds of {compared} against {}{adjusted}, with 95% intervals.", reference_name(analysis))
}

/// Whether the model's odds ratios can differ from the crude ones.
pub fn is_adjusted(analysis: &Analysis) -> bool {
    analysis.study().variables().len() > 1
}

fn counts_note(analysis: &Analysis) -> &'static str {
    if analysis.study().survey().is_some() {
        "Groups show rows (weighted %) or the weighted mean (SD). Crude odds ratios use the same rows and design."
    } else if analysis.study().is_matched() {
        "Groups show the count (%) or the mean (SD). Crude odds ratios use the same rows, and are matched too."
    } else {
        "Groups show the count (%) or the mean (SD). Crude odds ratios use the same rows."
    }
}

fn held_note(analysis: &Analysis, effect: &Effect) -> Option<String> {
    (!effect.held.is_empty() && !effect.contrasts.is_empty()).then(|| {
        let held = describe_point(analysis, effect.held.iter().copied());
        format!("Those of {} are at {held}.", label(analysis, effect.variable))
    })
}

fn step_controls(analysis: &Analysis, effects: &[Effect]) -> Option<Fieldset> {
    let has_step = |effect: &&Effect| {
        effect
            .contrasts
            .iter()
            .any(|contrast| matches!(contrast.change, Change::Units(_) | Change::Deviation(_)))
    };
    let control = |effect: &Effect| {
        let name = analysis.study().name(effect.variable);
        let step = analysis.settings.steps.get(name).map(|step| step.text()).unwrap_or_default();
        Control::text(
            format!("Step for {}", label(analysis, effect.variable)),
            Field::Step(name.into()),
            &step,
            "1, 10 or SD",
        )
    };
    let controls: Vec<Control> = effects.iter().filter(has_step).map(control).collect();
    (!controls.is_empty()).then(|| Fieldset::named("Per 10 units, or per SD", controls).folded(true))
}

fn table(analysis: &Analysis, effects: &[Effect], group: usize) -> ResultTable {
    let groups = [group, analysis.study().reference()];
    let mut header: Vec<Cell> = vec!["Variable".into(), "Comparison".into()];
    header.extend(groups.map(|group| group_cell(analysis, group)));
    let names = if is_adjusted(analysis) { ["Crude", "Adjusted"] } else { ["Crude", "Odds ratio"] };
    header.extend(names.into_iter().flat_map(|name| [name.into(), "95% interval".into()]));
    header.extend(["p".into(), "p, whole variable".into()]);

    let mut table = ResultTable { note: counts_note(analysis).into(), ..ResultTable::new(header) };
    if analysis.study().cases().len() > 1 {
        table.title = format!("{} against {}", analysis.group_label(group), reference_name(analysis));
    }
    for effect in effects {
        let mut rows = rows_of(analysis, effect, groups);
        // One β's own p already stands in its row.
        let test = variable_test(analysis, effect.variable).filter(|test| test.degrees > 1);
        if let (Some(Test { p_value, .. }), Some(first)) = (test, rows.first_mut()) {
            first.resize(table.header.len() - 1, Cell::default());
            first.push(Cell::p_value(p_value));
        }
        rows.into_iter().for_each(|row| table.row(row));
    }
    even_columns(&mut table.rows, 4..8);
    table.without_empty_columns()
}

fn rows_of(analysis: &Analysis, effect: &Effect, groups: [usize; 2]) -> Vec<Vec<Cell>> {
    let start = |comparison: String, level: Option<u16>, is_described: bool| {
        let mut row = vec![label(analysis, effect.variable).into(), comparison.into()];
        let described = groups.map(|group| group_summary(analysis, effect.variable, level, group));
        row.extend(if is_described { described } else { Default::default() });
        row
    };
    if effect.contrasts.is_empty() {
        let reason = if effect.is_matched_on { "matched on" } else { "in no term" };
        return vec![start(reason.into(), None, true)];
    }
    let mut rows = Vec::new();
    for (block, contrasts) in effect.contrasts.chunk_by(|a, b| a.among == b.among).enumerate() {
        // The counts are over all levels of a modifier, so they would mislead beside one level's odds ratios.
        let is_described = block == 0 && effect.modifier.is_none();
        if let Some(category) = analysis.study().category(effect.variable) {
            let name = level_name(analysis, effect.variable, category.baseline);
            let among = among_text(analysis, effect, contrasts[0].among);
            let mut row = start(format!("{name}{among}"), Some(category.baseline), is_described);
            let one = || [Cell::shown_as(1.0, "1.00".into()), Cell::figures("baseline")];
            row.extend(if is_adjusted(analysis) { one() } else { Default::default() });
            row.extend(one());
            rows.push(row);
        }
        for (place, &contrast) in contrasts.iter().enumerate() {
            let level = if let Change::Level(level) = contrast.change { Some(level) } else { None };
            let is_described = is_described && (level.is_some() || place == 0);
            let mut row = start(contrast_text(analysis, effect, contrast), level, is_described);
            row.extend(ratio_columns(analysis, effect, contrast, groups[0]));
            rows.push(row);
        }
    }
    rows
}

fn group_summary(analysis: &Analysis, variable: usize, level: Option<u16>, group: usize) -> Cell {
    match (&description(analysis, variable).groups, level) {
        (ByGroup::Measurement(groups), _) => mean_cell(analysis, variable, group, groups[group]),
        (ByGroup::Category(groups), Some(level)) => share_cell(groups[group][usize::from(level)]),
        (ByGroup::Category(_), None) => Cell::default(),
    }
}

fn ratio_columns(analysis: &Analysis, effect: &Effect, contrast: Contrast, group: usize) -> Vec<Cell> {
    let cells = |found: Option<Inferred>| found.map_or([Cell::absent(), Cell::absent()], ratio_cells);
    let alone = if is_adjusted(analysis) {
        cells(crude(analysis, effect, contrast, group))
    } else {
        Default::default()
    };
    let found = adjusted(analysis, effect, contrast, group);
    let [ratio, interval] = cells(found);
    let mut columns = alone.to_vec();
    columns.extend([ratio.strong(true), interval]);
    columns.extend(found.map(|found| Cell::p_value(found.p_value)));
    columns
}

/// "age and weight", for the variables of these effects.
pub fn names_of<'a>(analysis: &Analysis, effects: impl Iterator<Item = &'a Effect>) -> String {
    listed(effects.map(|effect| label(analysis, effect.variable)))
}
