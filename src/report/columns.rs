//! A column in a list of them.

use serde::{Deserialize, Serialize};

use super::control::{Control, Fieldset};

/// One column at a glance, with its controls.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct ColumnEntry {
    pub name: String,
    /// Its label and its unit, where it has them.
    pub about: String,
    pub kind: String,
    /// For a column that can be either a measurement or a category.
    pub kind_menu: Option<Control>,
    /// The heights of a small bar chart of its values, with the tallest 1.
    pub picture: Vec<f32>,
    /// Its range, or its first labels.
    pub values: String,
    pub missing: usize,
    /// The rows that it costs the study, or would.
    pub cost: String,
    /// What the study does with it. Empty if nothing.
    pub role: String,
    /// In the set-up, the box that adjusts for it.
    pub tick: Option<Control>,
    /// Whether a formula made it.
    pub is_new: bool,
    /// Shown on request, and then so are the `levels` of a category.
    pub details: Vec<Fieldset>,
    pub levels: Option<Fieldset>,
}

impl ColumnEntry {
    /// Whether every word of `search` is in its name or its label, whatever the case.
    pub fn matches(&self, search: &str) -> bool {
        let text = format!("{} {}", self.name, self.about).to_lowercase();
        search.to_lowercase().split_whitespace().all(|word| text.contains(word))
    }
}
