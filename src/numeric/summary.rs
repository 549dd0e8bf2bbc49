//! Summaries of one column of finite numbers.

use wide::f64x4;

use super::simd::splat;

/// Order statistics come from at most this many evenly spaced rows, which is ample for a scale or an axis.
const SAMPLE_ROWS: usize = 20_000;

/// The mean, summed about the first value so that a large offset costs no digits. Zero for no values.
pub fn mean(values: &[f64]) -> f64 {
    let Some(&origin) = values.first() else { return 0.0 };
    origin + values.iter().map(|value| value - origin).sum::<f64>() / values.len() as f64
}

/// The sample standard deviation. Zero for fewer than two values.
pub fn deviation(values: &[f64]) -> f64 {
    let centre = mean(values);
    let squares: f64 = values.iter().map(|value| (value - centre).powi(2)).sum();
    (squares / (values.len().max(2) - 1) as f64).sqrt()
}

/// Of positive values. It is taken relative to the first, so that equal values give exactly that value.
pub fn geometric_mean(values: impl Iterator<Item = f64> + Clone) -> f64 {
    let first = values.clone().next().unwrap_or(1.0);
    first * (values.clone().map(|value| (value / first).ln()).sum::<f64>() / values.count() as f64).exp()
}

/// Σ values, four at a time.
pub fn quick_sum(values: &[f64]) -> f64 {
    let (fours, rest) = values.as_chunks::<4>();
    let mut totals = f64x4::ZERO;
    for &four in fours {
        totals += f64x4::from(four);
    }
    totals.reduce_add() + rest.iter().sum::<f64>()
}

/// Σ left·right, four at a time.
pub fn dot(left: &[f64], right: &[f64]) -> f64 {
    let ((left, left_rest), (right, right_rest)) = (left.as_chunks::<4>(), right.as_chunks::<4>());
    let mut totals = f64x4::ZERO;
    for at in 0..left.len().min(right.len()) {
        totals += f64x4::from(left[at]) * f64x4::from(right[at]);
    }
    let [a, b, c, d] = totals.to_array();
    a + b + c + d + left_rest.iter().zip(right_rest).map(|(a, b)| a * b).sum::<f64>()
}

/// `total += factor × values`, as far as the shorter reaches.
pub fn add_scaled(total: &mut [f64], factor: f64, values: &[f64]) {
    let length = total.len().min(values.len());
    let (total, total_rest) = total[..length].as_chunks_mut::<4>();
    let (values, values_rest) = values[..length].as_chunks::<4>();
    for at in 0..total.len() {
        total[at] = (f64x4::from(total[at]) + f64x4::from(values[at]) * splat(factor)).to_array();
    }
    for at in 0..total_rest.len() {
        total_rest[at] += factor * values_rest[at];
    }
}

/// The least and the greatest value, passing over NaN. With none, they are ∞ and −∞.
pub fn extent(values: impl IntoIterator<Item = f64>) -> [f64; 2] {
    // In wasm, `min` and `max` are calls.
    let widen =
        |[low, high]: [f64; 2], v: f64| [if v < low { v } else { low }, if v > high { v } else { high }];
    values.into_iter().fold([f64::INFINITY, f64::NEG_INFINITY], widen)
}

/// Whether there are at least `count` different values. It stops as soon as it knows.
pub fn has_distinct(values: &[f64], count: usize) -> bool {
    let mut seen = Vec::with_capacity(count);
    values.iter().any(|value| {
        if !seen.contains(&value) {
            seen.push(value);
        }
        seen.len() >= count
    })
}

pub fn sorted(mut values: Vec<f64>) -> Vec<f64> {
    values.sort_unstable_by(f64::total_cmp);
    values
}

/// The row numbers that put `values` in ascending order. Ties keep their order.
pub fn order(values: &[f64]) -> Vec<u32> {
    let mut keyed: Vec<(f64, u32)> = values.iter().copied().zip(0..).collect();
    keyed.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
    keyed.into_iter().map(|(_, row)| row).collect()
}

