//! Controls, described by the analysis and drawn by the page.

use serde::{Deserialize, Serialize};

use super::style::Ink;
use crate::settings::{Action, Edit, Field};
use crate::text::rounded;

/// A number to drag or type, and the setting that it changes.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Slider {
    /// In full, for a screen reader.
    pub name: String,
    pub field: Field,
    pub value: f64,
    pub range: [f64; 2],
    /// Values are multiples of this. Without it the scale is logarithmic.
    pub step: Option<f64>,
    /// Whether a logarithmic scale rounds to whole numbers.
    pub whole: bool,
    pub unit: String,
    pub marks: Vec<(String, f64)>,
    /// Shown under it.
    pub remark: String,
    /// The way back to the default, and whether the value has left it.
    pub reset: Option<(Edit, bool)>,
}

impl Slider {
    /// A slider with no unit, marks or reset.
    pub fn new(
        name: impl Into<String>,
        field: Field,
        value: f64,
        range: [f64; 2],
        step: Option<f64>,
    ) -> Self {
        Self {
            name: name.into(),
            field,
            value,
            range,
            step,
            whole: false,
            unit: String::new(),
            remark: String::new(),
            marks: Vec::new(),
            reset: None,
        }
    }

    /// The number of the handle's last position. The first is zero.
    pub fn positions(&self) -> f64 {
        const LOGARITHMIC: f64 = 200.0;
        self.step.map_or(LOGARITHMIC, |step| ((self.range[1] - self.range[0]) / step).round().max(1.0))
    }

    /// Rounded, so that what is shown is what is used.
    pub fn value_at(&self, position: f64) -> f64 {
        let [low, high] = self.range;
        match (self.step, low * (high / low).powf(position / self.positions())) {
            (Some(step), _) => rounded(low + position * step, 10.0 * step),
            (None, value) if self.whole => value.round(),
            (None, value) => rounded(value, value),
        }
    }
}

/// The kind of a control, with its value and the edits that it makes.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub enum Input {
    Select {
        options: Vec<Action>,
        chosen: usize,
    },
    /// The edits turn it off and on.
    Toggle {
        on: bool,
        edits: [Edit; 2],
    },
    Number {
        field: Field,
        value: String,
    },
    Text {
        field: Field,
        value: String,
        example: String,
    },
    Lines {
        field: Field,
        value: String,
    },
    Slider(Slider),
    /// Disabled when it has no edit.
    Button(Option<Edit>),
    NewRowsFile,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Control {
    pub label: String,
    /// In full, for a screen reader, where the label says too little.
    pub name: Option<String>,
    pub input: Input,
}

impl Control {
    pub fn new(label: impl Into<String>, input: Input) -> Self {
        Self { label: label.into(), name: None, input }
    }

    /// Gives it a fuller name, for screen readers.
    pub fn named(self, name: impl Into<String>) -> Self {
        Self { name: Some(name.into()), ..self }
    }

    /// Each option is its label, whether it is the chosen one, and its edit.
    pub fn select<L: Into<String>>(
        label: impl Into<String>,
        options: impl IntoIterator<Item = (L, bool, Edit)>,
    ) -> Self {
        let (chosen, options): (Vec<bool>, _) =
            options.into_iter().map(|(label, chosen, edit)| (chosen, Action::new(label, edit))).unzip();
        Self::new(
            label,
            Input::Select { options, chosen: chosen.iter().position(|&chosen| chosen).unwrap_or(0) },
        )
    }

    /// A checkbox. `edit` makes the edit for either state.
    pub fn toggle(label: impl Into<String>, on: bool, edit: impl Fn(bool) -> Edit) -> Self {
        Self::new(label, Input::Toggle { on, edits: [false, true].map(edit) })
    }

    /// A box for a number, which is checked when it is entered.
    pub fn number(label: impl Into<String>, field: Field, value: impl ToString) -> Self {
        Self::new(label, Input::Number { field, value: value.to_string() })
    }

    /// A box for text, with an example to show while it is empty.
    pub fn text(label: impl Into<String>, field: Field, value: &str, example: &str) -> Self {
        Self::new(label, Input::Text { field, value: value.into(), example: example.into() })
    }

    pub fn button(label: impl Into<String>, edit: Edit) -> Self {
        Self::new(label, Input::Button(Some(edit)))
    }
}

/// Controls under one heading.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Fieldset {
    pub legend: String,
    pub ink: Option<Ink>,
    /// Starts closed, behind its legend.
    pub folded: bool,
    pub controls: Vec<Control>,
}

impl Fieldset {
    pub fn plain(controls: impl IntoIterator<Item = Control>) -> Self {
        Self { controls: controls.into_iter().collect(), ..Self::default() }
    }

    pub fn named(legend: impl Into<String>, controls: impl IntoIterator<Item = Control>) -> Self {
        Self { legend: legend.into(), ..Self::plain(controls) }
    }

    /// Puts a group's colour beside the legend.
    pub fn inked(self, ink: Ink) -> Self {
        Self { ink: Some(ink), ..self }
    }

    /// Hides the controls until the legend is opened.
    pub fn folded(self, folded: bool) -> Self {
        Self { folded, ..self }
    }
}

/// A section of the controls that stay in view.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Panel {
    pub title: String,
    pub fieldsets: Vec<Fieldset>,
    pub notes: Vec<String>,
}
