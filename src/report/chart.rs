//! A plot, in data coordinates.

use serde::{Deserialize, Serialize};

use super::pointing::KernelWindow;
use super::style::{Dash, Ink};
use super::table::{Cell, ResultTable};
use crate::results::row::RowValue;
use crate::settings::Field;
use crate::text;

/// x and y, in the data's units.
pub type Point = [f64; 2];

/// One line of a plot whose vertical axis is a list.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct AxisRow {
    pub label: String,
    /// Written on the far side of the plot, where there is room.
    pub note: String,
}

/// A chart's axis: of numbers, or of named rows.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Axis {
    pub title: String,
    pub range: [f64; 2],
    pub log: bool,
    /// From the top down. Empty for an axis of numbers.
    pub rows: Vec<AxisRow>,
    /// The variable whose values it shows, if its range comes from the subjects' own.
    pub measurement: Option<usize>,
}

impl Axis {
    /// Over exactly `range`, unless that is empty or not finite.
    pub fn tight(title: impl Into<String>, [low, high]: [f64; 2]) -> Self {
        let range = if !(high - low).is_finite() {
            [0.0, 1.0]
        } else if high - low > 1e-15 * high.abs() {
            [low, high]
        } else {
            let reach = if low == 0.0 { 1.0 } else { 0.1 * low.abs() };
            [low - reach, low + reach]
        };
        Self { title: title.into(), range, log: false, rows: Vec::new(), measurement: None }
    }

    /// An axis with a place for each named row, the first at the top.
    pub fn rows(title: impl Into<String>, rows: Vec<AxisRow>) -> Self {
        Self {
            title: title.into(),
            range: [-0.6, rows.len() as f64 - 0.4],
            log: false,
            rows,
            measurement: None,
        }
    }

    /// The value at which the `index`-th of the rows lies.
    pub fn row_at(&self, index: usize) -> f64 {
        (self.rows.len() - 1 - index) as f64
    }

    /// Over `range` and a margin.
    pub fn around(title: impl Into<String>, [low, high]: [f64; 2]) -> Self {
        Self::tight(title, [low - 0.04 * (high - low), high + 0.04 * (high - low)])
    }

    /// A logarithmic axis that just holds this range.
    pub fn log(title: impl Into<String>, range: [f64; 2]) -> Self {
        let [low, high] = Self::tight("", range.map(f64::ln)).range;
        Self {
            title: title.into(),
            range: [low.exp(), high.exp()],
            log: true,
            rows: Vec::new(),
            measurement: None,
        }
    }

    /// Says that it shows this variable's values.
    pub fn of(self, measurement: usize) -> Self {
        Self { measurement: Some(measurement), ..self }
    }

    /// Where `value` lies, from 0 at the low end to 1 at the high end.
    pub fn share(&self, value: f64) -> f64 {
        let [low, high] = self.range;
        if self.log { (value / low).ln() / (high / low).ln() } else { (value - low) / (high - low) }
    }

