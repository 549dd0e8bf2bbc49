//! Which tabs an analysis has, and the cards of each. Only the open tab's are made.

use super::common::Detail::{Brief, Full};
use super::compare::{balance, conditional, differences, overall, roc};
use super::curves::{bandwidths, errors, predictions, regression, residuals, surface};
use super::data;
use super::fit::{agreement, distributions, model_test};
use super::groups::{densities, probabilities, quantiles, table_one};
use super::model::{bases, odds_curves, odds_ratios, ratio, tilt};
use super::overview::summary::{restriction, summary_card};
use super::repeat::{lab, paper};
use crate::analysis::Analysis;
use crate::model::terms::term::Term;
use crate::report::Card;
use crate::settings::Tab;

/// The tabs that have something to show.
pub fn tabs(analysis: &Analysis) -> Vec<Tab> {
    let applies = |tab: &Tab| match tab {
        Tab::Overview | Tab::Groups | Tab::Model => true,
        Tab::Fit | Tab::Curves | Tab::Compare => analysis.study().response.is_some(),
        Tab::Repeat => analysis.settings.data.simulation.is_some(),
        Tab::Data => analysis.settings.data.simulation.is_none(),
    };
    Tab::ALL.into_iter().map(|(tab, _)| tab).filter(applies).collect()
}

/// The cards of one of the analysis's [`tabs`].
pub fn cards(analysis: &Analysis, tab: Tab) -> Vec<Card> {
    let a = analysis;
    let mut cards = match tab {
        Tab::Overview => overview(a),
        Tab::Model => model(a),
        Tab::Fit => vec![
            agreement::card(a, Full),
            model_test::card(a),
            agreement::measures_card(a),
            distributions::card(a),
        ],
        Tab::Groups => groups(a),
        Tab::Curves => curves(a),
        Tab::Compare => compare(a),
        Tab::Data => data::cards(a.settings, &a.inputs),
        Tab::Repeat => lab::cards(a).into_iter().chain(paper::paper_cards(a, &[1, 2, 3, 4])).collect(),
    };
    cards.iter_mut().for_each(|card| card.footnotes.extend(restriction(a)));
    cards
}

/// Whether the user's terms are the paper's, so that the tilt's card says it all.
fn is_plain(a: &Analysis) -> bool {
    a.study().adjustments.is_empty()
        && a.odds_tilt().terms().iter().all(|term| matches!(term, Term::Linear(_)))
}

fn overview(a: &Analysis) -> Vec<Card> {
    let mut cards = vec![summary_card(a)];
    if a.has_curves() {
        cards.extend([regression::card(&a.drawn(), Brief), agreement::card(a, Brief), residuals::card(a)]);
    } else if a.study().response.is_some() {
        cards.extend([densities::card(a, 0), agreement::card(a, Brief), distributions::card(a)]);
    } else {
        cards.push(odds_ratios::card(a, Full));
        cards.extend(odds_curves::card(a));
        return cards;
    }
    cards.push(if is_plain(a) { tilt::card(a, Brief) } else { odds_ratios::card(a, Brief) });
    cards
}

fn model(a: &Analysis) -> Vec<Card> {
    let mut cards = vec![odds_ratios::card(a, Full)];
    cards.extend(odds_curves::card(a));
    cards.extend([tilt::card(a, Full), tilt::tests_card(a), tilt::sizes_card(a)]);
    // Within matched sets the ratio is known only up to a constant.
    cards.extend((a.study().response.is_some() && !a.study().is_matched()).then(|| ratio::card(a)));
    cards.push(bases::card(a));
    cards
}

fn compare(a: &Analysis) -> Vec<Card> {
    let mut cards = if a.has_curves() { differences::cards(a) } else { Vec::new() };
    cards.push(overall::card(a));
    cards.extend(balance::card(a));
    if a.has_curves() {
        cards.extend(conditional::cards(a));
    }
    cards.push(roc::card(a));
    cards
}

fn groups(a: &Analysis) -> Vec<Card> {
    let mut cards = vec![table_one::card(a), table_one::flow_card(a)];
    if a.study().response.is_some() {
        cards.push(quantiles::card(a));
        cards.extend(a.study().smoothed().map(|variable| densities::card(a, variable)));
        cards.extend(densities::contours_card(a));
        cards.push(probabilities::card(a));
    }
    cards
}

fn curves(a: &Analysis) -> Vec<Card> {
    let mut cards = Vec::new();
    if a.has_curves() {
        // The errors come first, since one sum serves all their estimators.
        let errors = errors::card(a);
        let ends_here = errors.pending;
        cards.extend([regression::card(&a.drawn(), Full), residuals::diagnostics_card(a), errors]);
        if ends_here {
            return cards;
        }
        cards.extend(surface::card(a));
    }
    cards.extend([bandwidths::criterion_card(a), bandwidths::selectors_card(a)]);
    cards.extend(predictions::cards(a));
    cards
}

/// The main results as text and tables, for a terminal.
#[cfg(not(target_arch = "wasm32"))]
pub fn essentials(a: &Analysis) -> Vec<Card> {
    let mut cards =
        vec![summary_card(a), table_one::flow_card(a), table_one::card(a), odds_ratios::card(a, Full)];
    cards.extend([tilt::card(a, Full), tilt::tests_card(a), tilt::sizes_card(a)]);
    if a.study().response.is_some() {
        cards.push(overall::card(a));
        cards.extend(balance::card(a));
        cards.extend([bandwidths::in_force_card(a), agreement::measures_card(a)]);
        cards.extend(a.settings.bootstrap.then(|| model_test::card(a)));
        cards.extend(a.has_curves().then(|| errors::card(a)));
        cards.push(probabilities::card(a));
    }
    cards
}
