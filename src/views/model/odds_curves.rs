//! Curves of odds ratios, for the measurements whose effect bends.

use crate::analysis::Analysis;
use crate::report::{Axis, Card, Chart, Control, Fieldset, Topic};
use crate::results::contrasts::{Effect, effects, starting_value};
use crate::results::labels::amount;
use crate::results::odds_ratios::curve;
use crate::settings::Field;
use crate::text::{exact, listed};
use crate::views::common::line_names::LineNames;
use crate::views::common::names::{axis, label, value_text};
use crate::views::common::ratios::{among_text, ratio_layers, ratio_range};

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
    let mut card = Card::new(Topic::OddsCurves, format!("Odds ratios along {}", listed(curved.iter().map(|effect| label(analysis, effect.variable)))))
        .wide()
        .legend(names.keys())
        .charts(charts)
        .note("Each curve is against the stated value, with the other variables held. The band is a pointwise 95% CI.");
    card.controls
        .push(Fieldset::named("Compare against other values", curved.iter().map(control)).folded(true));
    Some(card)
}

fn chart(analysis: &Analysis, names: &LineNames, effect: &Effect, among: Option<u16>) -> Option<Chart> {
    let curves: Vec<_> =
        analysis.study().cases().map(|group| curve(analysis, effect, among, group)).collect();
    curves.iter().flatten().next()?;
    let up = Axis::log("Odds ratio (log scale)", ratio_range(&curves));

    let from = amount(analysis, &value_text(starting_value(analysis, effect.variable)), effect.variable);
    let title =
        format!("Against {} {from}{}", label(analysis, effect.variable), among_text(analysis, effect, among));
    Some(
        Chart::new(axis(analysis, effect.variable), up)
            .titled(title)
            .level(1.0)
            .with(ratio_layers(analysis, names, &curves)),
    )
}
