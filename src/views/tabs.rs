//! Which tabs an analysis has, and the cards of each. Only the open tab's are made.

use super::common::Detail::{Brief, Full};
use super::compare::{conditional, gaps, scores};
use super::fit::{agreement, distributions, model_test};
use super::model::{bases, ratio, tilt};
use super::overview::summary::{restriction, summary_card};
use super::regression::{curves, errors, residuals, surface};
use super::repeat::{lab, paper};
use super::tables::{predictions, probabilities};
use super::{bandwidths, data, densities};
use crate::report::Card;
use crate::results::analysis::Analysis;
use crate::settings::Tab;

/// The tabs that have something to show.
pub fn tabs(analysis: &Analysis) -> Vec<Tab> {
    let applies = |tab: &Tab| match tab {
        Tab::Overview | Tab::Model => true,
        Tab::Fit | Tab::Densities | Tab::Compare | Tab::Bandwidths | Tab::Tables => {
            analysis.study().response.is_some()
        }
        Tab::Regression => analysis.has_curves(),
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
        Tab::Model => vec![
            tilt::card(a, Full),
            tilt::tests_card(a),
            tilt::sizes_card(a),
            ratio::card(a),
            bases::card(a),
        ],
        Tab::Fit => vec![
            agreement::card(a, Full),
            model_test::card(a),
            agreement::measures_card(a),
            distributions::card(a),
        ],
        Tab::Densities => {
            a.study().smoothed().map(|v| densities::card(a, v)).chain(densities::contours_card(a)).collect()
        }
        Tab::Regression => {
            // The errors come first, since their sums bring the curves with them.
            let errors = errors::card(a, Full);
            [curves::card(a, Full), errors, residuals::diagnostics_card(a)]
                .into_iter()
                .chain(surface::card(a))
                .collect()
        }
        Tab::Compare => compare(a),
        Tab::Bandwidths => vec![bandwidths::criterion_card(a), bandwidths::selectors_card(a)],
        Tab::Tables => [probabilities::card(a)].into_iter().chain(predictions::cards(a)).collect(),
        Tab::Data => data::cards(a.settings, &a.inputs),
        Tab::Repeat => lab::cards(a).into_iter().chain(paper::paper_cards(a, &[1, 2, 3, 4])).collect(),
    };
    cards.iter_mut().for_each(|card| card.footnotes.extend(restriction(a)));
    cards
}

fn overview(a: &Analysis) -> Vec<Card> {
    let mut cards = vec![summary_card(a)];
    if a.has_curves() {
        let errors = errors::card(a, Brief);
        cards.extend([curves::card(a, Brief), agreement::card(a, Brief), residuals::card(a), errors]);
    } else if a.study().response.is_some() {
        cards.extend([densities::card(a, 0), agreement::card(a, Brief), distributions::card(a)]);
    }
    cards.push(tilt::card(a, Brief));
    cards
}

fn compare(a: &Analysis) -> Vec<Card> {
    let mut cards = Vec::new();
    if a.has_curves() {
        cards.extend([
            gaps::difference_card(a),
            gaps::bands_card(a),
            conditional::quantiles_card(a),
            conditional::density_card(a),
        ]);
    }
    cards.extend([Card { wide: !a.has_curves(), ..scores::roc_card(a) }, scores::quantiles_card(a)]);
    cards
}

/// The main results as text and tables, for a terminal.
#[cfg(not(target_arch = "wasm32"))]
pub fn essentials(a: &Analysis) -> Vec<Card> {
    let mut cards = vec![summary_card(a), tilt::card(a, Full), tilt::tests_card(a), tilt::sizes_card(a)];
    if a.study().response.is_some() {
        cards.extend([bandwidths::in_force_card(a), agreement::measures_card(a)]);
        cards.extend(a.settings.bootstrap.then(|| model_test::card(a)));
        cards.extend(a.has_curves().then(|| errors::card(a, Full)));
        cards.push(probabilities::card(a));
    }
    cards
}
