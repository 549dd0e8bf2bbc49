//! Intervals and bands from bootstrap draws.

use rand::seq::IndexedRandom;

use super::few_rows::FewRows;
use crate::numeric::probability::{normal_quantile, random};
use crate::numeric::summary::{add_scaled, deviation, dot, mean, quantile, sorted};

/// A curve is supported where about this many of its group's rows are near.
pub const SUPPORTING_ROWS: f64 = 2.0;
/// Fewer draws than this say nothing about a 2.5% tail.
pub const FEWEST_DRAWS: usize = 20;

/// (1 + draws at least as large) / (1 + draws).
pub fn p_value(observed: f64, draws: &[f64]) -> f64 {
    let as_large = draws.iter().filter(|&&draw| draw >= observed - 1e-10).count();
    (1 + as_large) as f64 / (1 + draws.len()) as f64
}

/// The value at rank `level` × (1 + draws), which one more draw falls below with probability `level`.
/// The usual sample quantile lies further in: with 199 draws, its central 95% holds only 94%.
fn drawn_quantile(sorted: &[f64], level: f64) -> f64 {
    let count = sorted.len() as f64;
    let rank = (level * (count + 1.0)).clamp(1.0, count);
    quantile(sorted, (rank - 1.0) / (count - 1.0).max(1.0))
}

/// The central 95% of the draws, by the usual sample quantiles.
pub fn percentile_interval(draws: Vec<f64>) -> [f64; 2] {
    let draws = sorted(draws);
    [0.025, 0.975].map(|level| quantile(&draws, level))
}

/// The interval that holds one more draw with probability 95%, with each end moved away from the `estimate` as `few_rows` asks.
pub fn widened_interval(estimate: f64, draws: Vec<f64>, few_rows: FewRows) -> [f64; 2] {
    let factor = few_rows.widening(normal_quantile(0.975));
    let draws = sorted(draws);
    [0.025, 0.975]
        .map(|level| drawn_quantile(&draws, level))
        .map(|end| end + (factor - 1.0) * (end - estimate))
}

/// The standard deviation of the drawn curves at each of their points.
pub fn standard_errors(draws: &[Vec<f64>]) -> Vec<f64> {
    let points = 0..draws.first().map_or(0, Vec::len);
    points.map(|point| deviation(&Vec::from_iter(draws.iter().map(|draw| draw[point])))).collect()
}

/// Where a curve gets bands, from the rows near each of its points. In a group's thin tails a few rows decide both
/// the curve and its standard error, and a band that reached there would miss the truth far too often.
pub fn band_support(rows_near: &[f64]) -> Vec<bool> {
    const SHARE_OF_PEAK: f64 = 0.125;
    const AMPLE_ROWS: f64 = 10.0;
    reaches(rows_near, SHARE_OF_PEAK, AMPLE_ROWS)
}

/// The same for a pooled difference, from the rows near each point in `all` the groups and in the curve's `own`.
///
/// It rests on a variance of all those rows, which takes more of them than a mean does. And it does not go where
/// its own group has not one row to bear the tilt out.
pub fn pooled_band_support(all: &[f64], own: &[f64]) -> Vec<bool> {
    const SHARE_OF_PEAK: f64 = 0.25;
    const AMPLE_ROWS: f64 = 70.0;
    reaches(all, SHARE_OF_PEAK, AMPLE_ROWS)
        .into_iter()
        .zip(own)
        .map(|(supported, &own)| supported && own >= 1.0)
        .collect()
}

/// Where the rows near a point are at least this `share` of their peak, or else `ample`.
fn reaches(rows_near: &[f64], share: f64, ample: f64) -> Vec<bool> {
    let peak = rows_near.iter().copied().fold(0.0, f64::max);
    let needed = (share * peak).clamp(SUPPORTING_ROWS, ample);
    rows_near.iter().map(|&rows| rows >= needed).collect()
}