    /// A value as a tooltip gives it: a row's label, or a number to suit the axis.
    pub fn format(&self, value: f64) -> String {
        if let Some(row) = self.rows.iter().nth_back(value.round().max(0.0) as usize) {
            return row.label.clone();
        }
        let [low, high] = self.range;
        if self.log { text::significant(value, 3) } else { text::at_scale(value, (high - low) / 2.0) }
    }
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub enum Mark {
    /// `opacity` has one entry a point, or none for a firm line.
    Line {
        points: Vec<Point>,
        dash: Dash,
        opacity: Vec<f32>,
    },
    Dots(#[serde(with = "super::packed")] Vec<Point>),
    Markers(Vec<Point>),
    /// x, low and high.
    Band(Vec<[f64; 3]>),
    /// Left, right and height.
    Bars(Vec<[f64; 3]>),
    Segments(Vec<[Point; 2]>),
    /// Equal cells that fill the axes, x varying fastest. Colours span `range`.
    Heat {
        columns: usize,
        values: Vec<f64>,
        opacity: Vec<f32>,
        range: [f64; 2],
    },
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub enum LabelPlace {
    End,
    /// At an end where the lines all meet. The labels are stacked as the lines are before it.
    SharedEnd,
    /// Wherever there is room along it, for two lines that meet at their ends.
    Beside,
}

/// One mark of a chart, with its name and ink.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Layer {
    /// Empty for a guide, which has no values to read.
    pub name: String,
    pub ink: Ink,
    pub mark: Mark,
    /// Written on the plot, for a line.
    pub label: String,
    pub label_place: LabelPlace,
    /// For dots that are rows: each one's row in the study.
    #[serde(with = "super::packed")]
    pub rows: Vec<u32>,
    /// For dots: how much each stands out, from 0 to 1. Empty when all do alike.
    #[serde(with = "super::packed")]
    pub emphasis: Vec<f32>,
}

/// One place on a layer, and what there is to read besides x and y.
pub struct Reading {
    pub at: Point,
    pub interval: Option<[f64; 2]>,
    pub value: Option<f64>,
}

impl Layer {
    /// A layer with no label. The name is for tooltips, and a layer without one has none.
    pub fn new(name: impl Into<String>, ink: Ink, mark: Mark) -> Self {
        Self {
            name: name.into(),
            ink,
            mark,
            label: String::new(),
            label_place: LabelPlace::End,
            rows: Vec::new(),
            emphasis: Vec::new(),
        }
    }

    pub fn line(name: impl Into<String>, ink: Ink, dash: Dash, points: Vec<Point>) -> Self {
        Self::new(name, ink, Mark::Line { points, dash, opacity: Vec::new() })
    }

    pub fn curve(name: impl Into<String>, ink: Ink, dash: Dash, xs: &[f64], ys: &[f64]) -> Self {
        Self::line(name, ink, dash, xs.iter().zip(ys).map(|(&x, &y)| [x, y]).collect())
    }

    /// Gives a line an opacity at each of its points.
    pub fn faded(mut self, by: &[f32]) -> Self {
        if let Mark::Line { opacity, .. } = &mut self.mark {
            *opacity = by.to_vec();
        }
        self
    }

    /// Writes this text beside the layer, in place of a key.
    pub fn labelled(self, label: impl Into<String>) -> Self {
        Self { label: label.into(), ..self }
    }

    /// A faint straight line that the pointer passes over.
    pub fn guide(from: Point, to: Point) -> Self {
        Self::line("", Ink::Muted, Dash::Hairline, vec![from, to])
    }
}

/// One plot: two axes, and layers in the order that they are drawn.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Chart {
    /// Tells apart the charts of one card.
    pub title: String,
    pub caption: String,
    pub x: Axis,
    pub y: Axis,
    pub layers: Vec<Layer>,
    pub thinned: bool,
    /// A click enters its x here.
    pub pick: Option<Field>,
    pub square: bool,
    /// Whether dots beyond the axes go unmarked.
    pub crops: bool,
    /// What the axes show of a row, in a plot of rows.
    pub coordinates: Option<[RowValue; 2]>,
    pub kernels: Vec<KernelWindow>,
}

impl Chart {
    pub fn new(x: Axis, y: Axis) -> Self {
        Self {
            title: String::new(),
            caption: String::new(),
            x,
            y,
            layers: Vec::new(),
            thinned: false,
            pick: None,
            square: false,
            crops: false,
            coordinates: None,
            kernels: Vec::new(),
        }
    }

    /// Sets the title that tells this chart from the card's others.
    pub fn titled(self, title: impl Into<String>) -> Self {
        Self { title: title.into(), ..self }
    }

    /// Adds layers, over those that it has.
    pub fn with(mut self, layers: impl IntoIterator<Item = Layer>) -> Self {
        self.layers.extend(layers);
        self
    }

    /// Adds a guide across the chart at this height.
    pub fn level(self, y: f64) -> Self {
        let [from, to] = self.x.range.map(|x| [x, y]);
        self.with([Layer::guide(from, to)])
    }

    pub fn upright(self, name: &str, ink: Ink, dash: Dash, x: f64) -> Self {
        let ends = self.y.range.map(|y| [x, y]).to_vec();
        self.with([Layer::line(name, ink, dash, ends)])
    }

    /// The ranges of both axes.
    pub fn window(&self) -> [[f64; 2]; 2] {
        [self.x.range, self.y.range]
    }

