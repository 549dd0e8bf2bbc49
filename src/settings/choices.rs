//! The settings, and their defaults.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::bandwidths::Bandwidths;
use super::data::{Data, DataFile, Defaults};
use super::lessons::LessonPlace;
use super::typed::parse_number;
use super::view::{PredictAt, View};
use crate::model::estimate::regression::Estimator;
use crate::model::fit::ladder::TiltChoices;
use crate::model::terms::basis::{Basis, VariableForm};
use crate::numeric::gauss::Accuracy;
use crate::text::exact;

/// The rise in a measurement that its odds ratio is for.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Step {
    Units(f64),
    /// One standard deviation of the reference group.
    Sd,
}

impl Step {
    /// Reads a number, or "SD".
    pub fn parse(text: &str) -> Result<Self, String> {
        let units = parse_number(text).map(Self::Units);
        let deviation =
            ["sd", "1 sd", "one sd"].contains(&text.trim().to_lowercase().as_str()).then_some(Self::Sd);
        units.or(deviation).ok_or(format!("“{text}” is neither a number nor SD."))
    }

    /// What `parse` reads back.
    pub fn text(self) -> String {
        match self {
            Self::Units(units) => exact(units),
            Self::Sd => "SD".into(),
        }
    }
}

/// All of the user's choices. `docs/saved-format.md` lists them.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Settings {
    pub data: Data,
    pub basis: Basis,
    /// By measurement: a form that overrules the basis.
    pub forms: BTreeMap<String, VariableForm>,
    /// Products of two variables, added to the basis.
    pub products: Vec<[String; 2]>,
    /// Whether the fit has Firth's penalty.
    pub firth: bool,
    /// By measurement. By default a round one.
    pub steps: BTreeMap<String, Step>,
    pub bandwidths: Bandwidths,
    /// Forbids approximate kernel sums.
    pub exact: bool,
    /// The α and k of R²_{α,k}.
    pub alpha: f64,
    pub k: f64,
    /// The value at which the exposure, used as a test, counts as positive. By default Youden's cut-off.
    pub cutoff: Option<f64>,
    /// The share of the population that are cases. Only a weighted survey has a default.
    pub prevalence: Option<f64>,
    /// Whether the bootstrap is part of this analysis, and so runs again when it is reopened.
    pub bootstrap: bool,
    pub draws: usize,
    /// Of a simulation experiment.
    pub runs: usize,
    /// Of the bootstrap's draws and of folds.
    pub seed: u64,
    /// Of a simulation's data and its runs. By default `seed`.
    pub simulation_seed: Option<u64>,
    /// The covariate along which curves are drawn. By default the last.
    pub axis: Option<String>,
    /// Where the other covariates are held. By default at their medians.
    pub held: BTreeMap<String, f64>,
    /// A category, and the one level of it whose masses the curves keep.
    pub level: Option<[String; 2]>,
    /// Bounds for joint probabilities, one box each. By default a ladder of quantiles.
    pub boxes: Option<Vec<String>>,
    /// Covariate values to predict at. One that a row lacks is the median.
    pub typed: Vec<BTreeMap<String, f64>>,
    /// There were typed rows, and these settings came without them.
    pub typed_left_out: bool,
    pub view: View,
    /// The step of a lesson that is on the stage. The other settings are then that step's.
    pub lesson: Option<LessonPlace>,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            data: Data::default(),
            basis: Basis::default(),
            forms: BTreeMap::new(),
            products: Vec::new(),
            firth: false,
            steps: BTreeMap::new(),
            bandwidths: Bandwidths::default(),
            exact: false,
            alpha: 0.05,
            k: 2.0,
            cutoff: None,
            prevalence: None,
            bootstrap: false,
            draws: 1000,
            runs: 100,
            seed: 1,
            simulation_seed: None,
            axis: None,
            held: BTreeMap::new(),
            level: None,
            boxes: None,
            typed: Vec::new(),
            typed_left_out: false,
            view: View::default(),
            lesson: None,
        }
    }
}

impl Settings {
    /// Without the user's files, or typed rows, which may be a subject's values. The files' names and reading
    /// options stay, to say what is wanted.
    pub fn without_rows(&self) -> Self {
        let typed_left_out = self.typed_left_out || !self.typed.is_empty();
        let mut settings = Self { typed: Vec::new(), typed_left_out, ..self.clone() };
        settings.data.files.iter_mut().filter(|file| !file.is_bundled()).for_each(|file| file.content = None);
        settings
    }

    /// The same, to be used with any files.
    pub fn without_data(&self) -> Self {
        let mut settings = self.without_rows();
        settings.data.example_stands_in = settings.data.files.iter().any(DataFile::is_bundled);
        settings
    }

    /// Whether they differ at most in the tab, or the page of a table, that is on show.
    pub fn is_same_analysis(&self, other: &Self) -> bool {
        let mut other = other.clone();
        (other.view.tab, other.view.page) = (self.view.tab, self.view.page);
        *self == other
    }

    /// The seed from which a simulation's rows are drawn.
    pub fn seed_of_simulation(&self) -> u64 {
        self.simulation_seed.unwrap_or(self.seed)
    }

    /// The same with the paper's linear tilt in place of the automatic basis.
    pub fn never_automatic(self) -> Self {
        Self { basis: if self.basis == Basis::Auto { Basis::Linear } else { self.basis }, ..self }
    }

    pub fn tilt_choices(&self) -> TiltChoices {
        let Self { basis, forms, products, firth, .. } = self;
        TiltChoices { basis: basis.clone(), forms: forms.clone(), products: products.clone(), firth: *firth }
    }

    /// These settings, marked for the migration that their saved format's `version` needs.
    pub fn saved_in(mut self, version: u64) -> Self {
        if version < 3 {
            // A link leaves out what was then the default.
            self = self.never_automatic();
            self.view.curves.get_or_insert(vec![Estimator::Published, Estimator::Integral].into());
        }
        if version < 3 && !self.held.is_empty() {
            // What a typed row lacked was then the held value.
            if self.typed.is_empty() && self.view.predict_at == PredictAt::Typed {
                self.typed.push(BTreeMap::new());
            }
            for row in &mut self.typed {
                *row = self.held.clone().into_iter().chain(std::mem::take(row)).collect();
            }
        }
        if version < 3 && !self.data.files.is_empty() {
            self.data.unmigrated = true;
            if version == 1 {
                self.data.defaults = Defaults::Format1;
            }
        }
        self
    }

    /// Whether the Gauss sums may be approximate.
    pub fn accuracy(&self) -> Accuracy {
        if self.exact { Accuracy::Exact } else { Accuracy::Fastest }
    }
}
