//! Dots, lines, bands, bars and heat.

use super::axes::Frame;
use super::clip::{dashes, stretches};
use super::pen::{Area, Pen, Spots, Surface};
use super::theme::mix;
use crate::report::{Chart, Dash, Ink, Layer, Mark, Point};

/// Dots of at least each emphasis, with the share of the usual radius and opacity that they get.
const EMPHASES: [(f32, f64, f64); 3] = [(0.0, 0.75, 0.22), (0.15, 0.95, 0.65), (0.6, 1.15, 1.5)];

/// All dots go down first and together, under the lines.
pub fn dots<S: Surface>(pen: &mut Pen<S>, chart: &Chart, frame: &Frame) {
    let layers = || {
        chart
            .layers
            .iter()
            .filter_map(|layer| if let Mark::Dots(dots) = &layer.mark { Some((layer, dots)) } else { None })
    };
    let crowd: usize = layers().map(|(_, dots)| dots.len()).sum();
    // From 0 for a handful of points to 1 for a plot full of them.
    let crowding = ((crowd as f64 * 1e5 / (frame.plot.width() * frame.plot.height())).max(1.0).log10() / 1.5
        - 1.3)
        .clamp(0.0, 1.0);
    let (radius, opacity) = (pen.theme.scale * (2.6 - 1.0 * crowding), 0.55 - 0.34 * crowding);
    let mut batches = Vec::new();
    for (layer, dots) in layers() {
        let spots = |size: f64, strength: f64| Spots {
            centres: Vec::new(),
            radius: size * radius,
            colour: pen.theme.colour(layer.ink),
            opacity: (strength * opacity).min(0.75),
            marker: pen.theme.marker(layer.ink),
        };
        let mut own = match layer.ink {
            _ if !layer.emphasis.is_empty() => {
                EMPHASES.map(|(_, size, strength)| spots(size, strength)).into()
            }
            // These are the ones to notice.
            Ink::Text => vec![spots(1.1, 3.0)],
            _ => vec![spots(1.0, 1.0)],
        };
        for (place, &dot) in dots.iter().enumerate().filter(|&(_, &dot)| chart.holds(dot)) {
            let emphasis = layer.emphasis.get(place).copied().unwrap_or(0.0);
            let batch = EMPHASES.iter().rposition(|&(least, ..)| emphasis >= least).unwrap_or(0);
            own[batch].centres.push(frame.place(dot));
        }
        batches.append(&mut own);
    }
    // A pale dot must not cover a dark one.
    batches.sort_by(|a, b| a.opacity.total_cmp(&b.opacity));
    if crowd > 0 {
        pen.surface.scatter(frame.plot.grown(1.15 * radius), &batches);
    }
}

/// Draws a line through points in pixels, broken into its dash's pattern.
pub fn line<S: Surface>(pen: &mut Pen<S>, points: Vec<Point>, ink: Ink, dash: Dash, opacity: f64) {
    let ((width, pattern), theme) = (dash.stroke(), pen.theme);
    for piece in dashes(points, pattern, theme.scale) {
        pen.path(&piece, theme.colour(ink), opacity, width * theme.scale);
    }
}

/// Of dots it draws only the arrows for those beyond the axes, and none if the chart `crops`.
pub fn draw<S: Surface>(pen: &mut Pen<S>, layer: &Layer, crops: bool, frame: &Frame) {
    let (colour, plot, scale) = (pen.theme.colour(layer.ink), frame.plot, pen.theme.scale);
    let pinned = |point: Point| plot.clamp(frame.place(point));
    match &layer.mark {
        Mark::Line { points, dash, opacity } => {
            let placed: Vec<Point> = points.iter().map(|&point| frame.place(point)).collect();
            let firmness =
                |start: usize| opacity.get(start..=start + 1).map_or(1.0, |ends| ends[0].min(ends[1]));
            let starts: Vec<usize> = (0..points.len().saturating_sub(1)).collect();
            for run in starts.chunk_by(|&a, &b| firmness(a) == firmness(b)) {
                for stretch in stretches(&placed[run[0]..=run[0] + run.len()], plot) {
                    line(pen, stretch, layer.ink, *dash, firmness(run[0]).into());
                }
            }
        }
        Mark::Dots(_) if crops => {}
        Mark::Dots(dots) => {
            for &dot in dots {
                let (at, tip) = (frame.place(dot), pinned(dot));
                let distance = (at[0] - tip[0]).hypot(at[1] - tip[1]);
                if distance > 0.0 {
                    let [x, y] = [0, 1].map(|axis| 3.0 * scale * (at[axis] - tip[axis]) / distance);
                    let [base_x, base_y] = [tip[0] - 2.0 * x, tip[1] - 2.0 * y];
                    pen.polygon(&[tip, [base_x - y, base_y + x], [base_x + y, base_y - x]], colour, 0.7);
                }
            }
        }
        Mark::Markers(points) => {
            let inside = points.iter().filter(|&&point| frame.place(point) == pinned(point));
            inside.for_each(|&point| pen.marker(frame.place(point), 4.0 * scale, layer.ink));
        }
        Mark::Band(band) => {
            let (lower, upper) =
                (band.iter().map(|&[x, low, _]| [x, low]), band.iter().rev().map(|&[x, _, high]| [x, high]));
            pen.polygon(&lower.chain(upper).map(pinned).collect::<Vec<_>>(), colour, 0.18);
        }
        Mark::Bars(bars) => {
            for &[from, to, height] in bars.iter().filter(|bar| bar[2] > 0.0) {
                let ([left, top], [right, _]) = (pinned([from, height]), pinned([to, height]));
                pen.rectangle(
                    Area { left, top, right: (right - 1.0).max(left), bottom: plot.bottom },
                    colour,
                    0.2,
                );
            }
        }
        Mark::Segments(segments) => {
            let width = scale * if layer.ink == Ink::Muted { 1.0 } else { 1.6 };
            segments.iter().for_each(|segment| pen.path(&segment.map(pinned), colour, 1.0, width));
        }
        Mark::Heat { columns, values, opacity, range: [low, high] } => {
            let size = [plot.width() / *columns as f64, plot.height() / (values.len() / columns) as f64];
            for (cell, (value, &firmness)) in values.iter().zip(opacity).enumerate() {
                let corner = [
                    plot.left + size[0] * (cell % columns) as f64,
                    plot.bottom - size[1] * (cell / columns + 1) as f64,
                ];
                // Opaque and overlapping a little, or the seams between cells would show.
                let shade = mix(
                    pen.theme.background(),
                    pen.theme.heat((value - low) / (high - low).max(f64::MIN_POSITIVE)),
                    firmness.into(),
                );
                pen.rectangle(Area::new(corner, size.map(|side| side + 0.7)), shade, 1.0);
            }
        }
    }
}
