//! Drawing in fractional pixels on a plotters backend.

use plotters::prelude::{
    DrawingBackend, FontDesc, FontFamily, FontStyle, FontTransform, RGBAColor, ShapeStyle,
};
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::marker::Marker;
use super::theme::{Colour, Theme};
use crate::report::accents::{Accent, Piece, pieces};
use crate::report::{Ink, Point};

/// Backends take whole coordinates, which would make curves ragged, so they are given this many to a pixel.
pub const SUBPIXELS: f64 = 10.0;
/// Bold letters are up to this much wider.
pub const BOLD: f64 = 1.12;
const FONT: &str = "system-ui, Segoe UI, Helvetica, Arial, sans-serif";

/// A rectangle in pixels.
#[derive(Clone, Copy, Debug)]
pub struct Area {
    pub left: f64,
    pub top: f64,
    pub right: f64,
    pub bottom: f64,
}

impl Area {
    pub fn new([left, top]: Point, [width, height]: [f64; 2]) -> Self {
        Self { left, top, right: left + width, bottom: top + height }
    }

    /// From left to right, in pixels.
    pub fn width(&self) -> f64 {
        self.right - self.left
    }

    /// From top to bottom, in pixels.
    pub fn height(&self) -> f64 {
        self.bottom - self.top
    }

    /// Larger by `margin` on every side, or smaller if that is negative.
    pub fn grown(&self, margin: f64) -> Self {
        Self {
            left: self.left - margin,
            top: self.top - margin,
            right: self.right + margin,
            bottom: self.bottom + margin,
        }
    }

    pub fn clamp(&self, [x, y]: Point) -> Point {
        [x.clamp(self.left, self.right), y.clamp(self.top, self.bottom)]
    }
}

/// Many dots alike.
pub struct Spots {
    pub centres: Vec<Point>,
    pub radius: f64,
    pub colour: Colour,
    pub opacity: f64,
    /// Only print has any but circles.
    pub marker: Marker,
}

/// Something to draw on: a canvas or an SVG.
pub trait Surface {
    type Backend: DrawingBackend;
    /// The backend divides font sizes by this.
    const FONT_FACTOR: f64 = 1.0;

    fn backend(&mut self) -> &mut Self::Backend;

    /// Draws dots onto `area`, which is still blank. A screen has a faster way than one circle at a time.
    fn scatter(&mut self, _area: Area, batches: &[Spots]) {
        for Spots { centres, radius, colour, opacity, marker } in batches {
            for &centre in centres {
                spot(self.backend(), *marker, centre, *radius, style(*colour, *opacity, 0.0));
            }
        }
    }
}

fn spot(backend: &mut impl DrawingBackend, marker: Marker, centre: Point, radius: f64, style: ShapeStyle) {
    _ = match marker.corners(centre, radius) {
        Some(corners) => backend.fill_polygon(corners.into_iter().map(place), &style),
        None => backend.draw_circle(place(centre), units(radius), &style, true),
    };
}

fn place([x, y]: Point) -> (i32, i32) {
    ((x * SUBPIXELS).round() as i32, (y * SUBPIXELS).round() as i32)
}

fn units(pixels: f64) -> u32 {
    (pixels * SUBPIXELS).round() as u32
}

fn style([red, green, blue]: Colour, opacity: f64, width: f64) -> ShapeStyle {
    ShapeStyle { color: RGBAColor(red, green, blue, opacity), filled: true, stroke_width: units(width) }
}

/// In font sizes, along the text and up from the accent's foot.
fn accent_stroke(accent: Accent) -> &'static [Point] {
    match accent {
        Accent::Hat => &[[-0.22, 0.0], [0.0, 0.2], [0.22, 0.0]],
        Accent::Tilde => &[[-0.28, 0.02], [-0.2, 0.14], [-0.1, 0.17], [0.1, 0.04], [0.2, 0.06], [0.28, 0.18]],
        Accent::Bar => &[[-0.24, 0.08], [0.24, 0.08]],
    }
}

/// How a text lies against its anchor.
#[derive(Clone, Copy, PartialEq)]
pub enum Align {
    Left,
    Centre,
    Right,
    /// Centred, reading upward.
    Up,
    Heading,
}

/// Neither a canvas nor a string can fail to take a stroke, so the backend's results are dropped.
pub struct Pen<S> {
    pub surface: S,
    pub theme: Theme,
}

