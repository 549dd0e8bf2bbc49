//! Earlier results, marked as stale, in the place of those that are still being computed.

use crate::report::{Card, Report};

/// Fills the pending cards of `report` from `earlier`, which must be about the same data.
pub fn fill_in(report: &mut Report, earlier: &Report) {
    if report.tab != earlier.tab {
        return;
    }
    let stand_in = |card: &Card| Card { pending: true, stale: card.stale || !card.pending, ..card.clone() };
    let earlier_place = |card: &Card| earlier.cards.iter().position(|known| known.topic == card.topic);
    for card in report.cards.iter_mut().filter(|card| card.pending) {
        let Some(place) = earlier_place(card) else { continue };
        // A control that the user has just changed must not go back.
        let controls = std::mem::take(&mut card.controls);
        *card = stand_in(&earlier.cards[place]);
        if !controls.is_empty() {
            card.controls = controls;
        }
    }
    // A report that ends on a pending card has left out those after it.
    if let Some(place) = report.cards.last().filter(|card| card.pending).and_then(earlier_place) {
        report.cards.extend(earlier.cards[place + 1..].iter().map(stand_in));
    }
    // Some warnings come with the pending cards, and the page would jump if they came and went.
    report.warnings.clone_from(&earlier.warnings);
}
