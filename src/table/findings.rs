//! What the reader tells the user: its guesses, its doubts and its errors.

use serde::{Deserialize, Serialize};

/// Values with their labels.
pub type Menu = &'static [(&'static str, &'static str)];

/// A guess, and the read option that overrides it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Choice {
    pub key: String,
    pub label: String,
    /// The value in force, guessed or set.
    pub chosen: String,
    /// Values with their labels. Empty when the value is free text.
    pub options: Vec<(String, String)>,
}

impl Choice {
    /// An option as it was settled, with the values and labels that it could have.
    pub(super) fn new(key: &str, label: &str, chosen: &str, options: &[(&str, &str)]) -> Self {
        let options = options.iter().map(|&(value, label)| (value.into(), label.into())).collect();
        Self { key: key.into(), label: label.into(), chosen: chosen.into(), options }
    }
}

/// Something that the reader guessed or skipped, and a way to undo it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Note {
    pub text: String,
    /// Whether the matter may change the numbers, and so belongs beside the results.
    pub warning: bool,
    pub column: Option<String>,
    pub fix: Option<Fix>,
}

impl Note {
    /// Makes it a warning if the guess is doubtful, and a plain note if not.
    pub(super) fn warn_if(&mut self, doubtful: bool) -> &mut Self {
        self.warning = doubtful;
        self
    }

    /// Ties it to a column.
    pub(super) fn about(&mut self, column: &str) -> &mut Self {
        self.column = Some(column.into());
        self
    }

    /// Offers an option that reads the file the other way.
    pub(super) fn fix(&mut self, label: &str, key: &str, value: &str) {
        self.fix = Some(Fix::new(label, key, value));
    }
}

/// A read option to offer as a button.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Fix {
    pub label: String,
    pub key: String,
    pub value: String,
}

impl Fix {
    fn new(label: &str, key: &str, value: &str) -> Self {
        Self { label: label.into(), key: key.into(), value: value.into() }
    }
}

/// Why a file was refused, and the ways on.
#[derive(Clone, Debug, thiserror::Error, Serialize, Deserialize)]
#[error("{message}")]
pub struct ReadError {
    pub message: String,
    pub fixes: Vec<Fix>,
    /// The guesses made before the reader stopped.
    pub choices: Vec<Choice>,
}

impl ReadError {
    /// An error with no fix. The cause is written to follow the file's name.
    pub(super) fn new(cause: impl Into<String>) -> Self {
        Self { message: cause.into(), fixes: Vec::new(), choices: Vec::new() }
    }

    /// Offers an option that might let the file be read.
    pub(super) fn fix(mut self, label: &str, key: &str, value: &str) -> Self {
        self.fixes.push(Fix::new(label, key, value));
        self
    }

    /// Keeps the choices made so far, so that the user can change one.
    pub(super) fn offering(self, choices: Vec<Choice>) -> Self {
        Self { choices, ..self }
    }

    /// Puts the file or sheet in front of the cause.
    pub(super) fn within(self, place: &str) -> Self {
        Self { message: format!("{place}: {}", self.message), ..self }
    }
}

/// The notes and open choices that reading a file gathers.
#[derive(Default)]
pub struct Findings {
    pub notes: Vec<Note>,
    pub choices: Vec<Choice>,
}

impl Findings {
    /// Tells the user of something that was done.
    pub fn note(&mut self, text: String) -> &mut Note {
        self.notes.push_mut(Note { text, warning: false, column: None, fix: None })
    }

    /// Tells the user of something that may be wrong.
    pub fn warn(&mut self, text: String) -> &mut Note {
        self.note(text).warn_if(true)
    }

    /// Records a guess that the user can override.
    pub fn choice(&mut self, key: &str, label: &str, chosen: &str, options: &[(&str, &str)]) {
        self.choices.push(Choice::new(key, label, chosen, options));
    }
}

fn shortened(text: &str, longest: usize) -> String {
    let shown: String = text.chars().take(longest).map(|c| if c.is_control() { ' ' } else { c }).collect();
    format!("{shown}{}", if text.chars().nth(longest).is_some() { "…" } else { "" })
}

/// A cell in quotation marks, cut to a length that suits a message.
pub fn quoted(text: &str) -> String {
    format!("“{}”", shortened(text, 40))
}

/// A parser's own account of a fault, which can quote any amount of the file.
pub fn brief(cause: impl std::fmt::Display) -> String {
    shortened(&cause.to_string(), 200)
}

/// "1 row", "2 rows".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// The first few items, and how many more there are.
pub fn listed(items: impl ExactSizeIterator<Item = String>) -> String {
    const SHOWN: usize = 6;
    let more = items.len().saturating_sub(SHOWN);
    let shown = items.take(SHOWN).collect::<Vec<_>>().join(", ");
    if more == 0 { shown } else { format!("{shown} and {more} more") }
}
