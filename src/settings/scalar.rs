//! The settings that are one number or one switch. An entry here gives a setting its parsing, its limits, its
//! flag, its place in the exported command and its line in the report.

use serde::{Deserialize, Serialize};

use super::choices::Settings;
use super::typed;
use crate::text::exact;

/// Names one such setting.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Scalar {
    Firth,
    Exact,
    Alpha,
    K,
    Cutoff,
    Prevalence,
    Draws,
    Runs,
    Seed,
}

/// Where a setting is kept, and its limits.
enum ScalarField {
    Switch(fn(&mut Settings) -> &mut bool),
    Number(fn(&mut Settings) -> &mut f64, [f64; 2]),
    /// Empty text is no value.
    Optional(fn(&mut Settings) -> &mut Option<f64>, [f64; 2]),
    Count(fn(&mut Settings) -> &mut usize, [f64; 2]),
    Whole(fn(&mut Settings) -> &mut u64),
}

/// All that there is to know about one such setting.
pub struct ScalarEntry {
    /// As the subject of a sentence.
    pub name: &'static str,
    /// Its flag in `tiltlab fit`, and that flag's help.
    pub flag: Option<(&'static str, &'static str)>,
    place: ScalarField,
}

impl Scalar {
    /// Every number and switch, for the flags and the exports to go through.
    pub const ALL: [Self; 9] = [
        Self::Firth,
        Self::Exact,
        Self::Alpha,
        Self::K,
        Self::Cutoff,
        Self::Prevalence,
        Self::Draws,
        Self::Runs,
        Self::Seed,
    ];

    /// Its name, its flag, and its place and limits in the settings.
    pub fn entry(self) -> ScalarEntry {
        let (name, flag, place) = match self {
            Self::Firth => (
                "Firth's penalty",
                Some(("firth", "Fit with Firth's penalty, which keeps every estimate finite")),
                ScalarField::Switch(|s| &mut s.firth),
            ),
            Self::Exact => (
                "Exact sums",
                Some(("exact", "Compute curves and densities exactly, even in a large study")),
                ScalarField::Switch(|s| &mut s.exact),
            ),
            Self::Alpha => (
                "α",
                Some(("alpha", "The α of R²(α,k)")),
                ScalarField::Number(|s| &mut s.alpha, [0.000_001, 0.999]),
            ),
            Self::K => {
                ("k", Some(("k", "The k of R²(α,k)")), ScalarField::Number(|s| &mut s.k, [0.001, 1000.0]))
            }
            Self::Cutoff => (
                "The cut-off",
                Some((
                    "cutoff",
                    "The value at which the exposure, used as a test, counts as positive [default: Youden's]",
                )),
                ScalarField::Optional(|s| &mut s.cutoff, [-1e24, 1e24]),
            ),
            Self::Prevalence => (
                "The prevalence",
                Some(("prevalence", "The share of the population that are cases, such as 0.05 or 5%")),
                ScalarField::Optional(|s| &mut s.prevalence, [0.000_001, 0.999]),
            ),
            Self::Draws => (
                "The number of bootstrap samples",
                None,
                ScalarField::Count(|s| &mut s.draws, [1.0, 100_000.0]),
            ),
            Self::Runs => ("The number of runs", None, ScalarField::Count(|s| &mut s.runs, [1.0, 100_000.0])),
            Self::Seed => (
                "Seed",
                Some(("seed", "The seed of the bootstrap and of cross-validation")),
                ScalarField::Whole(|s| &mut s.seed),
            ),
        };
        ScalarEntry { name, flag, place }
    }

    /// Whether it is yes or no, and not a number.
    pub fn is_switch(self) -> bool {
        matches!(self.entry().place, ScalarField::Switch(_))
    }

    /// The value as text that [`Scalar::set`] reads back. A switch is "yes" or "no".
    pub fn get(self, settings: &Settings) -> String {
        let settings = &mut settings.clone();
        match self.entry().place {
            ScalarField::Switch(place) => Self::switch_text(*place(settings)).into(),
            ScalarField::Number(place, _) => exact(*place(settings)),
            ScalarField::Optional(place, _) => place(settings).map(exact).unwrap_or_default(),
            ScalarField::Count(place, _) => place(settings).to_string(),
            ScalarField::Whole(place) => place(settings).to_string(),
        }
    }

    /// How a switch's state is written in an edit.
    pub fn switch_text(on: bool) -> &'static str {
        if on { "yes" } else { "no" }
    }

    /// Reads typed text into the settings, or says why it is not a value of this kind.
    pub fn set(self, settings: &mut Settings, text: &str) -> Result<(), String> {
        match self.entry().place {
            ScalarField::Switch(place) => *place(settings) = text == Self::switch_text(true),
            ScalarField::Number(place, _) => {
                *place(settings) = typed::number(text).or_else(|no| text.parse().map_err(|_| no))?
            }
            ScalarField::Optional(place, _) => {
                *place(settings) = match text.trim() {
                    "" => None,
                    text if self == Self::Prevalence => Some(typed::share(text)?),
                    text => Some(typed::number(text)?),
                }
            }
            ScalarField::Count(place, _) => *place(settings) = typed::count(text)?,
            ScalarField::Whole(place) => *place(settings) = typed::whole(text)?,
        }
        Ok(())
    }

    /// The value as a number, with the limits that it must keep. None if it has none.
    pub(super) fn with_limits(self, settings: &mut Settings) -> Option<(f64, [f64; 2])> {
        match self.entry().place {
            ScalarField::Number(place, limits) => Some((*place(settings), limits)),
            ScalarField::Optional(place, limits) => Some(((*place(settings))?, limits)),
            ScalarField::Count(place, limits) => Some((*place(settings) as f64, limits)),
            ScalarField::Switch(_) | ScalarField::Whole(_) => None,
        }
    }
}
