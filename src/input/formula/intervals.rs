//! Numbers to ordered labels such as "< 40", "40 to < 60" and "≥ 60". An interval holds its lower end.

use super::series::{Absence, Series};
use super::text::TextSeries;
use crate::numeric::summary::{quantile, sorted};

/// Significant digits in a quantile's label: the fewest, and enough to tell any two numbers apart.
const LEAST_DIGITS: usize = 3;
const MOST_DIGITS: usize = 17;

/// `points` rise strictly, and there is at least one. The labels give them exactly.
pub fn cut(numbers: &Series<f64>, points: &[f64]) -> TextSeries {
    into_intervals(numbers, points, points)
}

/// Cuts at the type-7 quantiles that would make `parts` equal parts. Repeated points count once.
pub fn cut_at_quantiles(numbers: &Series<f64>, parts: usize) -> TextSeries {
    let rows = numbers.rows().unwrap_or(1);
    let ranked = sorted((0..rows).flat_map(|row| numbers.at(row)).collect());
    if ranked.is_empty() {
        let codes = numbers.map(|_| Err(Absence::MissingInput));
        return TextSeries { labels: Vec::new(), codes, ordered: true };
    }
    let mut points: Vec<f64> = (1..parts).map(|part| cut_point(&ranked, part, parts)).collect();
    points.dedup();
    into_intervals(numbers, &points, &shortened(&points))
}

/// The quantile at `part / parts`. Its rank is found in whole numbers: a rounding error there would put the
/// point just above a value, and all the rows with that value in the wrong interval.
fn cut_point(ranked: &[f64], part: usize, parts: usize) -> f64 {
    let (scaled_rank, parts) = (part as u64 * (ranked.len() as u64 - 1), parts as u64);
    let (rank, remainder) = ((scaled_rank / parts) as usize, scaled_rank % parts);
    if remainder == 0 {
        return ranked[rank];
    }
    // Halved, so that the distance between the two cannot overflow.
    let halves = [ranked[rank] / 2.0, ranked[rank + 1] / 2.0];
    2.0 * quantile(&halves, remainder as f64 / parts as f64)
}

/// The points, rounded as far as leaves them all different.
fn shortened(points: &[f64]) -> Vec<f64> {
    for digits in LEAST_DIGITS..MOST_DIGITS {
        let rounded: Vec<f64> = points.iter().map(|&point| rounded(point, digits)).collect();
        if rounded.is_sorted_by(|lower, upper| lower < upper) {
            return rounded;
        }
    }
    points.to_vec()
}

/// To `digits` significant digits, but with at least one decimal: 1234 would pass for a value of the column.
fn rounded(point: f64, digits: usize) -> f64 {
    let is_large = point.abs() >= 10f64.powi(digits as i32 - 1);
    let text = if is_large { format!("{point:.1}") } else { format!("{point:.*e}", digits - 1) };
    text.parse().expect("a formatted number parses")
}

fn written(point: f64) -> String {
    let is_plain = point == 0.0 || (1e-6..1e15).contains(&point.abs());
    if is_plain { format!("{point}") } else { format!("{point:e}") }
}

/// `shown` stands for `points` in the labels.
fn into_intervals(numbers: &Series<f64>, points: &[f64], shown: &[f64]) -> TextSeries {
    let ends: Vec<String> = shown.iter().map(|&point| written(point)).collect();
    let mut labels = vec![format!("< {}", ends[0])];
    labels.extend(ends.windows(2).map(|pair| format!("{} to < {}", pair[0], pair[1])));
    labels.push(format!("≥ {}", ends[ends.len() - 1]));
    let codes = numbers.map(|number| Ok(points.partition_point(|&point| point <= number) as u32));
    TextSeries { labels, codes, ordered: true }
}
