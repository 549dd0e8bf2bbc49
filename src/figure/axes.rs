//! Where a chart's plot sits, and the axes around it.

use super::labels::{LEADING, labelled_at_ends, line_ends, spread};
use super::pen::{Align, Area, Pen, Surface};
use super::theme::Theme;
use super::ticks::{Ticks, ticks};
use super::wrapping::{fits, whole_lines, wrap, wrap_apart};
use crate::report::{Axis, AxisRow, Chart, Ink, Mark, Point};

/// The most of a chart's width that the labels of its rows may take, and those at the ends of its lines.
pub const ROW_LABEL_SHARE: f64 = 0.52;
const END_LABEL_SHARE: f64 = 0.2;
/// In font sizes: enough for most single words.
const LEAST_END_WIDTH: f64 = 6.5;
const MOST_END_LINES: usize = 4;
/// The rows' notes lose their brackets, and then go, if they would leave the plot less of it than this.
const LEAST_PLOT_SHARE: f64 = 0.22;

/// A chart placed on a surface: its plot area, titles and ticks.
pub struct Frame<'a> {
    chart: &'a Chart,
    outer: Area,
    pub plot: Area,
    /// Each title's lines.
    x_title: Vec<String>,
    y_title: Vec<String>,
    x_ticks: Ticks,
    y_ticks: Ticks,
    /// For an axis that is a list: the lines of each row's label, and the rows' notes.
    row_labels: Vec<Vec<String>>,
    row_notes: Ticks,
    /// The width for labels at the ends of lines. Zero if there are none.
    end_room: f64,
    /// For a heat map: its scale, and the lines of that scale's title.
    colour_bar: Option<(Axis, Ticks, Vec<String>)>,
}

fn widest<'a>(texts: impl IntoIterator<Item = &'a String>, theme: Theme) -> f64 {
    texts.into_iter().map(|text| theme.width(text)).fold(0.0, f64::max)
}

fn widest_tick(ticks: &Ticks, theme: Theme) -> f64 {
    widest(ticks.iter().map(|(_, label)| label), theme)
}

/// How many lines of text each of these labels may take, beside a plot of this height.
fn lines_for_each(labels: usize, height: f64, theme: Theme) -> usize {
    ((height / (LEADING * theme.font())) as usize / labels.max(1)).min(MOST_END_LINES)
}

/// What the labels at the ends of lines need, and up to a third of the width if less would cut one.
fn end_room(chart: &Chart, outer: Area, height: f64, theme: Theme) -> f64 {
    let widest_end = outer.width() / 3.0;
    let usual = (END_LABEL_SHARE * outer.width()).max(LEAST_END_WIDTH * theme.font()).min(widest_end);
    let labels = || labelled_at_ends(chart).map(|layer| &layer.label);
    let most_lines = lines_for_each(labels().count(), height, theme);
    if !labels().all(|label| fits(theme, label, usual, most_lines)) {
        return widest_end;
    }
    // A little over, so that rounding cannot break the widest line again.
    widest(&Vec::from_iter(labels().flat_map(|label| whole_lines(theme, label, usual))), theme) * (1.0 + 1e-9)
}

impl<'a> Frame<'a> {
    /// Lays the chart out in `outer`. A square chart is centred across it and kept at its top.
    pub fn new(chart: &'a Chart, outer: Area, theme: Theme) -> Self {
        let filling = Self::filling(chart, outer, theme);
        if !chart.square {
            return filling;
        }
        let excess = filling.plot.width() - filling.plot.height();
        let (aside, below) = (excess.max(0.0) / 2.0, (-excess).max(0.0));
        let outer = Area {
            left: outer.left + aside,
            right: outer.right - aside,
            bottom: outer.bottom - below,
            ..outer
        };
        // Less room can mean other ticks and longer titles.
        let mut frame = Self::filling(chart, outer, theme);
        let side = frame.plot.width().min(frame.plot.height());
        frame.plot = Area::new([frame.plot.left, frame.plot.bottom - side], [side; 2]);
        frame
    }

