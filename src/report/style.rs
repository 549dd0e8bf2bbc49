//! Colours and dashes, by meaning. A theme turns them into paint.

use serde::{Deserialize, Serialize};

/// A colour by its meaning. The theme turns it into a real one.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Ink {
    /// Zero is the reference; case groups count from one.
    Group(usize),
    Text,
    Muted,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Dash {
    Solid,
    Dashed,
    Dotted,
    Chain,
    Hairline,
    Long,
    TwoDots,
    Short,
    Sparse,
    TwoDashes,
}

impl Dash {
    /// The line's width in pixels, and its lengths of ink and gap in turn.
    pub fn stroke(self) -> (f64, &'static [f64]) {
        match self {
            Self::Solid => (2.5, &[]),
            Self::Dashed => (1.5, &[6.0, 4.0]),
            Self::Dotted => (2.0, &[2.0, 3.0]),
            Self::Chain => (1.75, &[9.0, 3.0, 2.0, 3.0]),
            Self::Hairline => (1.0, &[]),
            Self::Long => (1.5, &[15.0, 4.0]),
            Self::TwoDots => (1.5, &[8.0, 3.0, 1.5, 3.0, 1.5, 3.0]),
            Self::Short => (1.0, &[4.0, 3.0]),
            Self::Sparse => (2.5, &[2.5, 7.0]),
            Self::TwoDashes => (1.75, &[5.0, 2.0, 5.0, 8.0]),
        }
    }
}
