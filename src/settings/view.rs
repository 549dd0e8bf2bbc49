//! What is on show. Nothing here changes a result.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::model::estimate::regression::Estimator;

/// The aliases are the names of tabs in format 1.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Tab {
    #[default]
    Overview,
    Data,
    #[serde(alias = "tables", alias = "densities")]
    Groups,
    Model,
    Fit,
    #[serde(alias = "regression", alias = "bandwidths")]
    Curves,
    Compare,
    Repeat,
}

impl Tab {
    /// In the order of the work. A study has either Data or Repeat.
    pub const ALL: [(Self, &str); 8] = [
        (Self::Overview, "Overview"),
        (Self::Data, "Data"),
        (Self::Groups, "Groups"),
        (Self::Model, "Model"),
        (Self::Fit, "Fit"),
        (Self::Curves, "Curves"),
        (Self::Compare, "Compare"),
        (Self::Repeat, "Repeat"),
    ];

    pub fn label(self) -> &'static str {
        Self::ALL.into_iter().find(|&(tab, _)| tab == self).map_or("", |(_, label)| label)
    }

    /// The tab that an address names, today or in the past.
    pub fn named(name: &str) -> Option<Self> {
        serde_json::from_value(name.to_lowercase().into()).ok()
    }
}

/// The other axis of a residual plot.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Against {
    #[default]
    Fitted,
    Covariate(String),
    Normal,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum PredictAt {
    #[default]
    Data,
    Typed,
    File,
}

/// How Table 1 describes a measurement.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Averages {
    #[default]
    Both,
    Mean,
    Median,
}

/// The order of a table's rows.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Sort {
    pub column: usize,
    pub descending: bool,
}

/// The estimators whose curves are drawn: each once, and in their own order.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(from = "Vec<Estimator>")]
pub struct ShownCurves(Vec<Estimator>);

impl ShownCurves {
    /// The same with an estimator's curves, or without them.
    pub fn with(&self, estimator: Estimator, is_shown: bool) -> Self {
        let others = self.0.iter().copied().filter(|&other| other != estimator);
        Vec::from_iter(others.chain(is_shown.then_some(estimator))).into()
    }
}

impl From<Vec<Estimator>> for ShownCurves {
    fn from(listed: Vec<Estimator>) -> Self {
        Self(Estimator::ALL.into_iter().filter(|estimator| listed.contains(estimator)).collect())
    }
}

impl std::ops::Deref for ShownCurves {
    type Target = [Estimator];

    fn deref(&self) -> &[Estimator] {
        &self.0
    }
}

/// What is shown, as against what is computed.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct View {
    pub tab: Tab,
    /// By default the model's, or the groups' own where no basis holds.
    pub curves: Option<ShownCurves>,
    /// Whether the main curves show each group as it is, though the study has adjustment variables.
    pub unadjusted: bool,
    /// The one group whose curves are drawn. By default all are.
    pub only_group: Option<String>,
    /// Whether the rows are drawn under the curves.
    pub points: bool,
    /// Whether the axes then hold all of them, and not just the curves.
    pub all_rows: bool,
    /// Whether Ĝ is drawn as its difference from G̃.
    pub departures: bool,
    /// What axes call a variable, in place of its column's name.
    pub labels: BTreeMap<String, String>,
    /// The estimator behind residuals, the surface and predictions side by side. Its default is that of `curves`.
    pub estimator: Option<Estimator>,
    pub against: Against,
    pub contours: [Option<String>; 2],
    /// Formats 1 and 2 may hold this. Nothing reads it.
    pub(super) point: Option<f64>,
    /// The group whose bandwidth criterion is plotted.
    pub criterion_group: Option<String>,
    pub averages: Averages,
    /// Whether the bands of the differences are the pooled ones, and not the direct ones.
    pub pooled_curves: bool,
    pub predict_at: PredictAt,
    pub sort: Option<Sort>,
    /// Of the table of several exposures.
    pub exposure_sort: Option<Sort>,
    /// Which of the exposure's odds ratios is shown under the alternatives. By default the last.
    pub comparison: Option<usize>,
    pub page: usize,
    pub page_size: usize,
}

impl Default for View {
    fn default() -> Self {
        Self {
            tab: Tab::default(),
            curves: None,
            unadjusted: false,
            only_group: None,
            points: true,
            all_rows: false,
            departures: false,
            labels: BTreeMap::new(),
            estimator: None,
            against: Against::default(),
            contours: [None, None],
            point: None,
            criterion_group: None,
            averages: Averages::default(),
            pooled_curves: false,
            predict_at: PredictAt::default(),
            sort: None,
            exposure_sort: None,
            comparison: None,
            page: 0,
            page_size: 12,
        }
    }
}