/// The interpolated quantile of sorted, non-empty values (R's type 7).
pub fn quantile(sorted: &[f64], probability: f64) -> f64 {
    let position = probability * (sorted.len() - 1) as f64;
    let (below, above) = (sorted[position.floor() as usize], sorted[position.ceil() as usize]);
    below + position.fract() * (above - below)
}

/// The middle value, or the mean of the middle two. There must be at least one.
pub fn median(mut values: Vec<f64>) -> f64 {
    let count = values.len();
    let (below, &mut upper, _) = values.select_nth_unstable_by(count / 2, f64::total_cmp);
    if count % 2 == 1 { upper } else { extent(below.iter().copied())[1].midpoint(upper) }
}

/// Evenly spaced rows, all of them when there are few.
pub fn sample(values: &[f64]) -> Vec<f64> {
    values.iter().step_by(values.len().div_ceil(SAMPLE_ROWS).max(1)).copied().collect()
}

/// A centre and a scale that neither outliers nor a mass of tied values can upset.
#[derive(Clone, Copy, Debug)]
pub struct Location {
    pub centre: f64,
    /// The median distance from the centre, of the values that are not on it. Zero only for a constant.
    pub spread: f64,
}

impl Location {
    /// Whether a value is so far out that it decides every mean and variance by itself.
    pub fn is_far(&self, value: f64) -> bool {
        const FAR_SPREADS: f64 = 1000.0;
        (value - self.centre).abs() > FAR_SPREADS * self.spread
    }

    /// A centre and spread that outliers do not move, from a sample of the values.
    pub fn of(values: &[f64]) -> Self {
        let sampled = sample(values);
        let centre = median(sampled.clone());
        let distances = |values: &[f64]| -> Vec<f64> {
            values.iter().map(|value| (value - centre).abs()).filter(|&distance| distance > 0.0).collect()
        };
        let mut apart = distances(&sampled);
        if apart.is_empty() {
            apart = distances(values);
        }
        let lower_middle = apart.len().saturating_sub(1) / 2;
        let spread = if apart.is_empty() {
            0.0
        } else {
            *apart.select_nth_unstable_by(lower_middle, f64::total_cmp).1
        };
        Self { centre, spread }
    }
}

/// The range of the values without their far outliers. It always holds the central 95%.
pub fn bulk_range(values: &[f64]) -> [f64; 2] {
    const FENCE_IN_SPREADS: f64 = 9.0;
    let Location { centre, spread } = Location::of(values);
    let ranked = sorted(sample(values));
    let tail = ranked.len().div_ceil(40).min((ranked.len() - 1) / 2);
    let low = ranked[tail].min(centre - FENCE_IN_SPREADS * spread);
    let high = ranked[ranked.len() - 1 - tail].max(centre + FENCE_IN_SPREADS * spread);
    extent(values.iter().copied().filter(|value| (low..=high).contains(value)))
}

/// `count` evenly spaced values, both ends included.
pub fn grid([low, high]: [f64; 2], count: usize) -> Vec<f64> {
    (0..count).map(|step| low + (high - low) * step as f64 / (count - 1) as f64).collect()
}

/// Every pair of an `xs` value and a `ys` value as two columns, with x varying fastest.
pub fn mesh(xs: &[f64], ys: &[f64]) -> [Vec<f64>; 2] {
    [xs.repeat(ys.len()), ys.iter().flat_map(|&y| std::iter::repeat_n(y, xs.len())).collect()]
}

pub fn slices(columns: &[Vec<f64>]) -> Vec<&[f64]> {
    columns.iter().map(Vec::as_slice).collect()
}

/// Left edge, right edge and total weight of each bin between evenly spaced `edges`.
pub fn histogram(weighted_values: impl Iterator<Item = (f64, f64)>, edges: &[f64]) -> Vec<[f64; 3]> {
    let mut bars: Vec<[f64; 3]> = edges.windows(2).map(|pair| [pair[0], pair[1], 0.0]).collect();
    let (low, high, last) = (edges[0], edges[edges.len() - 1], bars.len() - 1);
    for (value, weight) in weighted_values.filter(|(value, _)| (low..=high).contains(value)) {
        bars[(((value - low) / (edges[1] - low)) as usize).min(last)][2] += weight;
    }
    bars
}
