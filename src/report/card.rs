//! One titled result.

use serde::{Deserialize, Serialize};

use super::chart::Chart;
use super::columns::ColumnEntry;
use super::control::{Control, Fieldset};
use super::style::{Dash, Ink};
use super::table::ResultTable;
use crate::analysis::jobs::{JobKind, JobStatus};
use crate::settings::{Edit, Message};

/// What a card is about. It picks the explanation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Topic {
    Summary,
    Exposure,
    Exposures,
    Strata,
    Alternatives,
    OddsRatios,
    OddsCurves,
    Tilt,
    Tests,
    Sizes,
    Bases,
    Ratio,
    Agreement,
    Measures,
    ModelTest,
    Distribution,
    Density,
    Contours,
    Quantiles,
    Curves,
    Errors,
    Residuals,
    Surface,
    OverallDifference,
    Balance,
    Difference,
    QuantileGaps,
    QuantileCurves,
    Marker,
    Population,
    Attributable,
    Roc,
    Selectors,
    Criterion,
    TableOne,
    Flow,
    Probabilities,
    Predictions,
    SideBySide,
    SetUp,
    Answers,
    Groups,
    Columns,
    NewColumns,
    File,
    PaperTables,
    Pooling,
    Bias,
}

/// A legend entry: a line of this dash, or without one a patch of colour.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Key {
    pub label: String,
    pub ink: Ink,
    pub dash: Option<Dash>,
    /// For an entry that can be switched: whether it is on, and the edits that turn it off and on.
    pub switch: Option<(bool, [Edit; 2])>,
}

impl Key {
    pub fn patch(label: impl Into<String>, ink: Ink) -> Self {
        Self { label: label.into(), ink, dash: None, switch: None }
    }

    /// A key that shows a dash, in no group's colour.
    pub fn line(label: impl Into<String>, dash: Dash) -> Self {
        Self { dash: Some(dash), ..Self::patch(label, Ink::Text) }
    }
}

/// One result as it is shown: a title over charts, tables, notes and controls.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Card {
    pub topic: Topic,
    pub title: String,
    /// Takes a whole row, not half.
    pub wide: bool,
    /// Is out of sight until the user asks for the rest of the set-up.
    pub folded: bool,
    /// Shows a result that no longer matches the settings.
    pub stale: bool,
    /// Its result is being computed, and comes in a later report.
    pub pending: bool,
    /// Shows a kernel sum that was approximate.
    pub approximate: bool,
    /// The jobs that it could use, and that have no complete, current result.
    pub wants: Vec<JobStatus>,
    pub controls: Vec<Fieldset>,
    /// A button's label, and the jobs it starts.
    pub run: Option<(String, Vec<JobKind>)>,
    /// Findings, shown first.
    pub findings: Vec<Message>,
    /// On the screen, the question that each finding answers. Most cards have none.
    pub questions: Vec<String>,
    pub legend: Vec<Key>,
    pub charts: Vec<Chart>,
    pub tables: Vec<ResultTable>,
    pub columns: Vec<ColumnEntry>,
    /// Small print, shown last.
    pub notes: Vec<String>,
    /// How to use the card, for the screen alone.
    pub hint: String,
    /// What a figure must say for itself once it leaves the page.
    pub footnotes: Vec<String>,
}

impl Card {
    /// Whether it has a table or a plot, and not words alone.
    pub fn has_numbers(&self) -> bool {
        !self.charts.is_empty() || !self.tables.is_empty()
    }

    /// An empty card. Its topic chooses its help.
    pub fn new(topic: Topic, title: impl Into<String>) -> Self {
        Self {
            topic,
            title: title.into(),
            wide: false,
            folded: false,
            stale: false,
            pending: false,
            approximate: false,
            wants: Vec::new(),
            controls: Vec::new(),
            run: None,
            findings: Vec::new(),
            questions: Vec::new(),
            legend: Vec::new(),
            charts: Vec::new(),
            tables: Vec::new(),
            columns: Vec::new(),
            notes: Vec::new(),
            hint: String::new(),
            footnotes: Vec::new(),
        }
    }

    /// Takes the whole width of the results.
    pub fn wide(self) -> Self {
        Self { wide: true, ..self }
    }

    /// Marks it as made for earlier settings. A mark that it has already stays.
    pub fn stale(self, stale: bool) -> Self {
        Self { stale: self.stale || stale, ..self }
    }

    /// Marks it as still being computed, so that the page keeps showing what it had.
    pub fn pending(self) -> Self {
        Self { pending: true, ..self }
    }

    /// Marks it as resting on approximate sums. A mark that it has already stays.
    pub fn approximate(self, approximate: bool) -> Self {
        Self { approximate: self.approximate || approximate, ..self }
    }

    /// Asks for the `wanted` jobs, with a button that starts them.
    pub fn offer_run(mut self, label: &str, wanted: impl IntoIterator<Item = JobStatus>) -> Self {
        self.wants.extend(wanted);
        self.run =
            (!self.wants.is_empty()).then(|| (label.into(), self.wants.iter().map(|job| job.kind).collect()));
        self
    }

    /// Adds a row of controls with no legend.
    pub fn controls(mut self, controls: impl IntoIterator<Item = Control>) -> Self {
        self.controls.push(Fieldset::plain(controls));
        self
    }

    /// Adds a sentence that says what was found.
    pub fn finding(mut self, text: impl Into<String>) -> Self {
        self.findings.push(Message::new(text));
        self
    }

    pub fn legend(mut self, keys: impl IntoIterator<Item = Key>) -> Self {
        self.legend.extend(keys);
        self
    }

    /// Adds the charts, and says once if any of them leaves something out.
    pub fn charts(mut self, charts: impl IntoIterator<Item = Chart>) -> Self {
        self.charts.extend(charts);
        if self.charts.iter().any(|chart| chart.thinned) {
            self.notes.push("Crowded points are thinned; outliers stay.".into());
        }
        if self.charts.iter().any(Chart::has_dots_outside) {
            self.notes.push("▲ marks a point beyond the axes.".into());
        }
        self
    }

    /// Adds a table after those that it has.
    pub fn table(mut self, table: ResultTable) -> Self {
        self.tables.push(table);
        self
    }

    /// Whether it has more than controls and remarks. An attributable fraction is only a sentence.
    pub fn has_result(&self) -> bool {
        !self.charts.is_empty() || !self.tables.is_empty() || self.topic == Topic::Attributable
    }

    /// Adds small print.
    pub fn note(mut self, text: impl Into<String>) -> Self {
        self.notes.push(text.into());
        self
    }

    /// For the overview, which has no room for small print. A figure that leaves the page still carries it all.
    pub fn in_brief(mut self) -> Self {
        self.footnotes.append(&mut self.notes);
        self
    }

    /// Sets the line that says how to read the card.
    pub fn hint(self, text: &str) -> Self {
        Self { hint: text.into(), ..self }
    }

    /// Adds small print only if it applies.
    pub fn note_if(self, condition: bool, text: impl Into<String>) -> Self {
        if condition { self.note(text) } else { self }
    }
}
