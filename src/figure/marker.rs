//! The markers that tell groups apart where colour cannot.

use crate::report::Point;

/// The shape of a dot, which tells groups apart without colour.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Marker {
    Circle,
    Triangle,
    Square,
    Diamond,
    Wedge,
    Star,
}

impl Marker {
    /// In the order in which groups take them.
    pub const ALL: [Self; 6] =
        [Self::Circle, Self::Triangle, Self::Square, Self::Diamond, Self::Wedge, Self::Star];

    /// An outline with about the area of a circle of this `radius`. None for the circle itself.
    pub fn corners(self, [x, y]: Point, radius: f64) -> Option<Vec<Point>> {
        let unit: &[Point] = match self {
            Self::Circle => return None,
            Self::Triangle => &[[0.0, -1.5], [1.3, 0.85], [-1.3, 0.85]],
            Self::Square => &[[-0.9, -0.9], [0.9, -0.9], [0.9, 0.9], [-0.9, 0.9]],
            Self::Diamond => &[[0.0, -1.4], [1.1, 0.0], [0.0, 1.4], [-1.1, 0.0]],
            Self::Wedge => &[[0.0, 1.5], [-1.3, -0.85], [1.3, -0.85]],
            Self::Star => &[
                [0.0, -1.6],
                [0.45, -0.45],
                [1.6, 0.0],
                [0.45, 0.45],
                [0.0, 1.6],
                [-0.45, 0.45],
                [-1.6, 0.0],
                [-0.45, -0.45],
            ],
        };
        Some(unit.iter().map(|[across, down]| [x + radius * across, y + radius * down]).collect())
    }
}
