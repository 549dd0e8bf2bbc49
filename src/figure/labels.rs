//! Where the labels at the ends of lines go.

use crate::report::{Chart, LabelPlace, Layer, Mark, Point};

/// The distance between lines of text, in font sizes.
pub const LEADING: f64 = 1.15;

/// The lines that are labelled at their ends.
pub fn labelled_at_ends(chart: &Chart) -> impl Iterator<Item = &Layer> {
    chart.layers.iter().filter(|layer| layer.label_place != LabelPlace::Beside && !layer.label.is_empty())
}

/// Each of those, with its rightmost point within the horizontal axis. The highest comes first.
pub fn line_ends(chart: &Chart) -> Vec<(&Layer, Point)> {
    let mut ends = Vec::new();
    for layer in labelled_at_ends(chart) {
        let Mark::Line { points, .. } = &layer.mark else { continue };
        let is_shown = |&&[x, y]: &&Point| chart.x.share(x) <= 1.0 + 1e-9 && y.is_finite();
        let Some(&end) = points.iter().filter(is_shown).max_by(|a, b| a[0].total_cmp(&b[0])) else {
            continue;
        };
        let height =
            if layer.label_place == LabelPlace::SharedEnd { late_height(chart, points) } else { end[1] };
        ends.push((height, (layer, end)));
    }
    ends.sort_by(|a, b| b.0.total_cmp(&a.0));
    ends.into_iter().map(|(_, end)| end).collect()
}

/// The area under a line, weighted toward its end. A plain area would be 1 for every density.
fn late_height(chart: &Chart, points: &[Point]) -> f64 {
    let slice = |&[[x0, y0], [x1, y1]]: &[Point; 2]| chart.x.share(x1) * (x1 - x0).abs() * y0.midpoint(y1);
    points.array_windows().map(slice).sum()
}

/// The centres of blocks of these `heights`, each as near its `wanted` centre as it can be with none overlapping,
/// and all between `top` and `bottom`. They keep the order in which they are given.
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
