//! How odds ratios, and what they compare, are written.

use super::line_names::LineNames;
use super::names::{ink, label, unit, value_text};
use crate::analysis::Analysis;
use crate::model::fit::inference::Inferred;
use crate::numeric::summary::extent;
use crate::report::{Cell, Dash, Layer, Mark};
use crate::results::contrasts::{Change, Effect};
use crate::text::{exact, fixed, significant};

pub const INFINITE: &str = "∞";

/// An odds ratio from its logarithm: to two decimals from 0.1 to 10, and otherwise to three figures.
pub fn odds_text(log: f64) -> String {
    let three_figures = format!("{:.2e}", log.exp()).parse().unwrap_or(f64::INFINITY);
    match three_figures {
        _ if log.is_infinite() => if log > 0.0 { INFINITE } else { "0" }.into(),
        f64::INFINITY => "> 1e308".into(),
        0.0 => "< 1e−308".into(),
        0.1..10.0 => fixed(log.exp(), 2),
        odds => significant(odds, 3),
    }
}

fn interval_text(log_ratio: Inferred) -> String {
    log_ratio.interval.map(odds_text).join(" to ")
}

/// "4.20 (2.58 to 6.84)"
pub fn ratio_text(log_ratio: Inferred) -> String {
    format!("{} ({})", odds_text(log_ratio.estimate.value), interval_text(log_ratio))
}

/// "4.20 (95% CI 2.58 to 6.84)"
pub fn ratio_phrase(log_ratio: Inferred) -> String {
    format!("{} (95% CI {})", odds_text(log_ratio.estimate.value), interval_text(log_ratio))
}

pub fn ratio_cells(log_ratio: Inferred) -> [Cell; 2] {
    [
        Cell::shown_as(log_ratio.estimate.value.exp(), odds_text(log_ratio.estimate.value)),
        Cell { ends: Some(log_ratio.interval.map(f64::exp)), ..Cell::figures(interval_text(log_ratio)) },
    ]
}

/// The heights to show of curves of x, a ratio and the ends of its interval.
pub fn ratio_range(curves: &[Vec<[f64; 4]>]) -> [f64; 2] {
    /// A band is cut off this many times beyond its curve, where a few rows would otherwise flatten the rest.
    const BAND_REACH: f64 = 8.0;
    let points = || curves.iter().flatten();
    let [least, most] = extent(points().map(|point| point[1]).chain([0.8, 1.25]));
    let [low, high] = extent(points().flat_map(|point| [point[2], point[3]]).chain([least, most]));
    [low.max(least / BAND_REACH), high.min(most * BAND_REACH)]
}

/// Each case group's curve of that kind, over its band.
pub fn ratio_layers(analysis: &Analysis, names: &LineNames, curves: &[Vec<[f64; 4]>]) -> Vec<Layer> {
    let mut layers = Vec::new();
    for (group, points) in curves.iter().enumerate() {
        let (name, ink) = (analysis.group_label(group), ink(analysis, group));
        let band = points.iter().map(|&[x, _, low, high]| [x, low, high]).collect();
        layers.push(Layer::new(format!("{name}: 95% band"), ink, Mark::Band(band)));
        let line = Layer::line(name, ink, Dash::Solid, points.iter().map(|at| [at[0], at[1]]).collect());
        layers.push(names.on(line, group));
    }
    layers
}

/// That of a category, or of a measurement of zeros and ones.
pub fn level_name<'a>(analysis: &'a Analysis, category: usize, level: u16) -> &'a str {
    let level = usize::from(level);
    analysis.study().category(category).map_or_else(|| ["0", "1"][level], |category| &category.levels[level])
}

/// ", where sex is male", or nothing.
pub fn among_text(analysis: &Analysis, effect: &Effect, among: Option<u16>) -> String {
    effect.modifier.zip(among).map_or(String::new(), |(modifier, level)| {
        format!(", where {} is {}", label(analysis, modifier), level_name(analysis, modifier, level))
    })
}

/// The unit, as it is said of one.
fn one(unit: &str) -> &str {
    match unit {
        "" => "unit",
        "years" | "months" | "weeks" | "days" | "hours" | "minutes" | "points" => &unit[..unit.len() - 1],
        _ => unit,
    }
}

/// Such as "Black", "per 10 years" or "65 vs 50 years".
pub fn change_text(analysis: &Analysis, variable: usize, change: Change) -> String {
    let amount = |number: String| format!("{number} {}", unit(analysis, variable)).trim_end().to_owned();
    match change {
        Change::Level(level) => level_name(analysis, variable, level).into(),
        Change::Units(1.0) => format!("per {}", one(unit(analysis, variable))),
        Change::Units(units) => {
            let unit = Some(unit(analysis, variable)).filter(|unit| !unit.is_empty()).unwrap_or("units");
            format!("per {} {unit}", exact(units).replace('-', "−"))
        }
        Change::Deviation(units) => format!("per SD ({})", amount(significant(units, 3))),
        Change::Doubling => "per doubling".into(),
        Change::Between { from, to } => format!("{} vs {}", value_text(to), amount(value_text(from))),
    }
}

#[cfg(test)]
mod tests {
    use super::odds_text;

    #[test]
    fn an_odds_ratio_has_two_decimals_or_three_figures() {
        let ratios = [82.10076, 9.996, 6594.0, 1.0002, 0.4567, 0.012_345, f64::INFINITY, 0.0];
        assert_eq!(
            ratios.map(|ratio| odds_text(ratio.ln())),
            ["82.1", "10.0", "6590", "1.00", "0.46", "0.0123", "∞", "0"]
        );
    }
}
