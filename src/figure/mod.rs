//! A report's charts as drawings, on any plotters backend: a canvas on screen, SVG in a file.

mod axes;
mod beside;
mod clip;
mod greyscale;
mod labels;
mod layout;
mod marker;
mod marks;
mod pen;
pub mod printed;
pub mod svg;
mod theme;
mod ticks;
mod wrapping;

pub use axes::Frame;
pub use layout::FigureLayout;
pub use pen::{Area, Pen, Surface};
pub use pen::{SUBPIXELS, Spots};
pub use theme::Theme;

use crate::report::Chart;

pub fn draw<S: Surface>(pen: &mut Pen<S>, chart: &Chart, area: Area) {
    let frame = Frame::new(chart, area, pen.theme);
    draw_interior(pen, chart, &frame);
    axes::labels(pen, chart, &frame);
}

/// All but the axes' text, which is slow on a canvas and stays as it is while a slider moves.
pub fn draw_interior<S: Surface>(pen: &mut Pen<S>, chart: &Chart, frame: &Frame) {
    marks::dots(pen, chart, frame);
    axes::rules(pen, chart, frame);
    chart.layers.iter().for_each(|layer| marks::draw(pen, layer, chart.crops, frame));
    axes::end_labels(pen, chart, frame);
    beside::labels(pen, chart, frame);
}

#[cfg(test)]
mod tests;
