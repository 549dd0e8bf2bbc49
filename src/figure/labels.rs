//! Text that must fit its room: wrapped titles, and labels at the ends of lines.

use super::theme::Theme;
use crate::report::{Chart, LabelPlace, Layer, Mark, Point};

/// The distance between lines of text, in font sizes.
pub const LEADING: f64 = 1.15;

/// `text`, with its middle cut out to fit `width`. Long names tend to differ at their ends.
pub fn shorten(theme: Theme, text: &str, width: f64) -> String {
    let letters: Vec<char> = text.chars().collect();
    let with_ends = |kept: usize| {
        let (start, end) = (&letters[..kept / 2], &letters[letters.len() - kept.div_ceil(2)..]);
        String::from_iter(start.iter().chain(&['…']).chain(end))
    };
    if theme.width(text) <= width {
        return text.into();
    }
    let most = letters.len().min((3.0 * width / theme.font()) as usize);
    (0..most).rev().map(with_ends).find(|cut| theme.width(cut) <= width).unwrap_or("…".into())
}

/// `text` in at most `most` lines, broken between words and after an underscore.
pub fn wrap(theme: Theme, text: &str, width: f64, most: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split_inclusive([' ', '_']) {
        let is_last = lines.len() >= most;
        match lines.last_mut() {
            Some(line) if is_last || theme.width(line) + theme.width(word.trim_end()) <= width => {
                *line += word
            }
            _ => lines.push(word.into()),
        }
    }
    lines.iter().map(|line| shorten(theme, line.trim_end(), width)).collect()
}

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
