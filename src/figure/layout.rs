//! What the user chooses about a figure that leaves the page.

use std::ops::RangeInclusive;

use super::theme::Theme;

const MM_PER_INCH: f64 = 25.4;
const POINTS_PER_INCH: f64 = 72.0;

/// What the user chose for an exported figure.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct FigureLayout {
    pub width_mm: f64,
    pub with_title: bool,
    pub with_caption: bool,
    pub greyscale: bool,
}

impl Default for FigureLayout {
    fn default() -> Self {
        Self { width_mm: 180.0, with_title: true, with_caption: true, greyscale: false }
    }
}

impl FigureLayout {
    /// Text has this size at every width: a narrow figure is laid out again, and not shrunk.
    pub const TEXT_POINTS: f64 = 8.0;
    pub const WIDTHS_MM: RangeInclusive<f64> = 60.0..=300.0;

    /// The colours of print, in grey if asked.
    pub fn theme(self) -> Theme {
        Theme { grey: self.greyscale, ..Theme::PRINT }
    }

    /// How long one of the drawing's pixels is on paper.
    pub fn mm_per_pixel() -> f64 {
        Self::TEXT_POINTS / POINTS_PER_INCH * MM_PER_INCH / Theme::PRINT.font()
    }

    /// How many of an image's dots one of the drawing's pixels takes.
    pub fn density(dots_per_inch: f64) -> f64 {
        dots_per_inch * Self::mm_per_pixel() / MM_PER_INCH
    }

    /// In the drawing's pixels.
    pub fn width(self) -> f64 {
        self.width_mm / Self::mm_per_pixel()
    }
}
