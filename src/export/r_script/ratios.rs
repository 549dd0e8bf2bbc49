//! The odds ratios that the script checks.

use crate::analysis::Analysis;
use crate::results::contrasts::{Contrast, Effect, starting_value};
use crate::results::exposure::strata::Strata;
use crate::results::odds_ratios::unit_rise;
use crate::views::{among_text, change_text};

/// An odds ratio, as the point that it goes to and the one that it comes from.
pub struct Ratio {
    pub name: String,
    pub points: [Vec<f64>; 2],
}

/// A script can be shared without its rows, so its points are no subject's.
fn typical_point(analysis: &Analysis) -> Vec<f64> {
    analysis.study().variables().map(|variable| starting_value(analysis, variable)).collect()
}

impl Ratio {
    pub fn all(analysis: &Analysis, effect: &Effect) -> Vec<Self> {
        let ratio = |&contrast: &Contrast| Self {
            name: format!(
                "{} {}{}",
                analysis.study().name(effect.variable),
                change_text(analysis, effect.variable, contrast.change),
                among_text(analysis, effect, contrast.among)
            ),
            points: effect.points_from(analysis, typical_point(analysis), contrast),
        };
        effect.contrasts.iter().map(ratio).collect()
    }

    /// Where the `exposure`'s levels are scored.
    pub fn of_trend(analysis: &Analysis, exposure: usize) -> Self {
        Self { name: "a rise of 1 in the score".into(), points: unit_rise(typical_point(analysis), exposure) }
    }

    /// Every pair of levels against one reference.
    pub fn joint(strata: &Strata) -> Vec<Self> {
        let (Some(exposure), mut ratios) = (strata.exposure(), Vec::new()) else { return Vec::new() };
        let point = |level, stratum| strata.moved(typical_point(&strata.analysis), level, stratum);
        for (level, exposed) in (0..).zip(&exposure.levels) {
            for (stratum, name) in (0..).zip(&strata.levels().levels) {
                ratios.push(Self {
                    name: format!("jointly {exposed} and {name}"),
                    points: [point(level, stratum), point(exposure.baseline, strata.levels().baseline)],
                });
            }
        }
        ratios
    }
}
