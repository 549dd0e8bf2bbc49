//! Where a student is in a lesson, and what they have done there.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

/// The value of [`Dial::Guess`] when the answer was shown without one. The options count from one.
pub const NO_GUESS: f64 = 4.0;

/// A few steps that make one point. Each is named in its address as it is here.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Lesson {
    Table,
    Tilt,
    Borrowing,
    Smoothing,
    Wrong,
    Confounding,
    Flat,
}

impl Lesson {
    /// In the order in which they are taken.
    pub const ALL: [Self; 7] = [
        Self::Table,
        Self::Tilt,
        Self::Borrowing,
        Self::Smoothing,
        Self::Wrong,
        Self::Confounding,
        Self::Flat,
    ];

    pub fn title(self) -> &'static str {
        match self {
            Self::Table => "From the 2×2 table to the tilt",
            Self::Tilt => "Tilting a distribution",
            Self::Borrowing => "Borrowing from the controls",
            Self::Smoothing => "How much to smooth",
            Self::Wrong => "When the model is wrong",
            Self::Confounding => "Confounding",
            Self::Flat => "Why the published curve is flat",
        }
    }

    /// The line under that name.
    pub fn about(self) -> &'static str {
        match self {
            Self::Table => "Start with four counts, and cut the dose finer and finer.",
            Self::Tilt => "Reweight the controls until they look like the cases.",
            Self::Borrowing => "See 1,000 controls steady the curve of 50 cases.",
            Self::Smoothing => "Drag a window along the data, and choose its width.",
            Self::Wrong => "Break the model, catch it, and mend it.",
            Self::Confounding => "Make a difference vanish by comparing like with like.",
            Self::Flat => "A bias that more data does not cure.",
        }
    }
}

/// A number that a step lets the student change. Each is named in an address as it is here.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Dial {
    /// Zero while the question is open.
    Guess,
    Beta,
    /// Of the cases' x.
    Mean,
    /// How many samples have been drawn. The latest has this seed.
    Draws,
    /// A value of the covariate.
    At,
    Bandwidth,
    /// One of the cases, by the rank of its G̃.
    Case,
    /// One when the tilt has squares.
    Squares,
    /// How far the groups are balanced, in percent.
    Balance,
    Gap,
    /// In each group.
    Rows,
    /// How many times each control is taken.
    Controls,
    /// One when the table is split by age.
    Strata,
    /// How many the exposure is cut into.
    Bands,
}

/// One step of a lesson. All of the step's settings follow from it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct LessonPlace {
    pub lesson: Lesson,
    /// From zero.
    pub step: usize,
    pub dials: BTreeMap<Dial, f64>,
}

impl LessonPlace {
    /// Zero for a dial that the step does not have.
    pub fn value(&self, dial: Dial) -> f64 {
        self.dials.get(&dial).copied().unwrap_or(0.0)
    }

    /// Whether the step asks for a guess, and none has been made.
    pub fn awaits_guess(&self) -> bool {
        self.dials.get(&Dial::Guess) == Some(&0.0)
    }

    /// Whether only the dials differ.
    pub fn is_same_step(&self, other: &Self) -> bool {
        (self.lesson, self.step) == (other.lesson, other.step)
    }
}

/// A change to a dial by a button.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Move {
    To(f64),
    /// From wherever it is by then, so that quick presses all count.
    By(f64),
}
