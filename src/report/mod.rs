//! What an analysis shows, as plain data: cards of plots, tables and controls. Its size is bounded by the
//! screen and not by the rows, so it crosses from the worker on every slider move.

mod card;
mod chart;
mod control;
pub mod number;
mod sheet;
pub mod subscript;

pub use card::{Card, Key, Topic};
pub use chart::{Axis, Chart, Dash, Ink, Layer, Mark, Point};
pub use control::{Action, Control, Fieldset, Input, Panel, Slider};
use serde::{Deserialize, Serialize};
pub use sheet::{Cell, Sheet};

use crate::settings::{Edit, Rule, Tab};

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Report {
    /// Whether there is a fitted model behind the cards.
    pub fitted: bool,
    /// Whether every file gave a table with numbers in it.
    pub readable: bool,
    pub problem: Option<Message>,
    /// What to do next, when the data is not all there yet.
    pub prompt: Option<Message>,
    pub warnings: Vec<Message>,
    pub groups: Vec<GroupSummary>,
    pub panels: Vec<Panel>,
    pub tab: Tab,
    pub tabs: Vec<Tab>,
    pub cards: Vec<Card>,
    pub jobs: Vec<JobStatus>,
    /// The jobs that make up the bootstrap of this model.
    pub bootstrap: Vec<JobKind>,
}

/// A sentence or two, with the ways on that one click can take.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Message {
    pub text: String,
    pub actions: Vec<Action>,
}

impl Message {
    pub fn new(text: impl Into<String>) -> Self {
        Self { text: text.into(), actions: Vec::new() }
    }

    pub fn offer(mut self, label: impl Into<String>, edit: Edit) -> Self {
        self.actions.push(Action::new(label, edit));
        self
    }
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct GroupSummary {
    pub name: String,
    pub ink: Ink,
    pub rows: usize,
    pub incomplete: usize,
}

/// Work too long to wait for. It runs apart from the analysis, in numbered units.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum JobKind {
    Search(Rule),
    Criterion,
    Bands,
    ModelTest,
    Intervals,
    HeldOut,
    /// The paper's tables, for the simulation of this number.
    PaperTables(usize),
    Pooling,
    Bias,
}

impl JobKind {
    pub const BOOTSTRAP: [Self; 3] = [Self::Bands, Self::ModelTest, Self::Intervals];

    pub fn label(self) -> String {
        match self {
            Self::Search(rule) => format!("Bandwidth search: {}", rule.label()),
            Self::Criterion => "Bandwidth criterion".into(),
            Self::Bands => "Bootstrap: bands".into(),
            Self::ModelTest => "Bootstrap: model test".into(),
            Self::Intervals => "Bootstrap: probabilities".into(),
            Self::HeldOut => "Held-out error".into(),
            Self::PaperTables(number) => format!("Repeating simulation {number}"),
            Self::Pooling | Self::Bias => "Repeating the simulation".into(),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Need {
    OnRequest,
    /// Starts by itself once the settings have rested, and gives way to all other work.
    Background,
    /// Quick enough to start whenever its view is open.
    Automatic,
    /// The results on show are provisional until it ends.
    Required,
}

/// A job that the cards on show could use, and that has no complete, current result.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct JobStatus {
    pub kind: JobKind,
    /// Changes whenever the job's inputs do.
    pub key: u64,
    pub need: Need,
}

/// Everything that goes into the written report.
#[derive(Serialize, Deserialize)]
pub struct Dossier {
    pub title: String,
    pub warnings: Vec<String>,
    pub sections: Vec<(String, Vec<Card>)>,
    pub methods: String,
    pub command: String,
}
