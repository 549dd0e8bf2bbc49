//! A whole screen.

use serde::{Deserialize, Serialize};

use super::card::Card;
use super::control::Panel;
use super::slide::Slide;
use super::style::Ink;
use crate::analysis::jobs::{JobKind, JobStatus};
use crate::input::migration::Migrated;
use crate::settings::lessons::LessonPlace;
use crate::settings::{Data, Message, Question, Tab};

/// All that the page shows for one value of the settings.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Report {
    /// Whether there is a fitted model behind the cards.
    pub fitted: bool,
    /// Whether every file gave a table with numbers in it.
    pub readable: bool,
    /// Whether the user has yet to finish the set-up. Until then there is no finding.
    pub setting_up: bool,
    /// The settings' data with its defaults written out, once the files are readable.
    pub resolved: Option<Box<Data>>,
    pub problem: Option<Message>,
    /// What to do next, when the data or its set-up is not all there yet.
    pub prompt: Option<Message>,
    /// There are no results while there is one.
    pub questions: Vec<Question>,
    pub warnings: Vec<Message>,
    /// The settings that take the place of those of an old format, or of a table of counts that has no design yet. Such a report has nothing else.
    pub migrated: Option<Box<Migrated>>,
    pub groups: Vec<GroupSummary>,
    /// The study in a few lines, each a heading and its text.
    pub outline: Vec<[String; 2]>,
    pub panels: Vec<Panel>,
    pub tab: Tab,
    pub tabs: Vec<Tab>,
    pub cards: Vec<Card>,
    pub jobs: Vec<JobStatus>,
    /// The jobs that make up the bootstrap of this model.
    pub bootstrap: Vec<JobKind>,
    /// In a lesson: the step, and what it shows in place of cards.
    pub place: Option<LessonPlace>,
    pub slide: Option<Slide>,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct GroupSummary {
    pub name: String,
    pub ink: Ink,
    pub rows: usize,
    /// For each cause of rows being left out, how many and why.
    pub losses: Vec<String>,
}

impl Report {
    /// The place of the first card that has a plot, or else of the first card.
    pub fn first_plot(&self) -> usize {
        self.cards.iter().position(|card| !card.charts.is_empty()).unwrap_or(0)
    }

    /// Where a card of an earlier report now stands.
    pub fn position_of(&self, card: &Card) -> Option<usize> {
        self.cards.iter().position(|own| own.topic == card.topic && own.title == card.title)
    }

    /// Whether it goes without some slow results, whose cards are pending.
    pub fn is_unfinished(&self) -> bool {
        self.jobs.iter().any(|job| job.kind == JobKind::SlowResults)
    }
}
