//! What in a card shows a single subject, so that a report can do without it.

use crate::report::{Card, Layer, Mark, Topic};
use crate::settings::{PredictAt, Settings};

/// Leaves only what describes groups.
pub fn remove(cards: &mut Vec<Card>, settings: &Settings) {
    cards.retain(|card| !is_about_rows(card.topic, settings));
    cards.iter_mut().for_each(remove_dots);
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
        Mark::Dots { .. } => true,
        Mark::Line { .. }
        | Mark::Markers { .. }
        | Mark::Band { .. }
        | Mark::Bars { .. }
        | Mark::Segments { .. }
        | Mark::Heat { .. } => false,
    }
}

fn remove_dots(card: &mut Card) {
    // A card with these charts and nothing else has just the notes that explain their dots.
    let about_dots = Card::new(card.topic, "").charts(card.charts.clone()).notes;
    card.notes.retain(|note| !about_dots.contains(note));
    card.charts.iter_mut().for_each(|chart| chart.layers.retain(|layer| !shows_rows(layer)));
}
