//! Where the labels at the ends of lines go.

use crate::report::{Chart, LabelPlace, Layer, Mark, Point};

/// The distance between lines of text, in font sizes.
pub const LEADING: f64 = 1.15;

/// The lines that are labelled at their ends.
pub fn labelled_at_ends(chart: &Chart) -> impl Iterator<Item = &Layer> {
    chart.layers.iter().filter(|layer| layer.label_place == LabelPlace::End && !layer.label.is_empty())
}

/// Each of those, with its last point within the horizontal axis.
pub fn line_ends(chart: &Chart) -> Vec<(&Layer, Point)> {
    let mut ends = Vec::new();
    for layer in labelled_at_ends(chart) {
        let Mark::Line { points, .. } = &layer.mark else { continue };
        let is_shown = |&&[x, y]: &&Point| chart.x.share(x) <= 1.0 + 1e-9 && y.is_finite();
        ends.extend(points.iter().rfind(is_shown).map(|&end| (layer, end)));
    }
    ends
}

/// The centres of blocks of these `heights`, each as near its `wanted` centre as it can be with none overlapping,
/// and all between `top` and `bottom`. `wanted` must be in order.
pub fn spread(wanted: &[f64], heights: &[f64], [top, bottom]: [f64; 2]) -> Vec<f64> {
    // Blocks that touch move as one run: its first block, its top and its height.
    let mut runs: Vec<(usize, f64, f64)> = Vec::new();
    for last in 0..wanted.len() {
        let mut first = last;
        loop {
            let (mut height, mut total) = (0.0, 0.0);
            for block in first..=last {
                total += wanted[block] - height - heights[block] / 2.0;
                height += heights[block];
            }
            let start = (total / (last + 1 - first) as f64).min(bottom - height).max(top);
            match runs.pop_if(|&mut (_, above, its_height)| above + its_height > start) {
                Some((earlier, ..)) => first = earlier,
                None => break runs.push((first, start, height)),
            }
        }
    }
    let (mut centres, mut next_top) = (Vec::new(), top);
    for (block, height) in heights.iter().enumerate() {
        next_top = runs.iter().find(|run| run.0 == block).map_or(next_top, |run| run.1);
        centres.push(next_top + height / 2.0);
        next_top += height;
    }
    centres
}
