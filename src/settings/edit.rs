//! Changes to settings, as values. A report's controls carry them, so the page needs no logic of its own.

use serde::{Deserialize, Serialize};

use super::bandwidths::Rule;
use super::data::VariableKind;
use super::design::StudyDesign;
use super::lessons::{Dial, Move};
use super::roles::Role;
use super::scalar::Scalar;
use super::view::{Against, Averages, PredictAt, ShownCurves, Sort, Tab};
use crate::model::estimate::regression::Estimator;
use crate::model::terms::basis::{Basis, VariableForm};
use crate::model::terms::term::Term;
use crate::simulation::scenario::Family;

/// A number that shapes a simulated group.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum GroupParameter {
    Size,
    Mean(usize),
    Variance(usize),
    Correlation,
    Degrees,
}

/// Something the user types or slides.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Field {
    Keep,
    GroupName(String),
    Unit(String),
    Label(String),
    Read {
        file: usize,
        key: String,
    },
    /// The definition of the new column in this place. One past the last adds another.
    NewColumn(usize),
    LevelName {
        column: String,
        label: String,
    },
    Step(String),
    Boxes,
    Bandwidth {
        group: Option<String>,
        variable: String,
    },
    Scalar(Scalar),
    Held(String),
    Typed(String),
    SimulationSeed,
    Bend,
    /// The true gap of a simulation, and the strength of its confounding.
    Gap,
    Confounding,
    GroupParameter(usize, GroupParameter),
    Dial(Dial),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Edit {
    Enter(Field, String),
    /// Several, as one step.
    All(Vec<Edit>),
    /// Sets a file's read option, or adds to one that is a list of codes.
    Read {
        file: usize,
        key: String,
        value: String,
    },
    RemoveFile(usize),
    /// Says which file, by its place and its name, holds the controls.
    ControlsFile(usize, String),
    Pair {
        file: usize,
        variable: String,
        column: Option<String>,
    },
    Reference(String),
    Include(String, bool),
    Role(String, Role),
    /// Makes these the only variables. With none, the defaults apply.
    Variables(Vec<String>),
    /// Sets the smoothed variables and the adjustment variables, and leaves the exposures as they are.
    Confounders {
        variables: Vec<String>,
        adjust: Vec<String>,
    },
    Exposures(Vec<String>),
    /// Of the variables that are adjusted for, those along which the curves run.
    Covariates(Vec<String>),
    By(Option<String>),
    Kind(String, VariableKind),
    ForgetKind(String),
    Baseline {
        column: String,
        level: String,
    },
    LevelOrder(String, Vec<String>),
    Design(StudyDesign),
    /// The same, but the design keeps the columns that it has.
    AddToDesign(StudyDesign),
    Independent(bool),
    /// Opens the set-up of files that have no analysis yet.
    SetUp,
    /// Ends the set-up, and shows the results.
    Accept,
    Basis(Basis),
    /// No form hands the measurement back to the basis.
    Form(String, Option<VariableForm>),
    Product([String; 2], bool),
    /// `current` holds the terms in force, from which the user's own list starts.
    Term {
        term: Term<String>,
        on: bool,
        current: Vec<Term<String>>,
    },
    Rule {
        group: Option<String>,
        rule: Rule,
    },
    Linked(bool),
    ResetBandwidth {
        group: Option<String>,
        variable: String,
    },
    Family(usize, Family),
    DrawAgain,
    /// Whether a simulation adjusts for its confounder.
    AdjustSimulation(bool),
    Dial(Dial, Move),
    Axis(String),
    Level(Option<[String; 2]>),
    Averages(Averages),
    PooledCurves(bool),
    AddTyped,
    ClearTyped,
    Tab(Tab),
    Curves(ShownCurves),
    Unadjusted(bool),
    OnlyGroup(Option<String>),
    Points {
        points: bool,
        all_rows: bool,
    },
    Departures(bool),
    Estimator(Estimator),
    Against(Against),
    Contour(usize, String),
    CriterionGroup(String),
    PredictAt(PredictAt),
    Sort(Sort),
    SortExposures(Sort),
    Comparison(usize),
    Page(usize),
}

impl Edit {
    /// Sets a number, or a switch, from text.
    pub fn scalar(scalar: Scalar, text: impl Into<String>) -> Self {
        Self::Enter(Field::Scalar(scalar), text.into())
    }

    /// Sets one of the `file`-th file's read options.
    pub fn read(file: usize, key: &str, value: &str) -> Self {
        Self::Read { file, key: key.into(), value: value.into() }
    }

    pub fn switch(scalar: Scalar, on: bool) -> Self {
        Self::scalar(scalar, Scalar::switch_text(on))
    }
}
