//! What in a card shows a single subject, so that a report can do without it.

use super::crowded_charts;
use crate::analysis::Analysis;
use crate::report::{Card, Layer, Mark, Topic};
use crate::settings::{PredictAt, Settings};

/// Leaves only what describes groups. Tables have withheld their own cells.
pub fn remove(cards: &mut Vec<Card>, analysis: &Analysis) {
    cards.retain(|card| !is_about_rows(card.topic, analysis.settings));
    cards.iter_mut().for_each(remove_rows);
    if analysis.hides_individuals {
        cards.iter_mut().for_each(|card| crowded_charts::confine(card, analysis));
        cards.retain(Card::has_result);
    }
}

fn is_about_rows(topic: Topic, settings: &Settings) -> bool {
    match topic {
        Topic::Residuals | Topic::Agreement => true,
        // An empirical distribution function steps at every subject's value.
        Topic::Distribution => true,
        // The reader's notes quote cells.
        Topic::File => true,
        Topic::Predictions | Topic::SideBySide => settings.view.predict_at != PredictAt::Typed,
        _ => false,
    }
}

/// Every mark is named, so that a new one does not get into a report unexamined.
fn shows_rows(layer: &Layer) -> bool {
    match layer.mark {
        // A histogram starts at the least value, and its outer bars are single subjects.
        Mark::Dots { .. } | Mark::Bars { .. } => true,
        Mark::Line { .. }
        | Mark::Markers { .. }
        | Mark::Band { .. }
        | Mark::Segments { .. }
        | Mark::Heat { .. } => false,
    }
}

fn remove_rows(card: &mut Card) {
    // A card with these charts and nothing else has just the notes that explain their dots.
    let about_dots = Card::new(card.topic, "").charts(card.charts.clone()).notes;
    card.notes.retain(|note| !about_dots.contains(note));
    for chart in &mut card.charts {
        for layer in chart.layers.extract_if(.., |layer| shows_rows(layer)) {
            card.legend.retain(|key| key.label != layer.name || !matches!(layer.mark, Mark::Bars(_)));
        }
    }
}
