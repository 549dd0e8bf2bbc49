//! A canvas as a surface for figures.

use plotters_canvas::CanvasBackend;
use wasm_bindgen::{Clamped, JsCast};
use web_sys::{CanvasRenderingContext2d, HtmlCanvasElement, ImageData};

use crate::figure::{Area, Pen, SUBPIXELS, Spots, Surface, Theme};

/// A surface on a canvas element, at the screen's density.
pub struct Canvas {
    backend: CanvasBackend,
    context: CanvasRenderingContext2d,
    /// Device pixels to a CSS pixel.
    density: f64,
    background: [u8; 3],
}

/// Gives the canvas `size` in CSS pixels, and returns a pen for it.
pub fn pen(element: &HtmlCanvasElement, size: [f64; 2], density: f64, theme: Theme) -> Option<Pen<Canvas>> {
    let [width, height] = size.map(|side| (side * density).round() as u32);
    if (element.width(), element.height()) != (width, height) {
        element.set_width(width);
        element.set_height(height);
    }
    let context: CanvasRenderingContext2d = element.get_context("2d").ok()??.unchecked_into();
    context.set_transform(density / SUBPIXELS, 0.0, 0.0, density / SUBPIXELS, 0.0, 0.0).ok()?;

    context.set_line_join("round");
    let backend = CanvasBackend::with_canvas_object(element.clone())?;
    Some(Pen { surface: Canvas { backend, context, density, background: theme.background() }, theme })
}

impl Canvas {
    /// In whole device pixels, or faint edges would build up.
    pub fn clear(&self, area: Area) {
        let [left, top, right, bottom] = [area.left, area.top, area.right, area.bottom]
            .map(|edge| (edge * self.density).round() / self.density * SUBPIXELS);
        self.context.clear_rect(left, top, right - left, bottom - top);
    }
}

impl Surface for Canvas {
    type Backend = CanvasBackend;

    fn backend(&mut self) -> &mut CanvasBackend {
        &mut self.backend
    }

    /// Painted here and handed over as one image: thousands of canvas arcs would take a whole frame.
    fn scatter(&mut self, area: Area, batches: &[Spots]) {
        let [left, top] = [area.left, area.top].map(|edge| (edge * self.density).floor());
        let [width, height] = [area.width(), area.height()].map(|side| (side * self.density) as usize + 2);
        let [red, green, blue] = self.background;
        let mut pixels = vec![[red, green, blue, u8::MAX]; width * height];
        for Spots { centres, radius, colour, opacity, .. } in batches {
            let (reach, strength) = ((radius * self.density + 0.5) as f32, *opacity as f32 * 256.0);
            for centre in centres {
                let [x, y] = [centre[0] * self.density - left - 0.5, centre[1] * self.density - top - 0.5]
                    .map(|at| at as f32);
                let span = |at: f32, limit: usize| {
                    (at - reach + 1.0) as usize..((at + reach + 1.0) as usize).min(limit)
                };
                for row in span(y, height) {
                    for column in span(x, width) {
                        let distance = ((column as f32 - x).powi(2) + (row as f32 - y).powi(2)).sqrt();
                        let share = ((reach - distance).clamp(0.0, 1.0) * strength) as u32;
                        for (old, &new) in pixels[row * width + column].iter_mut().zip(colour) {
                            *old = ((u32::from(*old) * (256 - share) + u32::from(new) * share) >> 8) as u8;
                        }
                    }
                }
            }
        }
        if let Ok(image) = ImageData::new_with_u8_clamped_array(Clamped(pixels.as_flattened()), width as u32)
        {
            _ = self.context.put_image_data(&image, left, top);
        }
    }
}