    pub fn holds(&self, [x, y]: Point) -> bool {
        (0.0..=1.0).contains(&self.x.share(x)) && (0.0..=1.0).contains(&self.y.share(y))
    }

    /// Whether some dots lie beyond the axes, in a chart that does not crop them.
    pub fn has_dots_outside(&self) -> bool {
        !self.crops
            && self.layers.iter().any(
                |layer| matches!(&layer.mark, Mark::Dots(dots) if dots.iter().any(|&dot| !self.holds(dot))),
            )
    }

    /// The points of a layer that a user can read off. A layer with no name has none.
    pub fn readings(&self, layer: &Layer) -> Vec<Reading> {
        let plain = |at: Point| Reading { at, interval: None, value: None };
        match &layer.mark {
            _ if layer.name.is_empty() => Vec::new(),
            Mark::Line { points, .. } | Mark::Dots(points) | Mark::Markers(points) => {
                points.iter().copied().map(plain).collect()
            }
            Mark::Segments(segments) => segments.iter().map(|segment| plain(segment[0])).collect(),
            Mark::Bars(bars) => {
                bars.iter().map(|&[left, right, height]| plain([left.midpoint(right), height])).collect()
            }
            Mark::Band(band) => {
                let reading = |&[x, low, high]: &[f64; 3]| Reading {
                    interval: Some([low, high]),
                    ..plain([x, low.midpoint(high)])
                };
                band.iter().map(reading).collect()
            }
            Mark::Heat { columns, values, .. } => {
                let centre = |[low, high]: [f64; 2], cell: usize, cells: usize| {
                    low + (high - low) * (cell as f64 + 0.5) / cells as f64
                };
                let at = |cell| {
                    [
                        centre(self.x.range, cell % columns, *columns),
                        centre(self.y.range, cell / columns, values.len() / columns),
                    ]
                };
                values
                    .iter()
                    .enumerate()
                    .map(|(cell, &value)| Reading { value: Some(value), ..plain(at(cell)) })
                    .collect()
            }
        }
    }

    /// For those who cannot see the plot.
    pub fn description(&self) -> String {
        let axis = |axis: &Axis| {
            if !axis.rows.is_empty() {
                let rows =
                    axis.rows.iter().map(|row| format!("{} {}", row.label, row.note).trim_end().to_owned());
                return Vec::from_iter(rows).join("; ");
            }
            format!("{}, from {} to {}", axis.title, axis.format(axis.range[0]), axis.format(axis.range[1]))
        };
        let mut shown: Vec<String> = self
            .layers
            .iter()
            .filter(|layer| !layer.name.is_empty())
            .map(|layer| match &layer.mark {
                Mark::Line { points, .. } if points.len() > 2 => {
                    format!(
                        "{}, running from {} to {}",
                        layer.name,
                        self.y.format(points[0][1]),
                        self.y.format(points[points.len() - 1][1])
                    )
                }
                _ => layer.name.clone(),
            })
            .collect();
        shown.dedup();
        format!("Vertical: {}. Horizontal: {}. Shown: {}.", axis(&self.y), axis(&self.x), shown.join("; "))
    }

    /// Everything that is plotted.
    pub fn numbers(&self) -> ResultTable {
        let mut table = ResultTable::new(["Series", &self.x.title, &self.y.title, "Low", "High", "Value"])
            .titled(&self.title);
        for layer in &self.layers {
            for Reading { at: [x, y], interval, value } in self.readings(layer) {
                let vertical = |y: Option<f64>| match y {
                    Some(y) if self.y.rows.is_empty() => Cell::shown_as(y, self.y.format(y)),
                    Some(y) => self.y.format(y).into(),
                    None => Cell::default(),
                };
                table.row([
                    layer.name.as_str().into(),
                    Cell::shown_as(x, self.x.format(x)),
                    vertical(interval.is_none().then_some(y)),
                    vertical(interval.map(|ends| ends[0])),
                    vertical(interval.map(|ends| ends[1])),
                    value.map(|value| Cell::number(value, 5)).unwrap_or_default(),
                ]);
            }
        }
        table.without_empty_columns()
    }
}
