//! Which tabs an analysis has, and the cards of each. Only the open tab's are made.

use super::common::Detail::{Brief, Full};
use super::common::ShownAs;
use super::compare::{
    attributable, balance, differences, marker, overall, population, quantile_curves, quantile_gaps, roc,
};
use super::curves::{bandwidths, errors, predictions, regression, residuals, surface};
use super::data;
use super::exposure::alternatives;
use super::exposure::controls::controls;
use super::exposure::{several, strata, table};
use super::fit::{agreement, distributions, model_test};
use super::groups::{densities, probabilities, quantiles, table_one};
use super::model::{bases, odds_curves, odds_ratios, ratio, tilt};
use super::overview::summary::{restriction, summary_card};
use super::repeat::{lab, paper};
use crate::analysis::Analysis;
use crate::report::{Card, Fieldset};
use crate::results::contrasts::effect;
use crate::settings::Tab;

/// The tabs that have something to show.
pub fn tabs(analysis: &Analysis) -> Vec<Tab> {
    let applies = |tab: &Tab| match tab {
        Tab::Overview | Tab::Groups => true,
        Tab::Model => {
            analysis.fitted.has_tilt() || leads_with_table(analysis) && analysis.study().variables().len() > 1
        }
        Tab::Compare => analysis.fitted.has_tilt(),
        Tab::Fit | Tab::Curves => analysis.study().response.is_some(),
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
    a.study().adjustments.is_empty() && a.odds_tilt().is_linear()
}

/// Whether the exposure's table fills the overview, in place of the paper's results.
fn leads_with_table(a: &Analysis) -> bool {
    a.exposure().is_some() && a.tab_of_exposure() == Tab::Overview
}

/// The exposure's odds ratios, and then its strata and its alternatives.
fn exposure(a: &Analysis, alternatives_as: Option<ShownAs>) -> Vec<Card> {
    let mut cards = Vec::from_iter(several::card(a));
    // Among several, one odds ratio is a row already.
    let has_own_table = |exposure| cards.is_empty() || effect(a, exposure).contrasts.len() > 1;
    if !leads_with_table(a) {
        cards.extend(odds_ratios::card(a));
        cards.extend(odds_curves::card(a));
    } else if a.exposure().is_some_and(has_own_table) {
        cards.extend(table::card(a));
    }
    if let Some(first) = cards.first_mut() {
        first.controls.push(Fieldset::plain(controls(a)));
    }
    cards.extend(strata::card(a));
    cards.extend(alternatives_as.and_then(|shown_as| alternatives::card(a, shown_as)));
    cards
}

fn overview(a: &Analysis) -> Vec<Card> {
    let mut cards = vec![summary_card(a)];
    if a.tab_of_exposure() == Tab::Overview {
        cards.extend(exposure(a, Some(ShownAs::Plot)));
        return cards;
    }
    if a.has_curves() {
        cards.extend([regression::card(&a.drawn(), Brief), agreement::card(a, Brief), residuals::card(a)]);
    } else {
        cards.extend([densities::card(a, 0), agreement::card(a, Brief), distributions::card(a)]);
    }
    cards.push(if is_plain(a) { tilt::card(a, Brief) } else { odds_ratios::brief_card(a) });
    cards
}

fn model(a: &Analysis) -> Vec<Card> {
    let mut cards = match a.tab_of_exposure() {
        Tab::Model => exposure(a, Some(ShownAs::Plot)),
        _ if leads_with_table(a) => odds_ratios::card(a).into_iter().chain(odds_curves::card(a)).collect(),
        _ => Vec::new(),
    };
    cards.extend(of_tilt(a));
    // Within matched sets the ratio is known only up to a constant.
    cards.extend((a.study().response.is_some() && !a.study().is_matched()).then(|| ratio::card(a)));
    // Every basis treats a category alike.
    let has_measurement = a.study().variables().any(|variable| a.study().category(variable).is_none());
    cards.extend((has_measurement && a.fitted.has_tilt()).then(|| bases::card(a)));
    cards
}

fn of_tilt(a: &Analysis) -> Vec<Card> {
    let mut cards =
        if a.fitted.has_tilt() { vec![tilt::card(a, Full), tilt::tests_card(a)] } else { Vec::new() };
    cards.extend(a.study().response.as_ref().map(|_| tilt::sizes_card(a)));
    cards
}

fn compare(a: &Analysis) -> Vec<Card> {
    let mut cards = Vec::from_iter(attributable::card(a));
    if a.study().response.is_some() {
        cards.extend(a.has_curves().then(|| differences::card(a)).flatten());
        cards.extend(quantile_gaps::card(a, ShownAs::Plot));
        cards.push(overall::card(a));
        cards.extend([balance::card(a), marker::card(a), population::card(a)].into_iter().flatten());
        cards.extend(a.has_curves().then(|| quantile_curves::card(a)));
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
    let mut cards = vec![summary_card(a), table_one::flow_card(a), table_one::card(a)];
    cards.extend(exposure(a, (!a.inputs.data.exposures.is_empty()).then_some(ShownAs::Table)));
    cards.retain(|card| card.topic != crate::report::Topic::OddsCurves);
    cards.extend(leads_with_table(a).then(|| odds_ratios::card(a)).flatten());
    cards.extend(attributable::card(a));
    cards.extend(of_tilt(a));
    if a.study().response.is_some() {
        cards.push(overall::card(a));
        cards.extend(balance::card(a));
        cards.extend(quantile_gaps::card(a, ShownAs::Table));
        cards.extend(marker::card(a));
        cards.extend(population::card(a).filter(|card| !card.charts.is_empty()));
        cards.extend([bandwidths::in_force_card(a), agreement::measures_card(a)]);
        cards.extend(a.settings.bootstrap.then(|| model_test::card(a)));
        cards.extend(a.has_curves().then(|| errors::card(a)));
        cards.push(probabilities::card(a));
    }
    cards
}
