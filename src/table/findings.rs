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
    pub column: Option<String>,
    pub fix: Option<Fix>,
}

impl Note {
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
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Fix {
    pub label: String,
    pub key: String,
    pub value: String,
}

impl Fix {
    /// A button's label, and the option that it sets.
    pub(super) fn new(label: &str, key: &str, value: &str) -> Self {
        Self { label: label.into(), key: key.into(), value: value.into() }
    }
}

/// The use of a column on which a doubt bears.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Bearing {
    /// As a variable that the user has not called a measurement or a category.
    Kind,
    Numbers,
    Labels,
    AnyUse,
}

/// Something that can be read in more than one way, or in no sound way. The table holds a provisional reading.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct ReadDoubt {
    pub evidence: String,
    /// None when no reading is sound.
    pub question: Option<String>,
    /// None for a doubt about the rows or the layout.
    pub column: Option<(String, Bearing)>,
    /// The table's rows whose cells are in doubt. Empty when all are.
    pub rows: Vec<u32>,
    pub answers: Vec<Fix>,
    /// The option that makes the provisional reading final.
    pub as_read: Fix,
}

impl ReadDoubt {
    /// Ties it to one use of a column.
    pub(super) fn about(&mut self, column: &str, bearing: Bearing) -> &mut Self {
        self.column = Some((column.into(), bearing));
        self
    }

    /// Ties it to some of the table's rows.
    pub(super) fn at(&mut self, rows: impl IntoIterator<Item = usize>) -> &mut Self {
        self.rows = rows.into_iter().map(|row| row as u32).collect();
        self
    }

    /// Offers another reading.
    pub(super) fn answer(&mut self, label: &str, key: &str, value: &str) -> &mut Self {
        self.answers.push(Fix::new(label, key, value));
        self
    }

    /// Offers the provisional reading.
    pub(super) fn answer_as_read(&mut self, label: &str, key: &str, value: &str) -> &mut Self {
        self.silenced_by(key, value).answer(label, key, value)
    }

    /// Names the option for the provisional reading, without offering it.
    pub(super) fn silenced_by(&mut self, key: &str, value: &str) -> &mut Self {
        self.as_read = Fix::new("", key, value);
        self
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

/// The notes, doubts and open choices that reading a file gathers.
#[derive(Default)]
pub struct Findings {
    pub notes: Vec<Note>,
    pub doubts: Vec<ReadDoubt>,
    pub choices: Vec<Choice>,
}

impl Findings {
    /// Tells the user of something that was done.
    pub fn note(&mut self, text: String) -> &mut Note {
        self.notes.push_mut(Note { text, column: None, fix: None })
    }

    /// Raises a doubt that the user can settle. Like doubts must have the same `question` and answers.
    pub fn ask(&mut self, evidence: String, question: &str) -> &mut ReadDoubt {
        self.doubts.push_mut(ReadDoubt { evidence, question: Some(question.into()), ..ReadDoubt::default() })
    }

    /// Raises a doubt that only a better file can settle.
    pub fn refuse(&mut self, evidence: String) -> &mut ReadDoubt {
        self.doubts.push_mut(ReadDoubt { evidence, ..ReadDoubt::default() })
    }

    /// Takes in what another step found.
    pub fn absorb(&mut self, other: Self) {
        self.notes.extend(other.notes);
        self.doubts.extend(other.doubts);
        self.choices.extend(other.choices);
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
