//! A whole card as one figure for a document: its title, legend, charts and caption.

use super::axes::Frame;
use super::layout::Layout;
use super::pen::{Align, Area, Pen, Surface};
use super::theme::Theme;
use super::{draw, marks};
use crate::report::subscript::plain;
use crate::report::{Card, Chart, Ink, Key, Mark, Point};

const MARGIN: f64 = 8.0;
const LINE: f64 = 16.0;
const KEY_LINE: f64 = 18.0;
const SAMPLE: f64 = 30.0;
const ROW_HEIGHT: f64 = 26.0;
const NARROWEST_CHART: f64 = 220.0;
const LARGEST_SQUARE: f64 = 380.0;
/// Bold letters are about this much wider.
const BOLD: f64 = 1.08;
const MARKERS_ON_A_LINE: usize = 4;
const STALE: &str = "Stale: the settings have changed since this was run.";

struct Label {
    text: String,
    at: Point,
    align: Align,
    ink: Ink,
}

pub struct Plate<'a> {
    theme: Theme,
    labels: Vec<Label>,
    keys: Vec<(&'a Key, Point)>,
    charts: Vec<(&'a Chart, Area)>,
    /// In pixels. The height grows as parts are added.
    pub size: [f64; 2],
}

/// What a figure must say for itself, as one paragraph.
pub fn caption(card: &Card) -> String {
    plain(&[&card.notes[..], &card.footnotes].concat().join(" "))
}

/// Breaks between words, and within one that is longer than a line. Unlike an axis, a plate has room for it all.
fn whole_lines(text: &str, width: f64, theme: Theme) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split_whitespace() {
        if let Some(line) = lines.last_mut().filter(|line| theme.width(&format!("{line} {word}")) <= width) {
            *line += &format!(" {word}");
            continue;
        }
        let mut line = String::new();
        for letter in word.chars() {
            if !line.is_empty() && theme.width(&format!("{line}{letter}")) > width {
                lines.push(std::mem::take(&mut line));
            }
            line.push(letter);
        }
        lines.push(line);
    }
    lines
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

fn chart_height(chart: &Chart, width: f64) -> f64 {
    match chart.y.rows.len() {
        0 if chart.square => width.min(LARGEST_SQUARE),
        0 => 160.0 + width / 3.0,
        rows => ROW_HEIGHT * (rows as f64 + 2.0),
    }
}

impl<'a> Plate<'a> {
    pub fn new(card: &'a Card, layout: Layout) -> Self {
        let (labels, keys, charts) = Default::default();
        let mut plate = Self { theme: layout.theme(), labels, keys, charts, size: [layout.width(), MARGIN] };
        if layout.with_title {
            plate.add_paragraph(&card.title, Align::Heading, Ink::Text);
        }
        if card.stale {
            plate.add_paragraph(STALE, Align::Heading, Ink::Text);
        }
        plate.add_legend(&card.legend);
        let columns = columns(&card.charts, layout.width());
        card.charts.chunks(columns).for_each(|charts| plate.add_charts(charts, columns));
        if layout.with_caption {
            plate.add_paragraph(&caption(card), Align::Left, Ink::Muted);
        }
        plate.size[1] = plate.size[1].ceil();
        plate
    }

    /// Returns where the text ends.
    fn add_text(&mut self, text: &str, [x, mut y]: Point, width: f64, align: Align, ink: Ink) -> f64 {
        let width = if align == Align::Heading { width / BOLD } else { width };
        for paragraph in plain(text).lines() {
            for text in whole_lines(paragraph, width, self.theme) {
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

    fn add_legend(&mut self, legend: &'a [Key]) {
        let [width, mut top] = self.size;
        let (mut left, mut bottom) = (MARGIN, top);
        for key in legend.iter().filter(|key| key.switch.as_ref().is_none_or(|(on, _)| *on)) {
            let needed = SAMPLE + self.theme.width(&key.label);
            if left > MARGIN && left + needed > width - MARGIN {
                (left, top) = (MARGIN, bottom + KEY_LINE - LINE);
            }
            self.keys.push((key, [left, top + LINE / 2.0]));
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
            let area = Area::new([left(column), top], [width, chart_height(chart, width)]);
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
        for &(key, [x, y]) in &self.keys {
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

/// Dashes already tell the estimators apart, so where groups share a chart, each line gets its group's markers.
fn mark_lines<S: Surface>(pen: &mut Pen<S>, chart: &Chart, area: Area) {
    let mut lines = Vec::new();
    for layer in chart.layers.iter().filter(|layer| !layer.name.is_empty()) {
        if let (Ink::Group(group), Mark::Line { points, .. }) = (layer.ink, &layer.mark) {
            lines.push((group, points));
        }
    }
    let mut groups = Vec::from_iter(lines.iter().map(|&(group, _)| group));
    groups.sort_unstable();
    groups.dedup();
    if groups.len() < 2 {
        return;
    }
    let frame = Frame::new(chart, area, pen.theme);
    for (group, points) in lines {
        // The groups take turns, so that lines which run together do not hide each other's markers.
        let turn = (groups.partition_point(|&other| other < group) as f64 + 0.5) / groups.len() as f64;
        for step in 0..MARKERS_ON_A_LINE {
            let share = (step as f64 + turn) / MARKERS_ON_A_LINE as f64;
            let next = points.iter().find(|point| chart.x.share(point[0]) >= share);
            if let Some(&point) = next.filter(|&&point| chart.holds(point)) {
                pen.disc(frame.place(point), 5.5, pen.theme.background());
                pen.marker(frame.place(point), 3.8, Ink::Group(group));
            }
        }
    }
}
