//! A lesson's picture, as a short list of shapes. Its axes are fixed, so that only the data move.

use serde::{Deserialize, Serialize};

use crate::settings::lessons::Dial;
use crate::text::{exact, to_place};

/// Shares of a plot's width and height, from its lower left corner.
pub type Spot = [f32; 2];

/// The colours of a lesson's picture.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Paint {
    Cases,
    Controls,
    /// For something that is neither group.
    Third,
    Text,
    Muted,
}

/// The line styles of a lesson's picture.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Stroke {
    Bold,
    Dashed,
    Thin,
    /// So faint that many together show a spread.
    Trace,
}

/// Where a label lies from its point.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Side {
    Above,
    Left,
    Right,
}

/// One dot of a lesson's picture.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Dot {
    pub at: Spot,
    /// In percent of the plot's size.
    pub radius: f32,
    pub opacity: f32,
}

/// What a lesson's picture is made of.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub enum Shape {
    Dots(Vec<Dot>),
    /// Hollow dots.
    Rings(Vec<Dot>),
    Line(Stroke, Vec<Spot>),
    /// A pale fill inside this outline.
    Area(Vec<Spot>),
    Label(Spot, Side, String),
}

/// A shape with its colour and name.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Painted {
    pub paint: Paint,
    pub shape: Shape,
    /// For the key. Most shapes have none.
    pub name: String,
}

/// One axis.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Ruler {
    pub title: String,
    /// Each one's share of the way along, and its label.
    pub ticks: Vec<(f32, String)>,
    range: [f64; 2],
    is_logarithmic: bool,
}

impl Ruler {
    /// With no ticks, for a direction whose numbers would say nothing.
    pub fn bare(title: &str, range: [f64; 2]) -> Self {
        Self { title: title.into(), ticks: Vec::new(), range, is_logarithmic: false }
    }

    /// With a tick at each multiple of `step`, which has one significant digit.
    pub fn linear(title: &str, range: [f64; 2], step: f64) -> Self {
        let (mut ruler, place) = (Self::bare(title, range), step.log10().floor() as i32);
        for multiple in (range[0] / step - 1e-9).ceil() as i32..=(range[1] / step + 1e-9).floor() as i32 {
            let value = f64::from(multiple) * step;
            ruler.ticks.push((ruler.share(value), to_place(value, place)));
        }
        ruler
    }

    pub fn logarithmic(title: &str, range: [f64; 2], ticks: &[f64]) -> Self {
        let mut ruler = Self { is_logarithmic: true, ..Self::bare(title, range) };
        ruler.ticks = ticks.iter().map(|&value| (ruler.share(value), exact(value))).collect();
        ruler
    }

    /// The values at its two ends.
    pub fn range(&self) -> [f64; 2] {
        self.range
    }

    fn share(&self, value: f64) -> f32 {
        let [low, high] = self.range;
        let share = if self.is_logarithmic {
            (value / low).ln() / (high / low).ln()
        } else {
            (value - low) / (high - low)
        };
        share as f32
    }
}

/// Lets a dial be dragged in the plot itself: it takes the value of the stop nearest to the pointer.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct DragHandle {
    pub dial: Dial,
    pub stops: Vec<(Spot, f64)>,
}

impl DragHandle {
    /// `size` is the plot's, so that distances are as the eye sees them.
    pub fn value_near(&self, pointer: Spot, size: [f32; 2]) -> Option<f64> {
        let distance = |at: Spot| ((at[0] - pointer[0]) * size[0]).hypot((at[1] - pointer[1]) * size[1]);
        self.stops.iter().min_by(|a, b| distance(a.0).total_cmp(&distance(b.0))).map(|&(_, value)| value)
    }
}

/// Shapes between two axes. Its methods take points in the axes' own units.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Plot {
    pub x: Ruler,
    pub y: Ruler,
    /// What it shows, for a screen reader.
    pub description: String,
    /// From back to front.
    pub shapes: Vec<Painted>,
    pub grip: Option<DragHandle>,
}

impl Plot {
    /// An empty plot. The description is for screen readers.
    pub fn new(x: Ruler, y: Ruler, description: &str) -> Self {
        Self { x, y, description: description.into(), shapes: Vec::new(), grip: None }
    }

    fn spot(&self, [x, y]: [f64; 2]) -> Spot {
        [self.x.share(x), self.y.share(y)]
    }

    fn spots(&self, points: &[[f64; 2]]) -> Vec<Spot> {
        points.iter().map(|&point| self.spot(point)).collect()
    }

    /// A dot at a point given in the rulers' units.
    pub fn dot(&self, at: [f64; 2], radius: f64, opacity: f64) -> Dot {
        Dot { at: self.spot(at), radius: radius as f32, opacity: opacity as f32 }
    }

    /// Adds a shape over the others.
    pub fn add(&mut self, paint: Paint, shape: Shape) -> &mut Self {
        self.shapes.push(Painted { paint, shape, name: String::new() });
        self
    }

    /// Lists the latest shape in the key.
    pub fn named(&mut self, name: &str) {
        if let Some(latest) = self.shapes.last_mut() {
            latest.name = name.into();
        }
    }

    /// Adds a line through points given in the rulers' units.
    pub fn line(&mut self, paint: Paint, stroke: Stroke, points: &[[f64; 2]]) -> &mut Self {
        self.add(paint, Shape::Line(stroke, self.spots(points)))
    }

    /// A line from the bottom to the top.
    pub fn upright(&mut self, paint: Paint, stroke: Stroke, x: f64) -> &mut Self {
        self.line(paint, stroke, &self.y.range.map(|y| [x, y]))
    }

    /// Adds a filled shape, with its outline in the rulers' units.
    pub fn area(&mut self, paint: Paint, outline: &[[f64; 2]]) -> &mut Self {
        self.add(paint, Shape::Area(self.spots(outline)))
    }

    /// The area between a curve and the bottom.
    pub fn under(&mut self, paint: Paint, curve: &[[f64; 2]]) -> &mut Self {
        let feet = curve.last().into_iter().chain(curve.first()).map(|&[x, _]| [x, self.y.range[0]]);
        let outline: Vec<[f64; 2]> = curve.iter().copied().chain(feet).collect();
        self.area(paint, &outline)
    }

    /// A large dot, for the one point that a sentence is about.
    pub fn marker(&mut self, paint: Paint, at: [f64; 2]) -> &mut Self {
        self.add(paint, Shape::Dots(vec![self.dot(at, 1.2, 1.0)]))
    }

    /// Writes text beside a point, which is first brought inside the plot.
    pub fn label(&mut self, paint: Paint, at: [f64; 2], side: Side, text: &str) {
        let inside = self.spot(at).map(|share| share.clamp(0.0, 1.0));
        self.add(paint, Shape::Label(inside, side, text.into()));
    }

    /// Lets the user drag in the plot to set a dial. Each stop is a point, and the dial's value there.
    pub fn grip(&mut self, dial: Dial, stops: &[([f64; 2], f64)]) {
        let stops = stops.iter().map(|&(at, value)| (self.spot(at), value)).collect();
        self.grip = Some(DragHandle { dial, stops });
    }
}
