//! Intervals and bands from bootstrap draws.

use crate::numeric::summary::{deviation, quantile, sorted};

/// A curve is supported where about this many of its group's rows are near.
pub const SUPPORTING_ROWS: f64 = 2.0;
/// Fewer draws than this say nothing about a 2.5% tail.
pub const FEWEST_DRAWS: usize = 20;

/// (1 + draws at least as large) / (1 + draws).
pub fn p_value(observed: f64, draws: &[f64]) -> f64 {
    let as_large = draws.iter().filter(|&&draw| draw >= observed - 1e-10).count();
    (1 + as_large) as f64 / (1 + draws.len()) as f64
}

/// The central 95% of the draws.
pub fn percentile_interval(draws: Vec<f64>) -> [f64; 2] {
    let draws = sorted(draws);
    [quantile(&draws, 0.025), quantile(&draws, 0.975)]
}

/// Where a curve gets bands, from the rows near each of its points. In a group's thin tails a few rows decide both
/// the curve and its standard error, and a band that reached there would miss the truth far too often.
pub fn band_support(rows_near: &[f64]) -> Vec<bool> {
    const SHARE_OF_PEAK: f64 = 0.125;
    const AMPLE_ROWS: f64 = 10.0;
    let peak = rows_near.iter().copied().fold(0.0, f64::max);
    let needed = (SHARE_OF_PEAK * peak).clamp(SUPPORTING_ROWS, AMPLE_ROWS);
    rows_near.iter().map(|&rows| rows >= needed).collect()
}

/// 95% bands around a curve, at the points where it is supported.
pub struct Bands {
    /// Percentile intervals.
    pub pointwise: Vec<Option<[f64; 2]>>,
    /// The estimate ± c standard errors, where 95% of drawn curves stay within c of it throughout.
    pub simultaneous: Vec<Option<[f64; 2]>>,
}

impl Bands {
    pub fn new(estimate: &[f64], draws: &[Vec<f64>], supported: &[bool]) -> Self {
        let at = |point: usize| draws.iter().map(|draw| draw[point]).collect::<Vec<f64>>();
        let points = || (0..estimate.len()).map(|point| supported[point].then_some(point));
        let errors: Vec<f64> = (0..estimate.len()).map(|point| deviation(&at(point))).collect();
        let farthest = |draw: &Vec<f64>| {
            let varying = points().flatten().filter(|&point| errors[point] > 0.0);
            varying.map(|point| (draw[point] - estimate[point]).abs() / errors[point]).fold(0.0, f64::max)
        };
        let reach = quantile(&sorted(draws.iter().map(farthest).collect()), 0.95);
        let around = |point: usize| [-reach, reach].map(|reach| estimate[point] + reach * errors[point]);
        Self {
            pointwise: points().map(|point| Some(percentile_interval(at(point?)))).collect(),
            simultaneous: points().map(|point| point.map(around)).collect(),
        }
    }
}