    fn filling(chart: &'a Chart, outer: Area, theme: Theme) -> Self {
        let (font, rows) = (theme.font(), &chart.y.rows);
        let x_title = wrap(theme, &chart.x.title, outer.width() - font, 2);
        let y_title = wrap(theme, if rows.is_empty() { &chart.y.title } else { "" }, outer.height(), 2);
        let top = outer.top + 0.6 * font;
        let bottom = (outer.bottom - (1.95 + LEADING * x_title.len().max(1) as f64) * font).max(top + 1.0);

        let most_lines = ((bottom - top) / (rows.len().max(1) as f64 * LEADING * font)) as usize;
        let label_room = ROW_LABEL_SHARE * outer.width();
        let row_labels = wrap_apart(theme, rows.iter().map(|row| &row.label), label_room, most_lines.max(1));
        let y_ticks = match rows.len() {
            0 => ticks(&chart.y, (((bottom - top) / (2.4 * font)) as usize).clamp(3, 7)),
            count => (0..count).map(|row| (chart.y.row_at(row), String::new())).collect(),
        };
        let labels_width = widest_tick(&y_ticks, theme).max(widest(row_labels.iter().flatten(), theme));
        let left = outer.left + (0.8 + 1.4 * y_title.len() as f64) * font + labels_width;

        let note = |(index, row): (usize, &AxisRow)| (chart.y.row_at(index), row.note.clone());
        let mut row_notes: Ticks = rows.iter().enumerate().map(note).collect();
        let is_cramped =
            |notes: &Ticks| outer.right - left - widest_tick(notes, theme) < LEAST_PLOT_SHARE * outer.width();
        if is_cramped(&row_notes) {
            row_notes.iter_mut().for_each(|(_, note)| note.truncate(note.find(" (").unwrap_or(note.len())));
        }
        if is_cramped(&row_notes) {
            row_notes.clear();
        }
        let end_room = end_room(chart, outer, bottom - top, theme);
        let colour_bar = chart.layers.iter().find_map(|layer| match layer.mark {
            Mark::Heat { range, .. } => {
                let axis = Axis::tight(&layer.name, range);
                Some((axis.clone(), ticks(&axis, 5), wrap(theme, &axis.title, outer.height(), 2)))
            }
            _ => None,
        });
        let margin = match &colour_bar {
            Some((_, ticks, title)) => {
                (2.65 + LEADING * title.len() as f64) * font + widest_tick(ticks, theme)
            }
            None => 0.8 * font + widest_tick(&row_notes, theme) + end_room,
        };
        let plot = Area { left, top, right: (outer.right - margin).max(left + 1.0), bottom };
        let room =
            |ticks: &Ticks| ticks.len() as f64 * (widest_tick(ticks, theme) + 1.2 * font) <= plot.width();
        let x_ticks =
            (3..=8).rev().map(|most| ticks(&chart.x, most)).find(room).unwrap_or_else(|| ticks(&chart.x, 2));
        Self {
            chart,
            outer,
            plot,
            x_title,
            y_title,
            x_ticks,
            y_ticks,
            row_labels,
            row_notes,
            end_room,
            colour_bar,
        }
    }

    /// The plot with the margin that its marks and its lines' labels can reach. No other text comes this close.
    pub fn interior(&self, theme: Theme) -> Area {
        let marks = self.plot.grown(0.36 * theme.font());
        if self.end_room > 0.0 { Area { right: self.outer.right, ..marks } } else { marks }
    }

