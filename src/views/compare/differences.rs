//! The difference between the balanced curves, with bootstrap bands.

use crate::analysis::Analysis;
use crate::analysis::jobs::{JobKind, JobResult};
use crate::model::estimate::difference::{BalancedCurves, Both};
use crate::model::resample::bands::{Bands, FEWEST_DRAWS};
use crate::model::terms::term::Term;
use crate::numeric::summary::{extent, median};
use crate::report::{Axis, Card, Chart, Control, Dash, Layer, Mark, Topic};
use crate::results::curves::CurveLine;
use crate::results::difference_curves::{self, Banded};
use crate::results::goodness::LEVEL;
use crate::results::labels::amount;
use crate::results::model_warnings::with_splines;
use crate::results::tilt::splined;
use crate::settings::{Edit, Message};
use crate::text::{listed, p_statement, significant};
use crate::views::common::jobs::{REPLICATE, account, offer_bootstrap, resampling_controls};
use crate::views::common::names::{curves_axis, held_card, ink, label, less_reference, response_name, title};
use crate::views::common::plots::{opacity, true_layer};

/// The curves of each case group's pair, for those that have a difference.
type PairCurves = [(usize, BalancedCurves)];

/// None when no pair has a difference.
pub fn card(analysis: &Analysis) -> Option<Card> {
    let of_pair = |group| Some((group, Option::clone(&difference_curves::along_line(analysis, group))?));
    let found = Vec::from_iter(analysis.study().cases().filter_map(of_pair));
    found.first()?;
    let (bands, approximate) =
        (difference_curves::bands(analysis), found.iter().any(|(_, pair)| pair.approximate));
    Some(with_band_notes(
        analysis,
        difference_card(analysis, &found, &bands).approximate(approximate),
        &bands,
    ))
}

/// That of the estimator whose bands are on show.
pub fn chosen<'a, T>(analysis: &Analysis, both: &'a Both<T>) -> &'a T {
    if analysis.settings.view.pooled_curves { &both.pooled } else { &both.direct }
}

pub fn chosen_name(analysis: &Analysis) -> &'static str {
    if analysis.settings.view.pooled_curves { "pooled" } else { "direct" }
}

pub fn estimator_select(analysis: &Analysis) -> Control {
    let option =
        |(name, pooled)| (name, pooled == analysis.settings.view.pooled_curves, Edit::PooledCurves(pooled));
    Control::select("Bands", [("Direct", false), ("Pooled", true)].map(option))
}

/// Where rows thin out a band flares. This is its greatest width where it does not.
fn widest_steady(bands: &Bands) -> f64 {
    const FLARE: f64 = 2.5;
    let widths = Vec::from_iter(bands.simultaneous.iter().flatten().map(|[low, high]| high - low));
    if widths.is_empty() { 0.0 } else { FLARE * median(widths) }
}

/// What an axis must hold. A flare may run off the axis before it flattens the rest.
fn band_ends(bands: &Bands) -> Vec<f64> {
    let widest = widest_steady(bands);
    bands
        .simultaneous
        .iter()
        .flatten()
        .copied()
        .filter(|[low, high]| high - low <= widest)
        .flatten()
        .collect()
}

/// The unbroken stretches of one of the `bands`. A stretch that is all flare says as little as no band.
fn stretches(xs: &[f64], band: &[Option<[f64; 2]>], bands: &Bands) -> Vec<Vec<[f64; 3]>> {
    let widest = widest_steady(bands);
    let is_steady = |&at: &usize| bands.simultaneous[at].is_some_and(|[low, high]| high - low <= widest);
    let (places, mut found) = (Vec::from_iter(0..xs.len()), Vec::new());
    for stretch in places.split(|&at| band[at].is_none()) {
        if stretch.len() > 1 && stretch.iter().any(is_steady) {
            found.push(
                stretch.iter().filter_map(|&at| band[at].map(|[low, high]| [xs[at], low, high])).collect(),
            );
        }
    }
    found
}

fn band_layers(analysis: &Analysis, group: usize, xs: &[f64], bands: &Bands) -> Vec<Layer> {
    let mut layers = Vec::new();
    for (kind, band) in [("simultaneous", &bands.simultaneous), ("pointwise", &bands.pointwise)] {
        let name = format!("{}: {kind} 95% band", analysis.group_label(group));
        let layer = |stretch| Layer::new(&name, ink(analysis, group), Mark::Band(stretch));
        layers.extend(stretches(xs, band, bands).into_iter().map(layer));
    }
    layers
}

fn with_band_notes(analysis: &Analysis, card: Card, bands: &JobResult<Banded>) -> Card {
    let (study, widths) = (analysis.study(), analysis.shared_bandwidths());
    let width = |covariate: usize| {
        format!(
            "{} for {}",
            amount(analysis, &significant(widths[covariate], 3), covariate),
            label(analysis, covariate)
        )
    };
    let adjusted = listed(study.adjustment_numbers().map(|variable| label(analysis, variable)));
    let mut card = offer_bootstrap(analysis, card, &[JobKind::Bands])
        .note(format!("All groups share these bandwidths: {}.", listed(study.covariate_numbers().map(width))))
        .note_if(!adjusted.is_empty(), format!("The groups are balanced over all values of {adjusted}."));
    card.wide = study.cases().len() > 1;
    let has_bands = bands
        .output()
        .is_some_and(|banded| banded.iter().any(|pair| chosen(analysis, &pair.difference).is_some()));
    match account(bands, REPLICATE) {
        Some(account) if has_bands => card.stale(bands.stale).note(format!(
            "The bands belong to the {} curve. The darker is a pointwise 95% CI, and the paler a simultaneous 95% band. Both stop where subjects are sparse. {account}",
            chosen_name(analysis),
        )),
        Some(account) => card.note(format!("Bands need at least {FEWEST_DRAWS} bootstrap samples. {account}")),
        None => card,
    }
}

