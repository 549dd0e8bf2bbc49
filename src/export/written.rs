//! What the written report says, and in which order.

use serde::{Deserialize, Serialize};

use super::command::command;
use super::individuals;
use super::methods::methods;
use super::settings_card::settings_card;
use crate::analysis::Analysis;
use crate::report::{Card, Topic};
use crate::results::labels::label;
use crate::settings::Tab;
use crate::text::listed;
use crate::views;

/// Everything that goes into the written report, in the order in which it is shown.
#[derive(Serialize, Deserialize)]
pub struct WrittenReport {
    pub title: String,
    pub with_individuals: bool,
    pub summary: Card,
    pub warnings: Vec<String>,
    /// Table 1 and the odds ratios.
    pub main_results: Vec<Card>,
    pub methods: String,
    /// The other results, under the names of their tabs.
    pub sections: Vec<(String, Vec<Card>)>,
    pub command: String,
}

const MAIN_RESULTS: [Topic; 7] = [
    Topic::TableOne,
    Topic::Exposures,
    Topic::Exposure,
    Topic::OddsRatios,
    Topic::OddsCurves,
    Topic::Strata,
    Topic::Alternatives,
];
const ABOUT_DATA: [Topic; 5] = [Topic::Flow, Topic::Groups, Topic::Columns, Topic::NewColumns, Topic::File];

/// It holds no stale or unfinished result. Nor does it hold any one subject's values, unless `with_individuals`.
pub fn written_report(analysis: &Analysis, with_individuals: bool) -> WrittenReport {
    let mut settings = analysis.settings.clone();
    settings.view.points &= with_individuals;
    let mut analysis = analysis.for_export();
    analysis.settings = &settings;
    analysis.hides_individuals = !with_individuals && settings.data.simulation.is_none();

    let mut sections = sections(&analysis);
    if !with_individuals {
        sections.iter_mut().for_each(|(_, cards)| individuals::remove(cards, &analysis));
    }
    let mut warnings = Vec::new();
    for warning in views::warnings(&analysis, sections.iter().flat_map(|(_, cards)| cards)) {
        warnings.push(warning.anonymous.filter(|_| !with_individuals).unwrap_or(warning.text));
    }
    warnings.dedup();

    let main_results = take(&mut sections, &MAIN_RESULTS);
    let mut about_data = take(&mut sections, &ABOUT_DATA);
    about_data.push(settings_card(&analysis));
    sections.push(("Data and settings".into(), about_data));
    sections.retain(|(_, cards)| !cards.is_empty());
    WrittenReport {
        title: title(&analysis),
        with_individuals,
        summary: views::summary_card(&analysis),
        warnings,
        main_results,
        methods: methods(&analysis),
        sections,
        command: command(&analysis),
    }
}

fn title(analysis: &Analysis) -> String {
    let study = analysis.study();
    let subject = if analysis.inputs.data.exposures.len() > 1 {
        "Odds ratios".into()
    } else if study.response.is_some() {
        listed(study.smoothed().map(|variable| label(analysis, variable)))
    } else {
        analysis
            .exposure()
            .map_or("Odds ratios".into(), |own| format!("Odds ratios for {}", label(analysis, own)))
    };
    format!("{subject} in {}", listed(analysis.groups().map(|group| analysis.group_label(group))))
}

/// Each tab's name and its results.
fn sections(analysis: &Analysis) -> Vec<(String, Vec<Card>)> {
    let tabs = views::tabs(analysis);
    let mut sections = Vec::new();
    for (tab, name) in Tab::ALL.into_iter().filter(|(tab, _)| tabs.contains(tab)) {
        sections.push((name.to_owned(), views::cards(analysis, tab)));
    }
    // The overview repeats in brief what other tabs have in full.
    let is_overview = |cards: &[Card]| cards.iter().any(|card| card.topic == Topic::Summary);
    let in_full = sections.iter().filter(|(_, cards)| !is_overview(cards)).flat_map(|(_, cards)| cards);
    let in_full = Vec::from_iter(in_full.map(|card| card.topic));
    for (_, cards) in &mut sections {
        if is_overview(cards) {
            cards.retain(|card| !in_full.contains(&card.topic));
        }
        cards.retain_mut(keep_for_paper);
    }
    sections
}

/// Whether the card has something for a document, and not only controls.
fn keep_for_paper(card: &mut Card) -> bool {
    if card.topic == Topic::File {
        // A file's notes belong in a report, but not its first rows.
        (card.tables, card.notes) = Default::default();
        return !card.findings.is_empty();
    }
    card.topic != Topic::Summary && card.has_result()
}

/// Moves the cards of these `topics` out of their sections, in the order of the topics.
fn take(sections: &mut [(String, Vec<Card>)], topics: &[Topic]) -> Vec<Card> {
    let mut taken = Vec::new();
    for &topic in topics {
        for (_, cards) in sections.iter_mut() {
            taken.extend(cards.extract_if(.., |card| card.topic == topic));
        }
    }
    taken
}