impl<S: Surface> Pen<S> {
    /// Strokes an open line.
    pub fn path(&mut self, points: &[Point], colour: Colour, opacity: f64, width: f64) {
        _ = self
            .surface
            .backend()
            .draw_path(points.iter().copied().map(place), &style(colour, opacity, width));
    }

    /// Fills a shape, with no outline.
    pub fn polygon(&mut self, points: &[Point], colour: Colour, opacity: f64) {
        _ = self
            .surface
            .backend()
            .fill_polygon(points.iter().copied().map(place), &style(colour, opacity, 0.0));
    }

    /// Fills an area, with no outline.
    pub fn rectangle(&mut self, area: Area, colour: Colour, opacity: f64) {
        let (from, to) = (place([area.left, area.top]), place([area.right, area.bottom]));
        _ = self.surface.backend().draw_rect(from, to, &style(colour, opacity, 0.0), true);
    }

    /// Fills an opaque circle.
    pub fn disc(&mut self, centre: Point, radius: f64, colour: Colour) {
        _ = self.surface.backend().draw_circle(place(centre), units(radius), &style(colour, 1.0, 0.0), true);
    }

    /// A disc, or in greyscale the group's own marker.
    pub fn marker(&mut self, centre: Point, radius: f64, ink: Ink) {
        let paint = style(self.theme.colour(ink), 1.0, 0.0);
        spot(self.surface.backend(), self.theme.marker(ink), centre, radius, paint);
    }

    /// Centred vertically on `at`.
    pub fn text(&mut self, text: &str, at: Point, align: Align, ink: Ink) {
        let anchor = match align {
            Align::Left | Align::Heading => HPos::Left,
            Align::Centre | Align::Up => HPos::Center,
            Align::Right => HPos::Right,
        };
        match &pieces(text)[..] {
            [] => {}
            [Piece { symbol: None, .. }] => self.run(text, at, anchor, align, ink),
            pieces => self.with_accents(pieces, at, anchor, align, ink),
        }
    }

    /// Text cannot be measured here, so each piece is anchored at the end that meets an accented letter.
    fn with_accents(&mut self, pieces: &[Piece], [x, y]: Point, anchor: HPos, align: Align, ink: Ink) {
        let (theme, font) = (self.theme, self.theme.font());
        let tightness = match align {
            Align::Heading => BOLD,
            Align::Left => 1.0,
            _ => 0.9,
        };
        let width = |text: &str| tightness * theme.width(text);
        let total: f64 = pieces.iter().map(|piece| width(piece.text)).sum();
        let mut start = match anchor {
            HPos::Left => 0.0,
            HPos::Center => -total / 2.0,
            HPos::Right => -total,
        };
        let at = |along: f64, above: f64| {
            if align == Align::Up { [x - above, y - along] } else { [x + along, y - above] }
        };
        for (index, &Piece { text, symbol }) in pieces.iter().enumerate() {
            let end = start + width(text);
            let (before, after) =
                (width(&text[..text.len() - text.trim_start().len()]), width(&text[text.trim_end().len()..]));
            let (along, anchor) = match symbol {
                None if index == 0 => (end - after, HPos::Right),
                None if index + 1 == pieces.len() => (start + before, HPos::Left),
                _ => ((start + before).midpoint(end - after), HPos::Center),
            };
            self.run(symbol.map_or(text.trim(), |(letter, _)| letter), at(along, 0.0), anchor, align, ink);
            if let Some((letter, accent)) = symbol {
                let base = if letter == "g" { 0.36 } else { 0.54 };
                let stroke =
                    accent_stroke(accent).iter().map(|[dx, dy]| at(along + dx * font, (base + dy) * font));
                self.path(&Vec::from_iter(stroke), theme.colour(ink), 1.0, 0.09 * font);
            }
            start = end;
        }
    }

    fn run(&mut self, text: &str, at: Point, anchor: HPos, align: Align, ink: Ink) {
        let weight = if align == Align::Heading { FontStyle::Bold } else { FontStyle::Normal };
        let mut font =
            FontDesc::new(FontFamily::Name(FONT), self.theme.font() * SUBPIXELS * S::FONT_FACTOR, weight);
        if align == Align::Up {
            font = font.transform(FontTransform::Rotate270);
        }
        let style =
            font.color(&style(self.theme.colour(ink), 1.0, 0.0).color).pos(Pos::new(anchor, VPos::Center));
        // XML cannot hold control characters at all.
        let text = text
            .replace(|letter: char| letter.is_control() || matches!(letter, '\u{FFFE}' | '\u{FFFF}'), " ");
        _ = self.surface.backend().draw_text(&text, &style, place(at));
    }
}