fn difference_card(analysis: &Analysis, found: &PairCurves, bands: &JobResult<Banded>) -> Card {
    let (study, line) = (analysis.study(), CurveLine::of(analysis));
    let (xs, support) = (line.xs(), line.support(&analysis.fitted));
    let bands_of = |group: usize| chosen(analysis, &bands.output()?.get(group)?.difference).as_ref();
    let cases = found.iter().map(|&(group, _)| group);
    let reach = cases.clone().filter_map(bands_of).flat_map(band_ends);
    let range = extent(cases.flat_map(|group| difference_curves::frame(analysis, group)).chain(reach));
    let up = Axis::around(format!("Difference in {}", title(analysis, analysis.response())), range);

    let chart = |&(group, ref found): &(usize, BalancedCurves)| {
        let near: Vec<f64> =
            support[group].iter().zip(&support[study.reference()]).map(|(a, b)| a.min(*b)).collect();
        let truth = analysis.settings.data.simulation;
        let truth = truth.map(|truth| true_layer(analysis, "True".into(), |x| truth.gap(x)).labelled("True"));
        let curves =
            [("Pooled", Dash::Dashed, &found.curves.pooled), ("Direct", Dash::Solid, &found.curves.direct)];
        let curves = curves.map(|(name, dash, curves)| {
            Layer::curve(name, ink(analysis, group), dash, &xs, &curves.difference())
                .faded(&opacity(&near))
                .labelled(name)
        });
        Chart::new(curves_axis(analysis), up.clone())
            .titled(less_reference(analysis, group))
            .with(bands_of(group).into_iter().flat_map(|bands| band_layers(analysis, group, &xs, bands)))
            .level(0.0)
            .with(truth.into_iter().chain(curves))
    };
    let title = format!("Difference in mean {}", response_name(analysis));
    let mut card = held_card(analysis, Topic::Difference, &title, &[line.along])
        .controls([estimator_select(analysis)].into_iter().chain(resampling_controls(analysis)))
        .charts(found.iter().map(chart));
    card.notes.insert(
        0,
        "The direct difference uses each group's own subjects. The pooled one borrows from all groups through the model."
            .into(),
    );
    card.findings.extend(bands.final_output().and_then(|banded| agreement_verdict(analysis, banded)));
    card.findings.extend(crossing_caveat(analysis));
    card
}

fn agreement_verdict(analysis: &Analysis, banded: &Banded) -> Option<Message> {
    let p = difference_curves::joint_agreement(banded)?;
    Some(if p <= LEVEL {
        Message::new(format!(
            "The direct and pooled estimates disagree ({}), so the model does not fit here. Trust the direct one.",
            p_statement(p)
        ))
        .offer_if(splined(&analysis.fitted).is_empty(), "Use splines", with_splines(analysis))
    } else {
        Message::new(format!(
            "The direct and pooled estimates show no clear disagreement ({}). If the model holds, the pooled one is the more precise.",
            p_statement(p)
        ))
    })
}

/// With the response in one monotone term and no product, the sign of the pooled difference is that term's.
fn crossing_caveat(analysis: &Analysis) -> Option<Message> {
    let mut terms = analysis.model().tilt.terms();
    terms.retain(|term| term.holds(&analysis.response()));
    let text = match terms[..] {
        [] => format!(
            "The model has no term for {}, so the pooled difference is zero by assumption.",
            response_name(analysis)
        ),
        [Term::Linear(_) | Term::Log(_) | Term::Root(_)] => {
            "Without an interaction in the model, the pooled difference cannot change sign. The direct one can.".into()
        }
        _ => return None,
    };
    let name = |variable| analysis.study().name(variable).to_owned();
    let product = |covariate| Edit::Product([covariate, analysis.response()].map(name), true);
    Some(
        Message::new(text).offer(
            "Add the interaction",
            Edit::All(analysis.study().covariate_numbers().map(product).collect()),
        ),
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_band_keeps_a_flared_end_but_not_a_lone_point_or_a_stretch_that_is_all_flare() {
        let half_widths = [1.0, 1.0, 1.0, 9.0, 0.0, 1.0, 0.0, 9.0, 9.0];
        let band = Vec::from_iter(half_widths.map(|half| (half > 0.0).then_some([-half, half])));
        let bands = Bands { pointwise: band.clone(), simultaneous: band.clone() };
        let xs = Vec::from_iter((0..9).map(f64::from));
        let kept = [[0.0, -1.0, 1.0], [1.0, -1.0, 1.0], [2.0, -1.0, 1.0], [3.0, -9.0, 9.0]];
        assert_eq!(stretches(&xs, &band, &bands), [kept]);
    }
}
