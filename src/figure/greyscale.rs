//! What a figure without colour adds, so that its groups can still be told apart.

use super::axes::Frame;
use super::pen::{Area, Pen, Surface};
use crate::report::{Card, Chart, Ink, Key, Layer, Mark, Point};

const MARKERS_ON_A_LINE: usize = 4;

/// The named lines, each with its group's turn, from 0 to 1. Empty unless several groups share the chart.
fn shared_lines(chart: &Chart) -> Vec<(&Layer, f64)> {
    let is_groups_line = |layer: &&Layer| {
        !layer.name.is_empty() && matches!((layer.ink, &layer.mark), (Ink::Group(_), Mark::Line { .. }))
    };
    let lines = Vec::from_iter(chart.layers.iter().filter(is_groups_line));
    let mut inks = Vec::new();
    for line in &lines {
        if !inks.contains(&line.ink) {
            inks.push(line.ink);
        }
    }
    let place_of = |line: &Layer| {
        let rank = inks.iter().take_while(|&&ink| ink != line.ink).count();
        (rank as f64 + 0.5) / inks.len() as f64
    };
    lines.iter().filter(|_| inks.len() > 1).map(|&line| (line, place_of(line))).collect()
}

/// Keys to the markers of the groups that only a line's label names.
pub fn group_keys(card: &Card) -> Vec<Key> {
    let mut keys: Vec<Key> = Vec::new();
    for (line, _) in card.charts.iter().flat_map(shared_lines) {
        let has_key = card.legend.iter().chain(&keys).any(|key| key.ink == line.ink);
        if !has_key && !line.label.is_empty() {
            keys.push(Key::patch(&line.label, line.ink));
        }
    }
    keys
}

/// Where the line is in view and firm. A marker on a faded stretch would lend it weight.
fn firm_points(chart: &Chart, line: &Layer) -> Vec<Point> {
    let Mark::Line { points, opacity, .. } = &line.mark else { return Vec::new() };
    let is_firm = |index: usize| opacity.get(index).is_none_or(|&firmness| firmness >= 1.0);
    (0..points.len())
        .filter(|&index| is_firm(index) && chart.holds(points[index]))
        .map(|index| points[index])
        .collect()
}

/// Dashes already tell the estimators apart, so where groups share a chart, each line gets its group's markers.
pub fn mark_lines<S: Surface>(pen: &mut Pen<S>, chart: &Chart, area: Area) {
    let frame = Frame::new(chart, area, pen.theme);
    for (line, place) in shared_lines(chart) {
        let points = firm_points(chart, line);
        let Some(([start, _], [end, _])) = points.first().zip(points.last()) else { continue };
        for step in 0..MARKERS_ON_A_LINE {
            // The groups take turns, so that lines which run together do not hide each other's markers.
            let x = start + (end - start) * (step as f64 + place) / MARKERS_ON_A_LINE as f64;
            if let Some(&point) = points.iter().find(|point| point[0] >= x) {
                pen.disc(frame.place(point), 5.5, pen.theme.background());
                pen.marker(frame.place(point), 3.8, line.ink);
            }
        }
    }
}
