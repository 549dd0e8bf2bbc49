//! Labels inside the plot, for lines that all meet at their ends.

use super::axes::Frame;
use super::clip::stretches;
use super::labels::LEADING;
use super::pen::{Align, Area, Pen, Surface};
use super::theme::Theme;
use crate::report::{Chart, LabelPlace, Layer, Mark, Point};

/// In pixels, between the points that stand for a line. A label is taller, so no line can slip through one.
const SPACING: f64 = 5.0;
/// How many places along its line a label tries.
const ANCHORS: usize = 24;
/// Where a label can lie from a point of its line: across, and down.
const SIDES: [Point; 7] =
    [[0.0, -1.0], [-1.0, -1.0], [1.0, -1.0], [-1.0, 0.0], [1.0, 0.0], [1.0, 1.0], [-1.0, 1.0]];
/// In font sizes: between a label and its line, and the distance from other groups' lines that leaves no doubt.
const GAP: f64 = 0.3;
const CLEAR: f64 = 2.0;

/// Evenly spaced pixels along the part of a line that is in the plot. None for other marks.
fn trace(layer: &Layer, frame: &Frame) -> Vec<Point> {
    let Mark::Line { points, .. } = &layer.mark else { return Vec::new() };
    let placed = Vec::from_iter(points.iter().map(|&point| frame.place(point)));
    let (mut trace, mut ahead) = (Vec::new(), 0.0);
    for stretch in stretches(&placed, frame.plot) {
        for (from, to) in stretch.iter().zip(&stretch[1..]) {
            let length = (to[0] - from[0]).hypot(to[1] - from[1]);
            while ahead < length {
                trace.push([0, 1].map(|axis| from[axis] + (to[axis] - from[axis]) * ahead / length));
                ahead += SPACING;
            }
            ahead -= length;
        }
    }
    trace
}

/// Zero inside the area.
fn distance(area: Area, point: Point) -> f64 {
    let [x, y] = area.clamp(point);
    ((x - point[0]).powi(2) + (y - point[1]).powi(2)).sqrt()
}

fn overlap(a: Area, b: Area) -> bool {
    a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom
}

/// Each such label's line and room: off every line and other label, and where its own line is the nearest.
pub fn places<'a>(chart: &'a Chart, frame: &Frame, theme: Theme) -> Vec<(&'a Layer, Area)> {
    let is_beside = |layer: &Layer| layer.label_place == LabelPlace::Beside && !layer.label.is_empty();
    if !chart.layers.iter().any(is_beside) {
        return Vec::new();
    }
    let traces = Vec::from_iter(chart.layers.iter().map(|layer| (layer, trace(layer, frame))));
    let (font, plot, mut placed) = (theme.font(), frame.plot, Vec::<(&Layer, Area)>::new());
    for (layer, own) in traces.iter().filter(|(layer, own)| is_beside(layer) && !own.is_empty()) {
        let size = [theme.width(&layer.label), LEADING * font];
        // The worst fault comes first.
        let faults = |area: Area, off_middle: f64| {
            let (mut crossings, mut clearance) = (0.0, CLEAR * font);
            for (other, points) in &traces {
                let is_rival = other.ink != layer.ink && !other.name.is_empty();
                for away in points.iter().map(|&point| distance(area, point)) {
                    crossings += f64::from(away < GAP * font / 2.0);
                    clearance = if is_rival { clearance.min(away) } else { clearance };
                }
            }
            let covered = placed.iter().filter(|(_, taken)| overlap(area.grown(GAP * font), *taken)).count();
            [covered as f64, crossings, off_middle - clearance / font]
        };
        let mut candidates = Vec::new();
        for anchor in 0..ANCHORS {
            let share = (anchor as f64 + 0.5) / ANCHORS as f64;
            let at = own[(share * own.len() as f64) as usize];
            for side in SIDES {
                let [left, top] = [0, 1]
                    .map(|axis| at[axis] + side[axis] * (GAP * font + size[axis] / 2.0) - size[axis] / 2.0);
                let corner = [
                    left.min(plot.right - size[0]).max(plot.left),
                    top.min(plot.bottom - size[1]).max(plot.top),
                ];
                let area = Area::new(corner, size);
                candidates.push((faults(area, 4.0 * (share - 0.5).abs()), area));
            }
        }
        let best = candidates.into_iter().reduce(|best, next| if next.0 < best.0 { next } else { best });
        placed.extend(best.map(|(_, area)| (*layer, area)));
    }
    placed
}

pub fn labels<S: Surface>(pen: &mut Pen<S>, chart: &Chart, frame: &Frame) {
    for (layer, area) in places(chart, frame, pen.theme) {
        let centre = [area.left.midpoint(area.right), area.top.midpoint(area.bottom)];
        pen.text(&layer.label, centre, Align::Centre, layer.ink);
    }
}
