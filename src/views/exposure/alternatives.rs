//! Whether the exposure's odds ratio survives other reasonable choices.

use super::lost_rows;
use crate::analysis::{Analysis, SlowResult};
use crate::model::study::Sampling;
use crate::report::{Card, Cell, Control, Dash, Ink, Key, ResultTable, Topic};
use crate::results::contrasts::{Contrast, Effect, effect};
use crate::results::exposure::alternatives::{Alternative, AlternativeRatio, alternatives, subjects};
use crate::results::exposure::work::shown_comparison;
use crate::results::odds_ratios::adjusted;
use crate::settings::{DesignPart, Edit};
use crate::text::{count, quoted};
use crate::views::common::ShownAs;
use crate::views::common::forest::{self, ForestRow, line_name};
use crate::views::common::names::{ink, label, reference_name};
use crate::views::common::ratios::ratio_cells;

/// None without an odds ratio of an exposure.
pub fn card(analysis: &Analysis, shown_as: ShownAs) -> Option<Card> {
    let effect = effect(analysis, analysis.exposure()?);
    let (comparisons, shown) = (effect.comparisons(analysis), shown_comparison(analysis, &effect)?);
    let (contrast, group) = shown;
    let name = |&(contrast, group): &(Contrast, usize)| {
        let of_group = if analysis.groups().len() > 2 {
            format!(" in {}", analysis.group_label(group))
        } else {
            String::new()
        };
        line_name(analysis, &effect, contrast) + &of_group
    };
    let options = comparisons
        .iter()
        .enumerate()
        .map(|(place, own)| (name(own), *own == shown, Edit::Comparison(place)));
    let menu = (comparisons.len() > 1)
        .then(|| Control::select("For", options).named("Comparison under the alternatives"));
    let mut card = Card::new(Topic::Alternatives, "Does the answer hold?").wide().controls(menu);
    if analysis.awaits(SlowResult::Alternatives) {
        return Some(card.pending());
    }
    let lines = lines(analysis, &effect, contrast, group);
    lines.iter().find(|(_, found)| found.log_odds_ratio.is_some())?;
    card = card.note(format!(
        "This sensitivity analysis gives the odds ratio for {} under other reasonable choices. None of them is preferred.",
        name(&shown)
    ));
    card.notes.extend(lines.iter().find_map(|(_, found)| omitted_note(analysis, &found.omitted)));
    let groups = format!("{} against {}", analysis.group_label(group), reference_name(analysis));
    card = match shown_as {
        ShownAs::Plot => plot(card, lines, &groups, ink(analysis, group)),
        ShownAs::Table => card.table(table(lines)),
    };
    card.tables.extend(lost_rows::table(analysis));
    Some(card)
}

/// The model's own odds ratio, and then the alternatives, each with its name.
fn lines(
    analysis: &Analysis,
    effect: &Effect,
    contrast: Contrast,
    group: usize,
) -> Vec<(String, AlternativeRatio)> {
    let log_odds_ratio = adjusted(analysis, effect, contrast, group);
    let own = AlternativeRatio { subjects: subjects(analysis), log_odds_ratio, omitted: Vec::new() };
    let mut lines = vec![("Your model".to_owned(), own)];
    for alternative in alternatives(analysis, effect) {
        if log_odds_ratio.is_none() && matches!(alternative, Alternative::WithoutMostInfluential) {
            continue;
        }
        let found = alternative.ratio(analysis, effect, contrast, group);
        let repeats_crude = match alternative {
            Alternative::CrudeOnAllRows => found.subjects == subjects(analysis),
            Alternative::Without(_) => analysis.study().variables().len() == 2,
            _ => false,
        };
        if !repeats_crude {
            lines.push((alternative_name(analysis, alternative), found));
        }
    }
    lines
}

pub fn alternative_name(analysis: &Analysis, alternative: Alternative) -> String {
    match alternative {
        Alternative::CrudeOnAllRows => "Crude, on all with a known exposure".into(),
        Alternative::Crude => "Crude".into(),
        Alternative::Without(variable) => format!("Not adjusted for {}", label(analysis, variable)),
        Alternative::Splines => "Confounders as splines".into(),
        Alternative::Firth => "With Firth's penalty".into(),
        Alternative::WithoutFirth => "Without Firth's penalty".into(),
        Alternative::WithoutMostInfluential => format!("Without the most influential {}", unit(analysis)),
    }
}

fn unit(analysis: &Analysis) -> &'static str {
    match &analysis.study().sampling {
        Sampling::Matched(_) => "set",
        Sampling::Survey(_) if analysis.inputs.data.design.column(DesignPart::Clusters).is_some() => {
            "cluster"
        }
        _ => "subject",
    }
}

fn omitted_note(analysis: &Analysis, rows: &[usize]) -> Option<String> {
    let (&row, sample) = (rows.first().filter(|_| !analysis.hides_individuals)?, analysis.sample());
    let which = match &analysis.study().sampling {
        Sampling::Matched(sets) => format!("is {}", quoted(&sample.design_names[sets.label(row) as usize])),
        _ => {
            let (file, number) = analysis.inputs.columns.as_ref()?.origin(sample.stacked_rows[row] as usize);
            format!(
                "{} data row {number} of {}",
                if rows.len() > 1 { "holds" } else { "is in" },
                file.file.name
            )
        }
    };
    Some(format!("The most influential {} {which}.", unit(analysis)))
}

fn plot(card: Card, lines: Vec<(String, AlternativeRatio)>, groups: &str, ink: Ink) -> Card {
    let own = lines[0].1.log_odds_ratio.map(|own| own.estimate.value.exp()).filter(|own| own.is_normal());
    let row = |(name, found): (String, AlternativeRatio)| ForestRow {
        name: format!("{name} (n = {})", count(found.subjects)),
        ratio: found.log_odds_ratio,
        crude: None,
    };
    let rows = Vec::from_iter(lines.into_iter().map(row));
    let chart = forest::chart(forest::axis(&rows), &rows, ink);
    let key = Key::patch(groups, ink);
    card.legend([key])
        .charts([own.into_iter().fold(chart, |chart, own| chart.upright("", ink, Dash::Short, own))])
}

fn table(lines: Vec<(String, AlternativeRatio)>) -> ResultTable {
    let mut table = ResultTable::new(["Model", "Subjects", "Odds ratio", "95% CI"]);
    for (name, found) in lines {
        let ratio = found.log_odds_ratio.map_or([Cell::absent(), Cell::absent()], ratio_cells);
        table.row([name.into(), Cell::count(found.subjects)].into_iter().chain(ratio));
    }
    table
}
