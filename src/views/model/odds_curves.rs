//! Curves of odds ratios, for the measurements whose effect bends.

use super::odds_ratios::names_of;
use crate::analysis::Analysis;
use crate::numeric::summary::extent;
use crate::report::{Axis, Card, Chart, Control, Dash, Fieldset, Layer, Mark, Topic};
use crate::results::contrasts::{Effect, effects, starting_value};
use crate::results::labels::amount;
use crate::results::odds_ratios::curve;
use crate::settings::Field;
use crate::text::exact;
use crate::views::common::line_names::LineNames;
use crate::views::common::names::{axis, ink, label, value_text};
use crate::views::common::ratios::among_text;

/// A band is cut off this many times beyond its curve, where a few rows would otherwise flatten the rest.
const BAND_REACH: f64 = 8.0;

/// None when every effect is straight.
pub fn card(analysis: &Analysis) -> Option<Card> {
    let curved: Vec<Effect> = effects(analysis).into_iter().filter(|effect| effect.is_curved).collect();
    let (names, mut charts) = (LineNames::at_ends(analysis, analysis.study().cases()), Vec::new());
    for effect in &curved {
        let mut levels: Vec<Option<u16>> = effect.contrasts.iter().map(|contrast| contrast.among).collect();
        levels.dedup();
        charts.extend(levels.into_iter().filter_map(|among| chart(analysis, &names, effect, among)));
    }
    if charts.is_empty() {
        return None;
    }
    let control = |effect: &Effect| {
        let (name, from) =
            (analysis.study().name(effect.variable), starting_value(analysis, effect.variable));
        Control::number(
            format!("Against {}", label(analysis, effect.variable)),
            Field::Held(name.into()),
            exact(from),
        )
    };
    let mut card = Card::new(Topic::OddsCurves, format!("Odds ratios along {}", names_of(analysis, curved.iter())))
        .wide()
        .legend(names.keys())
        .charts(charts)
        .note("Each curve is against the stated value, with the other variables held. The band holds 95% at each point.");
    card.controls
        .push(Fieldset::named("Compare against other values", curved.iter().map(control)).folded(true));
    Some(card)
}

fn chart(analysis: &Analysis, names: &LineNames, effect: &Effect, among: Option<u16>) -> Option<Chart> {
    let curves: Vec<_> =
        analysis.study().cases().map(|group| curve(analysis, effect, among, group)).collect();
    let points = || curves.iter().flatten();
    points().next()?;
    let [least, most] = extent(points().map(|point| point[1]).chain([0.8, 1.25]));
    let [low, high] = extent(points().flat_map(|point| [point[2], point[3]]).chain([least, most]));
    let up = Axis::log("Odds ratio (log scale)", [low.max(least / BAND_REACH), high.min(most * BAND_REACH)]);

    let from = amount(analysis, &value_text(starting_value(analysis, effect.variable)), effect.variable);
    let title =
        format!("Against {} {from}{}", label(analysis, effect.variable), among_text(analysis, effect, among));
    let mut chart = Chart::new(axis(analysis, effect.variable), up).titled(title).level(1.0);
    for (group, points) in curves.iter().enumerate() {
        let (name, ink) = (analysis.group_label(group), ink(analysis, group));
        let band = points.iter().map(|&[x, _, low, high]| [x, low, high]).collect();
        chart.layers.push(Layer::new(format!("{name}: 95% band"), ink, Mark::Band(band)));
        let line = Layer::line(name, ink, Dash::Solid, points.iter().map(|at| [at[0], at[1]]).collect());
        chart.layers.push(names.on(line, group));
    }
    Some(chart)
}
