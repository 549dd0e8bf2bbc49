//! One step of a lesson, as it appears on the stage.

use serde::{Deserialize, Serialize};

use super::control::Control;
use super::scene::Plot;
use crate::settings::Edit;

/// The three guesses that a step offers.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Options {
    pub labels: [String; 3],
    /// Which is right, from zero. None while the question is open.
    pub answer: Option<usize>,
}

/// One step of a lesson, as it is shown.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Slide {
    pub headline: String,
    /// A sentence or two, which no control changes.
    pub text: String,
    /// In a lesson's last step, what to remember.
    pub recap: Vec<String>,
    /// In the notation of the explanations' formulas.
    pub formula: Option<String>,
    pub plots: Vec<Plot>,
    /// What the picture shows just now, or the question to guess at.
    pub reading: String,
    pub options: Option<Options>,
    pub controls: Vec<Control>,
    /// What the step asks the student to do, while they have not tried. A clicker does it before it goes on.
    pub solution: Option<Edit>,
}

impl Slide {
    /// A slide with words alone.
    pub fn new(headline: &str, text: &str) -> Self {
        Self { headline: headline.into(), text: text.into(), ..Self::default() }
    }

    /// A lesson's last slide.
    pub fn recap(points: [&str; 3]) -> Self {
        Self { recap: points.map(String::from).into(), ..Self::new("Recap", "") }
    }

    /// Adds a picture after the others.
    pub fn plot(mut self, plot: Plot) -> Self {
        self.plots.push(plot);
        self
    }

    /// Sets the sentence that changes with the dials.
    pub fn reading(self, reading: String) -> Self {
        Self { reading, ..self }
    }

    /// Sets the controls that turn the dials.
    pub fn controls(self, controls: impl IntoIterator<Item = Control>) -> Self {
        Self { controls: controls.into_iter().collect(), ..self }
    }
}
