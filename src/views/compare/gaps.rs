//! The gap between each case group's curve and the reference's, with bootstrap bands.

use crate::model::resample::bands::{Bands, FEWEST_DRAWS};
use crate::model::terms::basis::Basis;
use crate::model::terms::term::Term;
use crate::numeric::summary::extent;
use crate::report::{Axis, Card, Chart, Dash, Layer, Mark, Topic};
use crate::results::analysis::Analysis;
use crate::results::curves::CurveLine;
use crate::results::frames::regression_frame;
use crate::results::gaps::{self, Banded};
use crate::results::jobs::JobResult;
use crate::settings::{Edit, Message};
use crate::text::{listed, significant};
use crate::views::common::jobs::{account, offer_bootstrap, resampling_controls};
use crate::views::common::names::{axis, group_keys, held_card, ink, less_reference, response_name, title};
use crate::views::common::plots::{largest_first, opacity, true_curves, true_key, true_layer};

/// An axis must hold these: a band cut off at the edge would look narrower than it is.
fn band_ends(bands: &Bands) -> impl Iterator<Item = f64> {
    bands.simultaneous.iter().chain(&bands.pointwise).flatten().flatten().copied()
}

/// One layer for each unbroken stretch of each band.
fn band_layers(analysis: &Analysis, group: usize, xs: &[f64], bands: &Bands) -> Vec<Layer> {
    let mut layers = Vec::new();
    for (kind, band) in [("simultaneous", &bands.simultaneous), ("pointwise", &bands.pointwise)] {
        let name = format!("{}: {kind} 95% band", analysis.group_name(group));
        let points: Vec<_> =
            xs.iter().zip(band).map(|(&x, ends)| ends.map(|[low, high]| [x, low, high])).collect();
        for stretch in points.split(Option::is_none).filter(|stretch| stretch.len() > 1) {
            layers.push(Layer::new(
                &name,
                ink(analysis, group),
                Mark::Band(stretch.iter().flatten().copied().collect()),
            ));
        }
    }
    layers
}

fn with_band_notes(analysis: &Analysis, card: Card, bands: &JobResult<Option<Banded>>) -> Card {
    let (study, widths) = (analysis.study(), analysis.shared_bandwidths());
    let widths = listed(
        study.covariate_numbers().map(|v| format!("{} for {}", significant(widths[v], 3), study.name(v))),
    );
    let mut card = offer_bootstrap(analysis, card)
        .note(format!("The integral estimator, with one bandwidth for all groups: {widths}."));
    card.wide = study.cases().len() > 1;
    card.approximate = gaps::along_line(analysis).approximate;
    match (bands.output(), account(bands, "draw")) {
        (Some(Some(_)), Some(account)) => card.stale(bands.stale).note(format!(
            "The darker band holds 95% at each point, the paler one along the whole curve. Both stop where rows thin out, and neither allows for bias from smoothing. {account}"
        )),
        (_, Some(account)) => card.note(format!("Bands need {FEWEST_DRAWS} fitted draws. {account}")),
        _ => card,
    }
}

pub fn difference_card(analysis: &Analysis) -> Card {
    let (study, line, found, bands) =
        (analysis.study(), CurveLine::of(analysis), gaps::along_line(analysis), gaps::bands(analysis));
    let (banded, xs, support) =
        (bands.output().and_then(Option::as_ref), line.xs(), line.support(&analysis.fitted));
    let reach = banded.iter().flat_map(|banded| banded.differences.iter().flat_map(band_ends));
    let range = extent(study.cases().flat_map(|group| gaps::frame(analysis, group)).chain(reach));
    let chart = |group: usize| {
        let near: Vec<f64> =
            support[group].iter().zip(&support[study.reference()]).map(|(a, b)| a.min(*b)).collect();
        let name = less_reference(analysis, group);
        let truth = analysis.settings.data.simulation;
        let truth = truth.map(|truth| {
            true_layer(analysis, "True".into(), |x| Some(truth.curve(0, x)? - truth.curve(1, x)?))
        });
        let gap = Layer::curve(&name, ink(analysis, group), Dash::Solid, &xs, &found.differences[group]);
        Chart::new(
            axis(analysis, line.along),
            Axis::tight(format!("Gap in {}", title(analysis, analysis.response())), range),
        )
        .titled(name)
        .with(banded.iter().flat_map(|banded| band_layers(analysis, group, &xs, &banded.differences[group])))
        .level(0.0)
        .with(truth.into_iter().chain([gap.faded(&opacity(&near))]))
    };
    let mut card = held_card(
        analysis,
        Topic::Difference,
        &format!("Gap in mean {}", response_name(analysis)),
        &[line.along],
    )
    .controls(resampling_controls(analysis))
    .legend(true_key(analysis))
    .charts(study.cases().map(chart));
    card.findings.extend(crossing_caveat(analysis));
    with_band_notes(analysis, card, &bands)
}

/// With the response in one monotone term and no product, the sign of the true gap is that term's.
fn crossing_caveat(analysis: &Analysis) -> Option<Message> {
    let mut terms = analysis.model().tilt.terms();
    terms.retain(|term| term.holds(&analysis.response()));
    let text = match terms[..] {
        [] => {
            format!("No term holds {}, so the model assumes that there is no gap.", response_name(analysis))
        }
        [Term::Linear(_) | Term::Log(_) | Term::Root(_)] => {
            "Under this basis the true gap has one sign everywhere: the model cannot show curves that cross."
                .into()
        }
        _ => return None,
    };
    Some(Message::new(text).offer("Allow crossing", Edit::Basis(Basis::Crossing)))
}

pub fn bands_card(analysis: &Analysis) -> Card {
    let (line, found, bands) = (CurveLine::of(analysis), gaps::along_line(analysis), gaps::bands(analysis));
    let (banded, xs, support) =
        (bands.output().and_then(Option::as_ref), line.xs(), line.support(&analysis.fitted));
    let reach = banded.iter().flat_map(|banded| banded.curves.iter().flat_map(band_ends));
    let up = Axis::around(
        format!("Mean {}", title(analysis, analysis.response())),
        extent(reach.chain(regression_frame(analysis).fitted)),
    );
    let curve = |g: usize| {
        Layer::curve(analysis.group_name(g), ink(analysis, g), Dash::Solid, &xs, &found.curves[g])
            .faded(&opacity(&support[g]))
    };
    let chart = Chart::new(axis(analysis, line.along), up)
        .with(banded.iter().flat_map(|banded| {
            analysis.groups().flat_map(|g| band_layers(analysis, g, &xs, &banded.curves[g]))
        }))
        .with(true_curves(analysis, &largest_first(analysis)))
        .with(analysis.groups().map(curve));
    let card = held_card(analysis, Topic::Bands, "Each group's curve", &[line.along])
        .legend(group_keys(analysis, analysis.groups()).into_iter().chain(true_key(analysis)))
        .charts([chart]);
    with_band_notes(analysis, card, &bands)
}
