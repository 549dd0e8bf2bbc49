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

/// Blends a disc into `pixels`, by `strength` out of 256 and less at its rim. Its loops are plain because the page
/// is compiled for size, which leaves every iterator's step a call.
fn paint_dot(
    pixels: &mut [u32],
    [width, height]: [usize; 2],
    [x, y]: [f32; 2],
    reach: f32,
    colour: u32,
    strength: f32,
) {
    let (first_column, last_column) = ((x - reach + 1.0) as usize, (x + reach) as usize);
    let (mut row, last_row) = ((y - reach + 1.0) as usize, (y + reach) as usize);
    let (left, mut down, full_share) = (first_column as f32 - x, row as f32 - y, strength as u32);
    while row <= last_row && row < height {
        let (mut column, mut across) = (first_column, left);
        while column <= last_column && column < width {
            let inside = reach - (across * across + down * down).sqrt();
            if inside > 0.0 {
                let pixel = &mut pixels[row * width + column];
                *pixel =
                    blend(*pixel, colour, if inside < 1.0 { (inside * strength) as u32 } else { full_share });
            }
            (column, across) = (column + 1, across + 1.0);
        }
        (row, down) = (row + 1, down + 1.0);
    }
}

/// Mixes `share` out of 256 of `new` into a pixel, two channels at a time.
#[inline(always)]
fn blend(old: u32, new: u32, share: u32) -> u32 {
    const EVEN: u32 = 0x00ff_00ff;
    let even = (old & EVEN) * (256 - share) + (new & EVEN) * share;
    let odd = (old >> 8 & EVEN) * (256 - share) + (new >> 8 & EVEN) * share;
    even >> 8 & EVEN | odd & !EVEN
}

fn opaque([red, green, blue]: [u8; 3]) -> u32 {
    u32::from_ne_bytes([red, green, blue, u8::MAX])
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
        let mut pixels = [opaque(self.background)].repeat(width * height);
        for Spots { centres, radius, colour, opacity, .. } in batches {
            let (reach, strength) = ((radius * self.density + 0.5) as f32, *opacity as f32 * 256.0);
            let colour = opaque(*colour);
            for &[x, y] in centres {
                let centre = [(x * self.density - left - 0.5) as f32, (y * self.density - top - 0.5) as f32];
                paint_dot(&mut pixels, [width, height], centre, reach, colour, strength);
            }
        }
        if let Ok(image) =
            ImageData::new_with_u8_clamped_array(Clamped(bytemuck::cast_slice(&pixels)), width as u32)
        {
            _ = self.context.put_image_data(&image, left, top);
        }
    }
}