/// How many standard `errors` hold 95% of normal curves with the covariance of the `draws`, at all these `points`.
///
/// The draws themselves have heavy tails where rows are few, which [`FewRows`] already allows for. A sum of many
/// is nearly normal.
pub fn normal_reach(draws: &[Vec<f64>], errors: &[f64], points: &[usize]) -> f64 {
    const CURVES: usize = 3_999;
    const SUMMED: usize = 25;
    let centre = |point: usize| mean(&Vec::from_iter(draws.iter().map(|draw| draw[point])));
    let centres = Vec::from_iter(points.iter().map(|&point| (point, centre(point))));
    let standardised = Vec::from_iter(draws.iter().map(|draw| {
        Vec::from_iter(centres.iter().map(|&(point, centre)| (draw[point] - centre) / errors[point]))
    }));
    let mut random = random(0, &[]);
    let farthest = |_| {
        let mut curve = vec![0.0; points.len()];
        for draw in (0..SUMMED).filter_map(|_| standardised.choose(&mut random)) {
            add_scaled(&mut curve, (SUMMED as f64).sqrt().recip(), draw);
        }
        curve.into_iter().map(f64::abs).fold(0.0, f64::max)
    };
    drawn_quantile(&sorted((0..CURVES).map(farthest).collect()), 0.95)
}

/// 95% bands around a curve, at the points where it is supported.
pub struct Bands {
    /// Percentile intervals.
    pub pointwise: Vec<Option<[f64; 2]>>,
    /// The estimate ± c standard errors, where 95% of normal curves that vary as the draws do stay within c throughout.
    pub simultaneous: Vec<Option<[f64; 2]>>,
}

impl Bands {
    /// Bands that allow for the rows behind each of the `points`. Where that is None, there is no band.
    pub fn widened(estimate: &[f64], draws: &[Vec<f64>], points: &[Option<FewRows>]) -> Self {
        let errors = standard_errors(draws);
        let varying = (0..estimate.len()).filter(|&point| points[point].is_some() && errors[point] > 0.0);
        let reach = normal_reach(draws, &errors, &Vec::from_iter(varying));

        let pointwise = |point: usize| {
            let few_rows = points[point]?;
            Some(widened_interval(estimate[point], draws.iter().map(|draw| draw[point]).collect(), few_rows))
        };
        let simultaneous = |point: usize| {
            let half = reach * points[point]?.widening(reach) * errors[point];
            Some([estimate[point] - half, estimate[point] + half])
        };
        Self {
            pointwise: (0..estimate.len()).map(pointwise).collect(),
            simultaneous: (0..estimate.len()).map(simultaneous).collect(),
        }
    }

    /// The same for an `estimate` that is in proportion to a variance of these effective `rows`, at each point.
    ///
    /// A variance that comes out too small makes its own standard error too small. So the end that is farther from zero
    /// moves out to where that part of the error has grown in step with the estimate.
    pub fn of_a_variance(mut self, estimate: &[f64], errors: &[f64], rows: &[f64]) -> Self {
        for band in [&mut self.pointwise, &mut self.simultaneous] {
            for (point, ends) in band.iter_mut().enumerate() {
                let (Some(ends), estimate) = (ends.as_mut().filter(|_| errors[point] > 0.0), estimate[point])
                else {
                    continue;
                };
                // A variance of n normal rows has a relative variance of 2/n.
                let relative_variance = (2.0 / rows[point]).min((errors[point] / estimate).powi(2));
                let far = &mut ends[usize::from(estimate > 0.0)];
                let growth =
                    relative_variance * (*far * *far - estimate * estimate).max(0.0) / errors[point].powi(2);
                *far = estimate + (*far - estimate) * (1.0 + growth).sqrt();
            }
        }
        self
    }

    /// The same with room for the bias of an `estimate` that has a trend along its `places`.
    ///
    /// A kernel mean at a place is really one at the centre of the rows near it, which lies towards the bulk of them.
    pub fn of_a_trend(mut self, estimate: &[f64], errors: &[f64], places: &[f64], centres: &[f64]) -> Self {
        let banded = (0..estimate.len()).filter(|&at| self.pointwise[at].is_some() && errors[at] > 0.0);
        let banded = Vec::from_iter(banded);
        let of = |value: &dyn Fn(usize) -> f64| Vec::from_iter(banded.iter().map(|&at| value(at)));
        let precisions = of(&|at| errors[at].powi(-2));
        let middle = dot(&precisions, &of(&|at| places[at])) / precisions.iter().sum::<f64>();
        let spread = dot(&precisions, &of(&|at| (places[at] - middle).powi(2)));
        if banded.len() < 2 || spread == 0.0 {
            return self;
        }
        let slope = dot(&precisions, &of(&|at| (places[at] - middle) * estimate[at])) / spread;
        for band in [&mut self.pointwise, &mut self.simultaneous] {
            for (at, ends) in band.iter_mut().enumerate() {
                let shortfall = slope * (places[at] - centres[at]);
                if let Some(ends) = ends {
                    ends[usize::from(shortfall > 0.0)] += shortfall;
                }
            }
        }
        self
    }
}
