//! A whole card as one figure for a document: its title, legend, charts and caption.

use super::axes::ROW_LABEL_SHARE;
use super::greyscale::{group_keys, mark_lines};
use super::layout::FigureLayout;
use super::pen::{Align, Area, BOLD, Pen, Surface};
use super::theme::Theme;
use super::wrapping::{whole_lines, wrap};
use super::{draw, marks};
use crate::report::subscript::plain;
use crate::report::{AxisRow, Card, Chart, Ink, Key, Mark, Point};

const MARGIN: f64 = 8.0;
const LINE: f64 = 16.0;
const KEY_LINE: f64 = 18.0;
const SAMPLE: f64 = 30.0;
const ROW_HEIGHT: f64 = 26.0;
const MOST_LABEL_LINES: usize = 4;
const NARROWEST_CHART: f64 = 220.0;
const LARGEST_SQUARE: f64 = 380.0;

struct Label {
    text: String,
    at: Point,
    align: Align,
    ink: Ink,
}

/// A card's charts, keys and words, placed on one page.
pub struct PrintedFigure<'a> {
    theme: Theme,
    labels: Vec<Label>,
    keys: Vec<(Key, Point)>,
    charts: Vec<(&'a Chart, Area)>,
    /// In pixels. The height grows as parts are added.
    pub size: [f64; 2],
}

/// What a figure must say for itself, as one paragraph.
pub fn caption(card: &Card) -> String {
    plain(&[&card.notes[..], &card.footnotes].concat().join(" "))
}

/// Keys to the groups' dots that nothing on the card names. On the page, the cards around it do.
fn unnamed_dots(card: &Card) -> Vec<Key> {
    let mut keys: Vec<Key> = Vec::new();
    for chart in card.charts.iter().filter(|chart| chart.title.is_empty()) {
        for dots in chart
            .layers
            .iter()
            .filter(|layer| matches!((layer.ink, &layer.mark), (Ink::Group(_), Mark::Dots(_))))
        {
            let is_labelled =
                chart.layers.iter().any(|layer| layer.ink == dots.ink && !layer.label.is_empty());
            if !is_labelled && !card.legend.iter().chain(&keys).any(|key| key.ink == dots.ink) {
                keys.push(Key::patch(&dots.name, dots.ink));
            }
        }
    }
    keys
}

fn columns(charts: &[Chart], width: f64) -> usize {
    let has_rows = charts.iter().any(|chart| !chart.y.rows.is_empty());
    let wanted = match charts.len() {
        _ if has_rows => 1,
        0 | 1 => 1,
        2 | 4 => 2,
        _ => 3,
    };
    wanted.min((width / NARROWEST_CHART) as usize).max(1)
}

fn chart_height(chart: &Chart, width: f64, theme: Theme) -> f64 {
    if chart.y.rows.is_empty() {
        return if chart.square { width.min(LARGEST_SQUARE) } else { 160.0 + width / 3.0 };
    }
    // Rows grow until their labels can wrap, and need not be cut.
    let lines = |row: &AxisRow| wrap(theme, &row.label, ROW_LABEL_SHARE * width, MOST_LABEL_LINES).len();
    let most_lines = chart.y.rows.iter().map(lines).max().unwrap_or(1);
    let row_height = ROW_HEIGHT.max(LINE * most_lines as f64);
    row_height * chart.y.rows.len() as f64 + 2.0 * ROW_HEIGHT
}

impl<'a> PrintedFigure<'a> {
    /// Lays out the card's words, legend and charts. The height follows from the layout's width.
    pub fn new(card: &'a Card, layout: FigureLayout) -> Self {
        let (labels, keys, charts) = Default::default();
        let mut figure = Self { theme: layout.theme(), labels, keys, charts, size: [layout.width(), MARGIN] };
        if layout.with_title {
            figure.add_paragraph(&card.title, Align::Heading, Ink::Text);
        }
        let markers = if layout.greyscale { group_keys(card) } else { Vec::new() };
        figure.add_legend(&[markers, unnamed_dots(card), card.legend.clone()].concat());
        let columns = columns(&card.charts, layout.width());
        card.charts.chunks(columns).for_each(|charts| figure.add_charts(charts, columns));
        if layout.with_caption {
            figure.add_paragraph(&caption(card), Align::Left, Ink::Muted);
        }
        figure.size[1] = figure.size[1].ceil();
        figure
    }

