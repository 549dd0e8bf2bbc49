//! The forest plot: each odds ratio with its interval, on a line of its own.

use crate::analysis::Analysis;
use crate::model::fit::inference::Inferred;
use crate::numeric::summary::extent;
use crate::report::{Axis, AxisRow, Card, Cell, Chart, Dash, Ink, Key, Layer, Mark, even_digits};
use crate::results::contrasts::{Change, Contrast, Effect};
use crate::results::odds_ratios::{adjusted, crude};
use crate::views::common::Detail;
use crate::views::common::names::{ink, label};
use crate::views::common::ratios::{contrast_text, level_name, ratio_cells};

/// The axis stops at these odds ratios, and a longer interval runs off its end.
const FARTHEST: [f64; 2] = [1e-3, 1e3];
/// How far a crude odds ratio sits above its line and the adjusted one below, in lines.
const OFFSET: f64 = 0.17;

/// One line of the plot, in logarithms.
struct ForestRow {
    name: String,
    adjusted: Inferred,
    crude: Option<Inferred>,
}

/// Adds a plot for each case group. In full, it has the crude odds ratios too.
pub fn with_plots(analysis: &Analysis, card: Card, effects: &[Effect], detail: Detail) -> Card {
    let with_crude = detail == Detail::Full && analysis.study().variables().len() > 1;
    let groups: Vec<Vec<ForestRow>> =
        analysis.study().cases().map(|group| lines(analysis, effects, group, with_crude)).collect();
    let ratios = groups.iter().flatten().flat_map(|line| line.crude.into_iter().chain([line.adjusted]));
    let [low, high] = extent(ratios.flat_map(|ratio| ratio.interval).chain([0.0]));
    let margin = 0.06 * (high - low);
    let range = [low - margin, high + margin].map(|log| log.exp().clamp(FARTHEST[0], FARTHEST[1]));
    let axis = Axis::log("Odds ratio (log scale)", range);

    let is_one = groups.len() == 1;
    let plotted = groups.iter().enumerate().filter(|(_, lines)| !lines.is_empty());
    let charts = plotted.map(|(group, lines)| {
        let title = if is_one { String::new() } else { analysis.group_label(group) };
        chart(axis.clone(), lines, ink(analysis, group)).titled(title)
    });
    let adjusted = |group| {
        let name = if is_one { "as printed".into() } else { analysis.group_label(group) };
        Key::patch(format!("Adjusted, {name}"), ink(analysis, group))
    };
    let keys = analysis.study().cases().map(adjusted).chain([Key::patch("Crude", Ink::Muted)]);
    card.legend(keys.filter(|_| with_crude)).charts(charts)
}

fn lines(analysis: &Analysis, effects: &[Effect], group: usize, with_crude: bool) -> Vec<ForestRow> {
    let mut lines = Vec::new();
    for effect in effects {
        for &contrast in &effect.contrasts {
            let Some(adjusted) = adjusted(analysis, effect, contrast, group) else { continue };
            let crude = with_crude.then(|| crude(analysis, effect, contrast, group)).flatten();
            lines.push(ForestRow { name: line_name(analysis, effect, contrast), adjusted, crude });
        }
    }
    lines
}

/// "ethnicity: Black vs White", or "age per 10 years".
pub fn line_name(analysis: &Analysis, effect: &Effect, contrast: Contrast) -> String {
    let (variable, text) = (label(analysis, effect.variable), contrast_text(analysis, effect, contrast));
    match (analysis.study().category(effect.variable), contrast.change) {
        (Some(category), Change::Level(level)) => {
            let [own, baseline] =
                [level, category.baseline].map(|level| level_name(analysis, effect.variable, level));
            format!("{variable}: {own} vs {baseline}{}", &text[own.len()..])
        }
        (_, Change::Between { .. }) => format!("{variable}: {}", text.replacen("against", "vs", 1)),
        _ => format!("{variable} {text}"),
    }
}

fn chart(across: Axis, lines: &[ForestRow], ink: Ink) -> Chart {
    let mut numbers: Vec<[Cell; 2]> = lines.iter().map(|line| ratio_cells(line.adjusted)).collect();
    even_digits(numbers.iter_mut().flatten());
    let row = |(line, [ratio, interval]): (&ForestRow, [Cell; 2])| AxisRow {
        label: line.name.clone(),
        note: format!("{} ({})", ratio.text, interval.text),
    };
    let up = Axis::rows("Comparison", lines.iter().zip(numbers).map(row).collect());
    let offset = if lines.iter().any(|line| line.crude.is_some()) { OFFSET } else { 0.0 };
    let layers = |name: &str, ink: Ink, shift: f64, pick: fn(&ForestRow) -> Option<Inferred>| {
        let (mut whiskers, mut markers) = (Vec::new(), Vec::new());
        for (index, line) in lines.iter().enumerate() {
            let Some(ratio) = pick(line) else { continue };
            let at = |log: f64| [log.clamp(-300.0, 300.0).exp(), up.row_at(index) + shift];
            whiskers.push(ratio.interval.map(at));
            markers.push(at(ratio.estimate.value));
        }
        let is_drawn = !markers.is_empty();
        [Layer::new("", ink, Mark::Segments(whiskers)), Layer::new(name, ink, Mark::Markers(markers))]
            .into_iter()
            .filter(move |_| is_drawn)
    };
    let crude = layers("Crude", Ink::Muted, offset, |line| line.crude);
    let adjusted = layers("Odds ratio", ink, -offset, |line| Some(line.adjusted));
    Chart::new(across, up.clone()).upright("", Ink::Muted, Dash::Short, 1.0).with(crude).with(adjusted)
}