    /// Under the middle of the plot, or as near to that as keeps the whole title in view.
    pub(super) fn x_title_centre(&self, theme: Theme) -> f64 {
        let half = widest(&self.x_title, theme) / 2.0;
        self.plot.left.midpoint(self.plot.right).min(self.outer.right - half).max(self.outer.left + half)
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

/// Draws the faint lines and ticks that lie under the data.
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

/// Lines of text, centred vertically on `at`.
fn block<S: Surface>(pen: &mut Pen<S>, lines: &[String], [x, y]: Point, align: Align, ink: Ink) {
    for (index, line) in lines.iter().enumerate() {
        let offset = (index as f64 - (lines.len() - 1) as f64 / 2.0) * LEADING * pen.theme.font();
        pen.text(line, [x, y + offset], align, ink);
    }
}

/// The labels at the ends of lines, moved apart where the lines end close together.
pub fn end_labels<S: Surface>(pen: &mut Pen<S>, chart: &Chart, frame: &Frame) {
    let (theme, plot, ends) = (pen.theme, frame.plot, line_ends(chart));
    let line_height = LEADING * theme.font();
    let most_lines = lines_for_each(ends.len(), plot.height(), theme);
    if most_lines == 0 {
        return;
    }
    let texts = wrap_apart(theme, ends.iter().map(|(layer, _)| &layer.label), frame.end_room, most_lines);
    let heights = Vec::from_iter(texts.iter().map(|lines| (lines.len() as f64 + 0.1) * line_height));
    let wanted = Vec::from_iter(ends.iter().map(|&(_, end)| plot.clamp(frame.place(end))[1]));
    let centres = spread(&wanted, &heights, [plot.top, plot.bottom]);
    for (((layer, _), lines), centre) in ends.iter().zip(&texts).zip(centres) {
        block(pen, lines, [plot.right + 0.5 * theme.font(), centre], Align::Left, layer.ink);
    }
}

/// Everything outside the frame's interior.
pub fn labels<S: Surface>(pen: &mut Pen<S>, chart: &Chart, frame: &Frame) {
    let (theme, Frame { plot, outer, .. }) = (pen.theme, frame);
    let font = theme.font();
    for (value, label) in &frame.y_ticks {
        let [_, y] = frame.place([chart.x.range[0], *value]);
        pen.text(label, [plot.left - 0.45 * font, y], Align::Right, Ink::Muted);
    }
    for (row, lines) in frame.row_labels.iter().enumerate() {
        let [_, y] = frame.place([chart.x.range[0], chart.y.row_at(row)]);
        block(pen, lines, [plot.left - 0.45 * font, y], Align::Right, Ink::Text);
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
    let middle = plot.top.midpoint(plot.bottom);
    let below = outer.bottom - (0.12 + LEADING * frame.x_title.len() as f64 / 2.0) * font;
    block(pen, &frame.x_title, [frame.x_title_centre(theme), below], Align::Centre, Ink::Text);
    let upright = |pen: &mut Pen<S>, title: &str, x: f64| {
        pen.text(title, [x, middle.max(outer.top + theme.width(title) / 2.0)], Align::Up, Ink::Text);
    };
    for (index, line) in frame.y_title.iter().enumerate() {
        upright(pen, line, outer.left + (0.85 + LEADING * index as f64) * font);
    }
    if let Some((axis, ticks, title)) = &frame.colour_bar {
        const SHADES: usize = 48;
        let (left, step) = (plot.right + 0.7 * font, plot.height() / SHADES as f64);
        for shade in 0..SHADES {
            let area = Area::new([left, plot.top + step * shade as f64], [0.9 * font, step + 0.5]);
            pen.rectangle(area, theme.heat(1.0 - (shade as f64 + 0.5) / SHADES as f64), 1.0);
        }
        for (value, label) in ticks {
            pen.text(
                label,
                [left + 1.2 * font, plot.bottom - axis.share(*value) * plot.height()],
                Align::Left,
                Ink::Muted,
            );
        }
        for (index, line) in title.iter().rev().enumerate() {
            upright(pen, line, outer.right - (0.8 + LEADING * index as f64) * font);
        }
    }
}
