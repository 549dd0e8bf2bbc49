//! A whole card as one figure for a document: its title, legend and charts.

use super::pen::{Align, Area, Pen, Surface};
use super::theme::Theme;
use super::{draw, marks};
use crate::report::subscript::plain;
use crate::report::{Card, Ink, Key, Point};

const WIDTH: f64 = 760.0;
const MARGIN: f64 = 12.0;
const LINE: f64 = 20.0;
const SMALL_LINE: f64 = 16.0;
const SAMPLE: f64 = 30.0;

pub struct Plate<'a> {
    card: &'a Card,
    keys: Vec<(&'a Key, Point)>,
    charts: Vec<Area>,
    footnotes: Vec<String>,
    pub size: [f64; 2],
}

fn wrap(text: &str) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split_whitespace() {
        match lines
            .last_mut()
            .filter(|line| Theme::PRINT.width(&format!("{line} {word}")) < WIDTH - 2.0 * MARGIN)
        {
            Some(line) => *line += &format!(" {word}"),
            None => lines.push(word.into()),
        }
    }
    lines
}

impl<'a> Plate<'a> {
    pub fn new(card: &'a Card) -> Self {
        let (mut x, mut y) = (f64::INFINITY, MARGIN + LINE / 2.0);
        let mut keys = Vec::new();
        for key in card.legend.iter().filter(|key| key.switch.as_ref().is_none_or(|(on, _)| *on)) {
            let width = SAMPLE + Theme::PRINT.width(&key.label) + LINE;
            if x + width > WIDTH {
                (x, y) = (MARGIN, y + LINE);
            }
            keys.push((key, [x, y]));
            x += width;
        }
        let rows = card.charts.iter().map(|chart| chart.y.rows.len()).max().unwrap_or(0);
        let columns = match card.charts.len() {
            0 | 1 => 1,
            _ if rows > 0 => 1,
            2 | 4 => 2,
            _ => 3,
        };
        let height =
            if rows > 0 { 1.3 * LINE * (rows as f64 + 2.0) } else { [400.0, 300.0, 230.0][columns - 1] };
        let cell = [(WIDTH - MARGIN) / columns as f64, height];
        let heading = if card.charts.iter().any(|chart| !chart.title.is_empty()) { LINE } else { 0.0 };
        let caption =
            LINE * card.charts.iter().map(|chart| chart.caption.lines().count()).max().unwrap_or(0) as f64;
        let (top, pitch) = (y + LINE, heading + cell[1] + caption + MARGIN);
        let area = |index: usize| {
            let corner = [
                MARGIN + cell[0] * (index % columns) as f64,
                top + pitch * (index / columns) as f64 + heading,
            ];
            Area::new(corner, [cell[0] - MARGIN, cell[1]])
        };
        let footnotes = wrap(&plain(&[&card.notes[..], &card.footnotes].concat().join(" ")));
        let size = [
            WIDTH,
            top + pitch * card.charts.len().div_ceil(columns) as f64 + SMALL_LINE * footnotes.len() as f64,
        ];
        Self { card, keys, charts: (0..card.charts.len()).map(area).collect(), footnotes, size }
    }

    pub fn draw<S: Surface>(&self, pen: &mut Pen<S>) {
        let theme = pen.theme;
        pen.rectangle(Area::new([0.0; 2], self.size), theme.background(), 1.0);
        let title = format!(
            "{}{}",
            self.card.title,
            if self.card.stale { " (stale: the settings have changed)" } else { "" }
        );
        pen.text(&theme.fit(&title, 0.9 * WIDTH), [MARGIN, MARGIN + LINE / 2.0], Align::Heading, Ink::Text);
        for (line, text) in self.footnotes.iter().rev().enumerate() {
            pen.text(
                text,
                [MARGIN, self.size[1] - SMALL_LINE * (line as f64 + 0.8)],
                Align::Left,
                Ink::Muted,
            );
        }
        for &(key, [x, y]) in &self.keys {
            match key.dash {
                Some(dash) => marks::line(pen, vec![[x, y], [x + SAMPLE - 6.0, y]], key.ink, dash, 1.0),
                None => pen.rectangle(
                    Area::new([x + SAMPLE - 16.0, y - 5.0], [10.0; 2]),
                    theme.colour(key.ink),
                    1.0,
                ),
            }
            pen.text(&theme.fit(&key.label, WIDTH - x - SAMPLE), [x + SAMPLE, y], Align::Left, Ink::Text);
        }
        for (chart, &area) in self.card.charts.iter().zip(&self.charts) {
            draw(pen, chart, area);
            let centre = area.left.midpoint(area.right) + LINE;
            pen.text(
                &theme.fit(&chart.title, area.width() - 2.0 * LINE),
                [centre, area.top - LINE / 2.0],
                Align::Centre,
                Ink::Text,
            );
            for (line, text) in chart.caption.lines().enumerate() {
                pen.text(
                    &plain(text),
                    [centre, area.bottom + LINE * (line as f64 + 0.6)],
                    Align::Centre,
                    Ink::Muted,
                );
            }
        }
    }
}
