//! The forest plot: each odds ratio with its interval, on a line of its own.

use super::names::{ink, label};
use super::ratios::{among_text, change_text, level_name, ratio_text};
use crate::analysis::Analysis;
use crate::model::fit::inference::Inferred;
use crate::numeric::summary::extent;
use crate::report::{Axis, AxisRow, Card, Chart, Dash, Ink, Key, Layer, Mark};
use crate::results::contrasts::{Change, Contrast, Effect};
use crate::results::odds_ratios::{adjusted, crude, is_adjusted};

/// The axis stops at these odds ratios, and a longer interval runs off its end.
const FARTHEST: [f64; 2] = [1e-3, 1e3];
/// How far a crude odds ratio sits above its line and the adjusted one below, in lines.
const OFFSET: f64 = 0.17;

/// One line of the plot, in logarithms.
pub struct ForestRow {
    pub name: String,
    pub ratio: Option<Inferred>,
    /// In grey, above the other.
    pub crude: Option<Inferred>,
}

/// A line for each of the effects' odds ratios that exists, with the crude one where that differs.
pub fn rows(
    analysis: &Analysis,
    effects: &[Effect],
    group: usize,
    name: impl Fn(&Effect, Contrast) -> String,
) -> Vec<ForestRow> {
    let mut lines = Vec::new();
    for effect in effects {
        for &contrast in &effect.contrasts {
            let crude =
                is_adjusted(analysis, effect).then(|| crude(analysis, effect, contrast, group)).flatten();
            lines.push(ForestRow {
                name: name(effect, contrast),
                ratio: adjusted(analysis, effect, contrast, group),
                crude,
            });
        }
    }
    lines.retain(|line| line.ratio.or(line.crude).is_some());
    lines
}

/// Adds a plot of each case group's lines, all on one axis.
pub fn with_plots(analysis: &Analysis, card: Card, of_group: impl Fn(usize) -> Vec<ForestRow>) -> Card {
    let groups = Vec::from_iter(analysis.study().cases().map(of_group));
    let (across, is_one) = (axis(groups.iter().flatten()), groups.len() == 1);
    let plotted = groups.iter().enumerate().filter(|(_, lines)| !lines.is_empty());
    let charts = plotted.map(|(group, lines)| {
        let title = if is_one { String::new() } else { analysis.group_label(group) };
        chart(across.clone(), lines, ink(analysis, group)).titled(title)
    });
    let adjusted = |group| {
        let name =
            if is_one { "Adjusted".into() } else { format!("Adjusted, {}", analysis.group_label(group)) };
        Key::patch(name, ink(analysis, group))
    };
    let keys = analysis.study().cases().map(adjusted).chain([Key::patch("Crude", Ink::Muted)]);
    let has_crude = groups.iter().flatten().any(|line| line.crude.is_some());
    card.legend(keys.filter(|_| has_crude)).charts(charts)
}

/// "ethnicity: Black vs White", or "age per 10 years".
pub fn line_name(analysis: &Analysis, effect: &Effect, contrast: Contrast) -> String {
    let (variable, change) =
        (label(analysis, effect.variable), against_text(analysis, effect, contrast.change));
    let colon = if matches!(contrast.change, Change::Level(_) | Change::Between { .. }) { ":" } else { "" };
    format!("{variable}{colon} {change}{}", among_text(analysis, effect, contrast.among))
}

/// "Black vs White", or "per 10 years".
pub fn against_text(analysis: &Analysis, effect: &Effect, change: Change) -> String {
    let text = change_text(analysis, effect.variable, change);
    match analysis.study().category(effect.variable) {
        Some(category) => format!("{text} vs {}", level_name(analysis, effect.variable, category.baseline)),
        None => text,
    }
}

/// It holds 1, and every finite end.
pub fn axis<'a>(lines: impl IntoIterator<Item = &'a ForestRow>) -> Axis {
    let ratios = lines.into_iter().flat_map(|line| line.crude.into_iter().chain(line.ratio));
    let ends = Vec::from_iter(ratios.flat_map(|ratio| ratio.interval));
    let [low, high] = extent(ends.iter().copied().filter(|end| end.is_finite()).chain([0.0]));
    // An interval without an end needs room to be seen running off.
    let margin = |end: f64| if ends.contains(&end) { 1.0 } else { 0.06 * (high - low) };
    let range = [low - margin(f64::NEG_INFINITY), high + margin(f64::INFINITY)];
    Axis::log("Odds ratio (log scale)", range.map(|log| log.exp().clamp(FARTHEST[0], FARTHEST[1])))
}

pub fn chart(across: Axis, lines: &[ForestRow], ink: Ink) -> Chart {
    let row = |line: &ForestRow| AxisRow {
        label: line.name.clone(),
        note: line.ratio.map_or("—".into(), ratio_text),
    };
    let up = Axis::rows("Comparison", lines.iter().map(row).collect());
    let offset = if lines.iter().any(|line| line.crude.is_some()) { OFFSET } else { 0.0 };
    let layers = |name: &str, ink: Ink, shift: f64, pick: fn(&ForestRow) -> Option<Inferred>| {
        let (mut whiskers, mut markers) = (Vec::new(), Vec::new());
        for (index, line) in lines.iter().enumerate() {
            let Some(ratio) = pick(line) else { continue };
            let at = |log: f64| [log.clamp(-300.0, 300.0).exp(), up.row_at(index) + shift];
            whiskers.push(ratio.interval.map(at));
            markers.extend(Some(ratio.estimate.value).filter(|value| value.is_finite()).map(at));
        }
        let whiskers = (!whiskers.is_empty()).then(|| Layer::new("", ink, Mark::Segments(whiskers)));
        whiskers
            .into_iter()
            .chain((!markers.is_empty()).then(|| Layer::new(name, ink, Mark::Markers(markers))))
    };
    let crude = layers("Crude", Ink::Muted, offset, |line| line.crude);
    let adjusted = layers("Odds ratio", ink, -offset, |line| line.ratio);
    Chart::new(across, up.clone()).upright("", Ink::Muted, Dash::Short, 1.0).with(crude).with(adjusted)
}
