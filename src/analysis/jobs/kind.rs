//! The kinds of job, and how badly one is wanted.

use serde::{Deserialize, Serialize};

use crate::settings::Rule;

/// Work too long to wait for. It runs in numbered units.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum JobKind {
    /// What a large study's curves were drawn without. It alone runs in the engine's worker.
    SlowResults,
    Search(Rule),
    Criterion,
    OverallDifferences,
    Bands,
    ModelTest,
    Intervals,
    Marginals,
    HeldOut,
    /// The paper's tables, for the simulation of this number.
    PaperTables(usize),
    Pooling,
    Bias,
}

impl JobKind {
    pub const BOOTSTRAP: [Self; 5] =
        [Self::OverallDifferences, Self::Bands, Self::ModelTest, Self::Intervals, Self::Marginals];

    /// Its name beside the progress bar.
    pub fn label(self) -> String {
        match self {
            Self::SlowResults => "Computing the results".into(),
            Self::Search(rule) => format!("Bandwidth search: {}", rule.label()),
            Self::Criterion => "Bandwidth criterion".into(),
            Self::OverallDifferences => "Bootstrap: differences".into(),
            Self::Bands => "Bootstrap: bands".into(),
            Self::ModelTest => "Bootstrap: model test".into(),
            Self::Intervals => "Bootstrap: probabilities".into(),
            Self::Marginals => "Bootstrap: quantiles and cut-offs".into(),
            Self::HeldOut => "Held-out error".into(),
            Self::PaperTables(number) => format!("Repeating simulation {number}"),
            Self::Pooling | Self::Bias => "Repeating the simulation".into(),
        }
    }
}

/// When a job should start, from the least urgent to the most.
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
