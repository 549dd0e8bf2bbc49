//! Where a chart's plot sits, and the axes around it.

use super::pen::{Align, Area, Pen, Surface};
use super::theme::{Theme, heat};
use super::ticks::{Ticks, ticks};
use crate::report::{Axis, AxisRow, Chart, Ink, Mark, Point};

/// The most of a chart's width that the labels of its rows may take.
const ROW_LABEL_SHARE: f64 = 0.45;
/// The rows' notes are left out if they would leave the plot less of it than this.
const LEAST_PLOT_SHARE: f64 = 0.27;

pub struct Frame<'a> {
    chart: &'a Chart,
    outer: Area,
    pub plot: Area,
    x_ticks: Ticks,
    y_ticks: Ticks,
    row_notes: Ticks,
    /// For a heat map.
    colour_bar: Option<(Axis, Ticks)>,
}

fn widest(ticks: &Ticks, theme: Theme) -> f64 {
    ticks.iter().map(|(_, label)| theme.width(label)).fold(0.0, f64::max)
}

fn row_texts(axis: &Axis, text: impl Fn(&AxisRow) -> String) -> Ticks {
    axis.rows.iter().enumerate().map(|(index, row)| (axis.row_at(index), text(row))).collect()
}

impl<'a> Frame<'a> {
    pub fn new(chart: &'a Chart, outer: Area, theme: Theme) -> Self {
        let font = theme.font();
        let top = outer.top + 0.6 * font;
        let bottom = (outer.bottom - 3.1 * font).max(top + 1.0);
        let (y_ticks, title_room) = if chart.y.rows.is_empty() {
            (ticks(&chart.y, (((bottom - top) / (2.4 * font)) as usize).clamp(3, 7)), 2.1 * font)
        } else {
            (row_texts(&chart.y, |row| theme.fit(&row.label, ROW_LABEL_SHARE * outer.width())), 0.8 * font)
        };
        let left = outer.left + title_room + widest(&y_ticks, theme);
        let mut row_notes = row_texts(&chart.y, |row| row.note.clone());
        if outer.right - left - widest(&row_notes, theme) < LEAST_PLOT_SHARE * outer.width() {
            row_notes.clear();
        }
        let colour_bar = chart.layers.iter().find_map(|layer| match layer.mark {
            Mark::Heat { range, .. } => {
                Some(Axis::tight(&layer.name, range)).map(|axis| (axis.clone(), ticks(&axis, 5)))
            }
            _ => None,
        });
        let margin = colour_bar
            .as_ref()
            .map_or(0.8 * font + widest(&row_notes, theme), |(_, ticks)| 3.8 * font + widest(ticks, theme));
        let plot = Area { left, top, right: (outer.right - margin).max(left + 1.0), bottom };
        let room = |ticks: &Ticks| ticks.len() as f64 * (widest(ticks, theme) + 1.2 * font) <= plot.width();
        let x_ticks =
            (3..=8).rev().map(|most| ticks(&chart.x, most)).find(room).unwrap_or_else(|| ticks(&chart.x, 2));
        Self { chart, outer, plot, x_ticks, y_ticks, row_notes, colour_bar }
    }

    /// The plot with the margin that its marks can reach. No label comes this close.
    pub fn interior(&self, theme: Theme) -> Area {
        self.plot.grown(0.36 * theme.font())
    }

    /// Data to pixels.
    pub fn place(&self, [x, y]: Point) -> Point {
        // Far beyond the plot only the direction matters, and the arithmetic must stay finite.
        let [x, y] = [self.chart.x.share(x), self.chart.y.share(y)].map(|share| share.clamp(-1e9, 1e9));
        [self.plot.left + x * self.plot.width(), self.plot.bottom - y * self.plot.height()]
    }

    /// The x of the data under a pixel.
    pub fn x_at(&self, pixel: f64) -> f64 {
        let (share, [low, high]) =
            (((pixel - self.plot.left) / self.plot.width()).clamp(0.0, 1.0), self.chart.x.range);
        if self.chart.x.log { low * (high / low).powf(share) } else { low + share * (high - low) }
    }
}

pub fn rules<S: Surface>(pen: &mut Pen<S>, chart: &Chart, frame: &Frame) {
    let (plot, muted) = (frame.plot, pen.theme.colour(Ink::Muted));
    for (value, _) in &frame.y_ticks {
        let [_, y] = frame.place([chart.x.range[0], *value]);
        pen.path(&[[plot.left, y], [plot.right, y]], muted, 0.14, 1.0);
    }
    for (value, _) in &frame.x_ticks {
        let [x, _] = frame.place([*value, chart.y.range[0]]);
        pen.path(&[[x, plot.bottom], [x, plot.bottom + 0.3 * pen.theme.font()]], muted, 0.7, 1.0);
    }
    pen.path(&[[plot.left, plot.bottom], [plot.right, plot.bottom]], muted, 0.7, 1.0);
}

/// Everything outside the frame's interior.
pub fn labels<S: Surface>(pen: &mut Pen<S>, chart: &Chart, frame: &Frame) {
    let (theme, Frame { plot, outer, .. }) = (pen.theme, frame);
    let font = theme.font();
    for (value, label) in &frame.y_ticks {
        let [_, y] = frame.place([chart.x.range[0], *value]);
        let ink = if chart.y.rows.is_empty() { Ink::Muted } else { Ink::Text };
        pen.text(label, [plot.left - 0.45 * font, y], Align::Right, ink);
    }
    for (value, note) in &frame.row_notes {
        let [_, y] = frame.place([chart.x.range[0], *value]);
        pen.text(note, [outer.right - 0.1 * font, y], Align::Right, Ink::Text);
    }
    let mut free_from = outer.left;
    for (value, label) in &frame.x_ticks {
        let ([x, _], half) = (frame.place([*value, chart.y.range[0]]), theme.width(label) / 2.0);
        let centre = x.min(outer.right - half);
        if centre - half >= free_from {
            pen.text(label, [centre, plot.bottom + 1.05 * font], Align::Centre, Ink::Muted);
            free_from = centre + half + 0.3 * font;
        }
    }
    let (centre, middle) = (plot.left.midpoint(plot.right), plot.top.midpoint(plot.bottom));
    pen.text(
        &theme.fit(&chart.x.title, 2.0 * (outer.right - centre)),
        [centre, outer.bottom - 0.7 * font],
        Align::Centre,
        Ink::Text,
    );
    let upright = |pen: &mut Pen<S>, title: &str, x: f64| {
        let title = theme.fit(title, outer.height());
        pen.text(&title, [x, middle.max(outer.top + theme.width(&title) / 2.0)], Align::Up, Ink::Text);
    };
    if chart.y.rows.is_empty() {
        upright(pen, &chart.y.title, outer.left + 0.8 * font);
    }
    if let Some((axis, ticks)) = &frame.colour_bar {
        const SHADES: usize = 48;
        let (left, step) = (plot.right + 0.7 * font, plot.height() / SHADES as f64);
        for shade in 0..SHADES {
            let area = Area::new([left, plot.top + step * shade as f64], [0.9 * font, step + 0.5]);
            pen.rectangle(area, heat(1.0 - (shade as f64 + 0.5) / SHADES as f64), 1.0);
        }
        for (value, label) in ticks {
            pen.text(
                label,
                [left + 1.2 * font, plot.bottom - axis.share(*value) * plot.height()],
                Align::Left,
                Ink::Muted,
            );
        }
        upright(pen, &axis.title, outer.right - 0.8 * font);
    }
}
