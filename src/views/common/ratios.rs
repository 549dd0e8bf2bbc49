//! How odds ratios, and what they compare, are written.

use super::line_names::LineNames;
use super::names::{ink, label, unit, value_text};
use crate::analysis::Analysis;
use crate::model::fit::inference::Inferred;
use crate::numeric::summary::extent;
use crate::report::{Cell, Dash, Layer, Mark};
use crate::results::contrasts::{Change, Contrast, Effect};
use crate::text::{at_scale, exact, significant};

/// The odds ratio and the ends of its interval. A ratio per gram is all but 1, so digits follow the error.
pub fn ratio_texts(log_ratio: Inferred) -> [String; 3] {
    let show = |log: f64| match log.exp() {
        odds if odds.is_infinite() => "> 1e308".into(),
        0.0 => "< 1e−308".into(),
        // Between a tenth and 1, two decimals keep a column in line with the ratios above 1.
        odds => {
            let size = if (0.1..1.0).contains(&odds) { 1.0 } else { odds };
            at_scale(odds, size * (100.0 * log_ratio.estimate.standard_error).min(1.0))
        }
    };
    [log_ratio.estimate.value, log_ratio.interval[0], log_ratio.interval[1]].map(show)
}

pub fn ratio_cells(log_ratio: Inferred) -> [Cell; 2] {
    let [ratio, low, high] = ratio_texts(log_ratio);
    [
        Cell::shown_as(log_ratio.estimate.value.exp(), ratio),
        Cell { ends: Some(log_ratio.interval.map(f64::exp)), ..Cell::figures(format!("{low} to {high}")) },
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

pub fn level_name<'a>(analysis: &'a Analysis, category: usize, level: u16) -> &'a str {
    analysis.study().category(category).map_or("", |category| &category.levels[usize::from(level)])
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

/// Such as "Black", "per 10 years" or "65 against 50, where sex is male".
pub fn contrast_text(analysis: &Analysis, effect: &Effect, contrast: Contrast) -> String {
    let variable = effect.variable;
    let amount = |number: String| format!("{number} {}", unit(analysis, variable)).trim_end().to_owned();
    let change = match contrast.change {
        Change::Level(level) => level_name(analysis, variable, level).into(),
        Change::Units(1.0) => format!("per {}", one(unit(analysis, variable))),
        Change::Units(units) => format!("per {}", amount(exact(units).replace('-', "−"))),
        Change::Deviation(units) => format!("per SD ({})", amount(significant(units, 3))),
        Change::Doubling => "per doubling".into(),
        Change::Between { from, to } => format!("{} against {}", value_text(to), amount(value_text(from))),
    };
    change + &among_text(analysis, effect, contrast.among)
}
