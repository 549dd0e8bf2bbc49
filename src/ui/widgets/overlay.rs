//! What lies over a plot for a moment: the values under the pointer, the row pointed at, and a kernel's window.

use leptos::prelude::*;

use super::basics::rich;
use super::pointing::pointing;
use crate::figure::{Area, Frame};
use crate::report::{Chart, Ink, KernelPlace, KernelWindow, Mark, Point};
use crate::text::significant;
use crate::ui::state::app;

/// In pixels.
const POINTER_REACH: f64 = 24.0;
/// The kernel's height at one bandwidth from its centre.
const AT_ONE_BANDWIDTH: f32 = 0.607;

/// The mark nearest the pointer.
#[derive(Clone, PartialEq)]
pub struct Tooltip {
    at: Point,
    text: String,
    pub row: Option<u32>,
}

/// Where the chart's plot lies on a canvas of this size.
pub fn frame(chart: &Chart, size: [f64; 2]) -> Frame<'_> {
    Frame::new(chart, Area::new([0.0; 2], size), app().theme.get_untracked())
}

/// The tooltip for what is nearest to the pointer, if anything is within reach.
pub fn tip(chart: &Chart, size: [f64; 2], pointer: Point) -> Option<Tooltip> {
    let (frame, mut nearest) = (frame(chart, size), None);
    let mut least = POINTER_REACH;
    for layer in &chart.layers {
        // In a crowd there is always a dot nearer than the curve that the user is after.
        let handicap = if matches!(layer.mark, Mark::Dots(_) | Mark::Band(_)) { 6.0 } else { 0.0 };
        for (place, reading) in chart.readings(layer).into_iter().enumerate() {
            let [x, y] = frame.place(reading.at);
            let distance = (x - pointer[0]).hypot(y - pointer[1]) + handicap;
            if distance < least && chart.holds(reading.at) {
                (least, nearest) = (distance, Some((layer, place, reading)));
            }
        }
    }
    let (layer, place, reading) = nearest?;
    let vertical = reading.interval.map_or(chart.y.format(reading.at[1]), |[low, high]| {
        format!("{} to {}", chart.y.format(low), chart.y.format(high))
    });
    let value = reading.value.map_or(String::new(), |value| format!(": {}", significant(value, 4)));
    let (across, up) = (&chart.x.title, &chart.y.title);
    let text =
        format!("{}{value}\n{across}: {}\n{up}: {vertical}", layer.name, chart.x.format(reading.at[0]));
    Some(Tooltip { at: frame.place(reading.at), text, row: layer.rows.get(place).copied() })
}

fn ring([x, y]: Point, [width, height]: [f64; 2], text: Option<&str>) -> AnyView {
    let (side, level) = (if x > width / 2.0 { "left" } else { "" }, if y > height / 2.0 { "up" } else { "" });
    view! {
        <span class=format!("tip {side} {level}") aria-hidden="true" style=format!("left: {x}px; top: {y}px")>
            {text.map(|text| view! { <span>{rich(text)}</span> })}
        </span>
    }
    .into_any()
}

/// The tip of this chart, or else the row that is pointed at in another.
pub fn pointed(chart: &Chart, size: [f64; 2], own: Option<Tooltip>) -> Option<AnyView> {
    let details = pointing().row.get();
    if let Some(Tooltip { at, text, row }) = own {
        let of_row = details.filter(|details| Some(details.row) == row).map(|details| details.text);
        return Some(ring(at, size, of_row.or(row.is_none().then_some(text)).as_deref()));
    }
    let (details, [across, up]) = (details?, chart.coordinates?);
    chart.layers.iter().find(|layer| layer.ink == details.ink && matches!(layer.mark, Mark::Dots(_)))?;
    let frame = frame(chart, size);
    let at = frame.place([details.value(across)?, details.value(up)?]);
    Some(ring(frame.plot.clamp(at), size, None))
}

/// The window of the slider that is pointed at, if this chart has it.
pub fn kernel(chart: &Chart, size: [f64; 2]) -> Option<AnyView> {
    let field = pointing().slider.get()?;
    let (window, frame) = (chart.kernels.iter().find(|window| window.field == field)?, frame(chart, size));
    let outline = match window.place {
        KernelPlace::Held => rings(chart, &frame, window),
        KernelPlace::Across(centre) => bell(&frame, |offset, height| {
            let [x, _] = frame.place([centre + offset * window.bandwidth, chart.y.range[0]]);
            [x, frame.plot.bottom - 0.8 * height * frame.plot.height()]
        }),
        KernelPlace::Up(centre) => bell(&frame, |offset, height| {
            let [_, y] = frame.place([chart.x.range[0], centre + offset * window.bandwidth]);
            [frame.plot.left + 0.3 * height * frame.plot.width(), y]
        }),
    };
    let (colour, plot) = (app().theme.get().css(window.ink.unwrap_or(Ink::Text)), frame.plot);
    let place = format!("left: {}px; top: {}px; max-width: {}px", plot.left, plot.top, plot.width());
    let view = view! {
        <div class="kernel" aria-hidden="true">
            <svg><path d=outline fill=colour.clone() stroke=colour /></svg>
            <p style=place>{window.text.clone()}</p>
        </div>
    };
    Some(view.into_any())
}

/// A normal kernel's outline. `place` takes a distance in bandwidths and a height from 0 to 1, and gives pixels.
fn bell(frame: &Frame, place: impl Fn(f64, f64) -> Point) -> String {
    let offsets = (-35..=35).map(|tenths| f64::from(tenths) / 10.0);
    let points = offsets.map(|offset| place(offset, (-0.5 * offset * offset).exp()));
    let points = [place(-3.5, 0.0)].into_iter().chain(points).chain([place(3.5, 0.0)]);
    let texts = points.map(|point| frame.plot.clamp(point)).map(|[x, y]| format!("{x:.1} {y:.1}"));
    format!("M{}z", Vec::from_iter(texts).join("L"))
}

/// A small circle round each row within a bandwidth of the held values.
fn rings(chart: &Chart, frame: &Frame, window: &KernelWindow) -> String {
    let mut outline = String::new();
    for layer in chart.layers.iter().filter(|layer| window.ink.is_none_or(|ink| ink == layer.ink)) {
        let Mark::Dots(dots) = &layer.mark else { continue };
        for (&dot, &emphasis) in dots.iter().zip(&layer.emphasis) {
            if emphasis >= AT_ONE_BANDWIDTH && chart.holds(dot) {
                let [x, y] = frame.place(dot);
                outline += &format!("M{:.1} {y:.1}a4 4 0 1 0 8 0a4 4 0 1 0-8 0", x - 4.0);
            }
        }
    }
    outline
}
