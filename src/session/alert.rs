//! What the page says when something went wrong or was turned down.

use crate::report::Report;
use crate::settings::{Data, Message, Settings};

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
    /// Whether its files could be read, and so may yet match a file that comes next.
    pub readable: bool,
}

impl Refused {
    /// `report` is the answer to `settings`.
    pub(super) fn new(settings: Settings, report: &Report) -> Self {
        Self { settings, resolved: report.resolved.clone(), readable: report.readable }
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
