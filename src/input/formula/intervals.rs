//! Numbers to ordered labels such as "< 40", "40 to < 60" and "≥ 60". An interval holds its lower end.

use super::series::{Absence, Series};
use super::text::TextSeries;
use crate::model::terms::spline::HEAP_SHARE;
use crate::numeric::summary::{quantile, sorted};

/// Significant digits in a quantile's label: the fewest, and enough to tell any two numbers apart.
const LEAST_DIGITS: usize = 3;
const MOST_DIGITS: usize = 17;

/// `points` rise strictly, and there is at least one. The labels give them exactly.
pub fn cut(numbers: &Series<f64>, points: &[f64]) -> TextSeries {
    into_intervals(numbers, points, points)
}

/// Cuts at the type-7 quantiles that would make `parts` equal parts of the rows `among`. Repeated points count once.
/// With `heap_apart`, a value that over a fifth of them share is one of the parts.
pub fn cut_at_quantiles(numbers: &Series<f64>, among: &[u32], parts: usize, heap_apart: bool) -> TextSeries {
    let ranked = sorted(among.iter().flat_map(|&row| numbers.at(row as usize)).collect());
    let Some(commonest) = ranked.chunk_by(f64::eq).rev().max_by_key(|run| run.len()) else {
        let codes = numbers.map(|_| Err(Absence::MissingInput));
        return TextSeries { labels: Vec::new(), codes, ordered: true };
    };
    let is_heap = (2..ranked.len()).contains(&commonest.len())
        && commonest.len() as f64 > HEAP_SHARE * ranked.len() as f64;
    if heap_apart && is_heap {
        return around_heap(numbers, commonest[0], &ranked, parts);
    }
    let points = cut_points(&ranked, parts);
    into_intervals(numbers, &points, &shortened(&points))
}

fn cut_points(ranked: &[f64], parts: usize) -> Vec<f64> {
    let mut points: Vec<f64> = (1..parts).map(|part| cut_point(ranked, part, parts)).collect();
    points.dedup();
    points
}

/// The `heap` as a level, and the other rows at their own quantiles. No level is empty.
fn around_heap(numbers: &Series<f64>, heap: f64, ranked: &[f64], parts: usize) -> TextSeries {
    let others = Vec::from_iter(ranked.iter().copied().filter(|&value| value != heap));
    let mut points = cut_points(&others, parts - 1);
    points.retain(|&point| point != heap);
    let at = points.partition_point(|&point| point < heap);
    points.insert(at, heap);
    let mut shown = shortened(&points);
    shown[at] = heap;
    let mut labels = interval_labels(&shown);
    let heap_text = written(heap);
    labels[at + 1] = match shown.get(at + 1) {
        Some(&next) => format!("> {heap_text} to < {}", written(next)),
        None => format!("> {heap_text}"),
    };
    labels.insert(at + 1, heap_text);

    let place = |number: f64| points.partition_point(|&point| point <= number) + usize::from(number > heap);
    let mut used =
        Vec::from_iter((0..numbers.rows().unwrap_or(1)).flat_map(|row| numbers.at(row)).map(place));
    used.sort_unstable();
    used.dedup();
    TextSeries {
        labels: used.iter().map(|&place| labels[place].clone()).collect(),
        codes: numbers.map(|number| Ok(used.partition_point(|&known| known < place(number)) as u32)),
        ordered: true,
    }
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
    let codes = numbers.map(|number| Ok(points.partition_point(|&point| point <= number) as u32));
    TextSeries { labels: interval_labels(shown), codes, ordered: true }
}

fn interval_labels(points: &[f64]) -> Vec<String> {
    let ends: Vec<String> = points.iter().map(|&point| written(point)).collect();
    let mut labels = vec![format!("< {}", ends[0])];
    labels.extend(ends.windows(2).map(|pair| format!("{} to < {}", pair[0], pair[1])));
    labels.push(format!("≥ {}", ends[ends.len() - 1]));
    labels
}
