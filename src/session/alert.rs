//! What the page says when something went wrong or was turned down.

use crate::report::Report;
use crate::settings::{Data, DataFile, Message, Settings};

/// A message above the results, which lasts until the next change.
#[derive(Clone, Debug, PartialEq)]
pub struct Alert {
    pub message: Message,
    /// The change that was held back. The message's actions apply to it.
    pub refused: Option<Refused>,
    pub is_error: bool,
}

/// Settings that were held back, because they would break a working analysis.
#[derive(Clone, Debug, PartialEq)]
pub struct Refused {
    pub(super) settings: Settings,
    /// Their data with its defaults written out.
    pub(super) resolved: Option<Box<Data>>,
    /// The files that were held back, which may yet match a file that comes next.
    pub(super) files: Vec<DataFile>,
    pub ways_on: Vec<WayOn>,
}

/// A button that goes ahead with what was held back, in one way or another.
#[derive(Clone, Debug, PartialEq)]
pub struct WayOn {
    pub label: String,
    pub(super) settings: Settings,
    /// Whether it begins a new work, and so sets the open one aside.
    pub(super) is_afresh: bool,
}

impl WayOn {
    /// One that goes on with the open work.
    pub(super) fn new(label: impl Into<String>, settings: Settings) -> Self {
        Self { label: label.into(), settings, is_afresh: false }
    }
}

impl Refused {
    /// `report` is the answer to `settings`.
    pub(super) fn new(settings: Settings, report: &Report) -> Self {
        let label = if report.readable { "Keep the change, and set up again" } else { "See how it was read" };
        let ways_on = vec![WayOn::new(label, settings.clone())];
        Self { settings, resolved: report.resolved.clone(), files: Vec::new(), ways_on }
    }

    /// All that the user can still take up.
    pub(super) fn settings(&self) -> impl Iterator<Item = &Settings> {
        self.ways_on.iter().map(|way| &way.settings).chain([&self.settings])
    }
}

impl Alert {
    /// An error that holds nothing back.
    pub fn error(message: Message) -> Self {
        Self { message, refused: None, is_error: true }
    }

    /// An error about a change that was held back, which the alert keeps so that it can be mended.
    pub(super) fn refusal(message: Message, refused: Refused) -> Self {
        Self { message, refused: Some(refused), is_error: true }
    }

    /// Something to tell that is no error.
    pub(super) fn remark(text: String) -> Self {
        Self { message: Message::new(text), refused: None, is_error: false }
    }
}