    /// Returns where the text ends.
    fn add_text(&mut self, text: &str, [x, mut y]: Point, width: f64, align: Align, ink: Ink) -> f64 {
        let width = if align == Align::Heading { width / BOLD } else { width };
        for paragraph in plain(text).lines() {
            for text in whole_lines(self.theme, paragraph, width) {
                self.labels.push(Label { text, at: [x, y + LINE / 2.0], align, ink });
                y += LINE;
            }
        }
        y
    }

    fn add_paragraph(&mut self, text: &str, align: Align, ink: Ink) {
        if !text.is_empty() {
            let [width, top] = self.size;
            self.size[1] = self.add_text(text, [MARGIN, top], width - 2.0 * MARGIN, align, ink) + MARGIN;
        }
    }

    fn add_legend(&mut self, legend: &[Key]) {
        let [width, mut top] = self.size;
        let (mut left, mut bottom) = (MARGIN, top);
        for key in legend.iter().filter(|key| key.switch.as_ref().is_none_or(|(on, _)| *on)) {
            let needed = SAMPLE + self.theme.width(&key.label);
            if left > MARGIN && left + needed > width - MARGIN {
                (left, top) = (MARGIN, bottom + KEY_LINE - LINE);
            }
            self.keys.push((key.clone(), [left, top + LINE / 2.0]));
            let room = width - 2.0 * MARGIN - SAMPLE;
            bottom = self.add_text(&key.label, [left + SAMPLE, top], room, Align::Left, Ink::Text);
            left += needed + MARGIN;
        }
        if !self.keys.is_empty() {
            self.size[1] = bottom + MARGIN;
        }
    }

    /// One row of charts, with their titles above and their own captions below.
    fn add_charts(&mut self, charts: &'a [Chart], columns: usize) {
        let [whole_width, start] = self.size;
        let pitch = (whole_width - MARGIN) / columns as f64;
        let width = pitch - MARGIN;
        let left = |column: usize| MARGIN + pitch * column as f64;
        // The vertical axis pushes the plot to the right of its cell's middle.
        let (centre, room) = (|column: usize| left(column) + width / 2.0 + LINE, width - 2.0 * LINE);

        let mut top = start;
        for (column, chart) in charts.iter().enumerate() {
            top =
                top.max(self.add_text(&chart.title, [centre(column), start], room, Align::Centre, Ink::Text));
        }
        for (column, chart) in charts.iter().enumerate() {
            let area = Area::new([left(column), top], [width, chart_height(chart, width, self.theme)]);
            self.charts.push((chart, area));
            let end =
                self.add_text(&chart.caption, [centre(column), area.bottom], room, Align::Centre, Ink::Muted);
            self.size[1] = self.size[1].max(end + MARGIN);
        }
    }

    /// The pen must have the layout's theme.
    pub fn draw<S: Surface>(&self, pen: &mut Pen<S>) {
        // Past the edges, since an image has a whole number of dots and may be a little larger.
        pen.rectangle(Area::new([0.0; 2], self.size.map(|side| side + MARGIN)), self.theme.background(), 1.0);
        for &(ref key, [x, y]) in &self.keys {
            match key.dash {
                Some(dash) => marks::line(pen, vec![[x, y], [x + SAMPLE - 6.0, y]], key.ink, dash, 1.0),
                None => pen.marker([x + SAMPLE - 11.0, y], 4.5, key.ink),
            }
        }
        for &(chart, area) in &self.charts {
            draw(pen, chart, area);
            if self.theme.grey {
                mark_lines(pen, chart, area);
            }
        }
        for Label { text, at, align, ink } in &self.labels {
            pen.text(text, *at, *align, *ink);
        }
    }
}
