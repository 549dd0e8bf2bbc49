//! Something to tell the user, with the edits that answer it.

use serde::{Deserialize, Serialize};

use super::edit::Edit;

/// A button, or an entry in a menu.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Action {
    pub label: String,
    pub edit: Edit,
}

impl Action {
    pub fn new(label: impl Into<String>, edit: Edit) -> Self {
        Self { label: label.into(), edit }
    }
}

/// A sentence or two, with the ways on that one click can take.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Message {
    pub text: String,
    pub actions: Vec<Action>,
    /// Where the text names a row or quotes a cell, the same without that.
    pub anonymous: Option<String>,
}

impl Message {
    pub fn new(text: impl Into<String>) -> Self {
        Self { text: text.into(), actions: Vec::new(), anonymous: None }
    }

    /// Gives other words, for a report that must hold no individual's values.
    pub fn or_anonymously(self, text: impl Into<String>) -> Self {
        Self { anonymous: Some(text.into()), ..self }
    }

    pub fn offer(mut self, label: impl Into<String>, edit: Edit) -> Self {
        self.actions.push(Action::new(label, edit));
        self
    }

    pub fn offer_if(self, applies: bool, label: impl Into<String>, edit: Edit) -> Self {
        if applies { self.offer(label, edit) } else { self }
    }
}

/// Something that must be answered before there are results.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Question {
    pub text: String,
    /// What raised it, in each column or file. Where there are several, each has answers of its own too.
    pub evidence: Vec<Message>,
    /// Each settles all of the evidence.
    pub answers: Vec<Action>,
}
