//! Draws of a pooled estimate that allow for a tilt that is slightly wrong.
//!
//! A misfit that no test can see hardly moves a mean, but it can move a quantile by several standard errors. So each
//! pooled draw is moved toward its direct one: not at all where the two agree on average, and all the way once they
//! are a standard error of their difference apart.

use super::bands::{FEWEST_DRAWS, widened_interval};
use super::few_rows::FewRows;
use crate::model::estimate::difference::Both;
use crate::numeric::summary::{deviation, extent, mean};

/// The draws of one number.
pub struct GuardedDraws {
    /// None for an estimator with too few that have a fit.
    pub draws: Both<Option<Vec<f64>>>,
    /// The share of the way that the pooled ones were moved.
    pub distrust: f64,
}

impl GuardedDraws {
    pub fn new(draws: impl Iterator<Item = Both<Option<f64>>>) -> Self {
        let (mut direct, mut pairs) = (Vec::new(), Vec::new());
        for draw in draws {
            direct.extend(draw.direct);
            pairs.extend(draw.pooled.zip(draw.direct));
        }
        let distances = Vec::from_iter(pairs.iter().map(|(pooled, direct)| direct - pooled));
        // Where the two never differ, the ratio is NaN and any share serves.
        let distrust = (mean(&distances).abs() / deviation(&distances)).min(1.0);
        let pooled =
            pairs.iter().zip(distances).map(|((pooled, _), distance)| pooled + distrust * distance).collect();
        Self {
            draws: Both { pooled, direct }
                .map(|draws: Vec<f64>| (draws.len() >= FEWEST_DRAWS).then_some(draws)),
            distrust,
        }
    }

    /// 95%, and never without its estimate.
    pub fn intervals(self, estimates: Both<f64>, few_rows: FewRows) -> Both<Option<[f64; 2]>> {
        self.draws.zip(estimates).map(|(draws, estimate)| {
            Some(reaching(estimate, draws.map(|draws| widened_interval(mean(&draws), draws, few_rows))?))
        })
    }
}

pub fn reaching(estimate: f64, [low, high]: [f64; 2]) -> [f64; 2] {
    extent([low, high, estimate])
}
