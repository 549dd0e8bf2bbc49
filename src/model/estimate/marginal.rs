//! Distribution functions, quantiles and ROC curves along one ordering of the pooled rows.

use serde::{Deserialize, Serialize};

use crate::numeric::summary::order;

/// The levels of the quantiles that are tabulated and drawn.
pub const PROBABILITIES: [f64; 5] = [0.05, 0.25, 0.5, 0.75, 0.95];

/// The distinct values of one score in ascending order, with the rows at each.
pub struct Ranking {
    pub values: Vec<f64>,
    rows: Vec<u32>,
    ends: Vec<u32>,
}

impl Ranking {
    /// Sorts the rows by score, and notes where each run of ties ends.
    pub fn new(scores: &[f64]) -> Self {
        let rows = order(scores);
        let (mut values, mut ends, mut end) = (Vec::new(), Vec::new(), 0);
        for tied in rows.chunk_by(|&a, &b| scores[a as usize] == scores[b as usize]) {
            end += tied.len() as u32;
            values.push(scores[tied[0] as usize]);
            ends.push(end);
        }
        Self { values, rows, ends }
    }

    /// The share of the total weight at or below each distinct value.
    pub fn cdf(&self, weights: &[f64]) -> Vec<f64> {
        let (mut total, mut start) = (0.0, 0);
        let running = self.ends.iter().map(|&end| {
            total += self.rows[start..end as usize].iter().map(|&row| weights[row as usize]).sum::<f64>();
            start = end as usize;
            total
        });
        let running: Vec<f64> = running.collect();
        running.into_iter().map(|below| below / total).collect()
    }

    /// The least value at which `cdf` reaches `probability`.
    pub fn quantile(&self, cdf: &[f64], probability: f64) -> f64 {
        self.values[cdf.partition_point(|&below| below < probability - 1e-12).min(cdf.len() - 1)]
    }

    /// The same before the values were rounded to this `step`: those at one value are spread evenly over their step.
    pub fn unrounded_quantile(&self, cdf: &[f64], probability: f64, step: Option<f64>) -> f64 {
        let place = cdf.partition_point(|&below| below < probability - 1e-12).min(cdf.len() - 1);
        let before = place.checked_sub(1).map_or(0.0, |before| cdf[before]);
        let share = ((probability - before) / (cdf[place] - before)).min(1.0);
        self.values[place] + step.map_or(0.0, |step| step * (share - 0.5))
    }

    /// (1 − specificity, sensitivity) as the threshold on the score rises, from (1, 1) to (0, 0).
    pub fn roc(&self, cases: &[f64], controls: &[f64]) -> Vec<[f64; 2]> {
        let points = self.cdf(controls).into_iter().zip(self.cdf(cases)).map(|(x, y)| [1.0 - x, 1.0 - y]);
        std::iter::once([1.0, 1.0]).chain(points).collect()
    }
}

/// The area under an ROC curve. Ties count a half.
pub fn area_under(roc: &[[f64; 2]]) -> f64 {
    roc.windows(2).map(|pair| (pair[0][0] - pair[1][0]) * pair[0][1].midpoint(pair[1][1])).sum()
}

/// The shares of all the weight that lie inside a box and outside it. Near 1, only the second still has digits.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Probability {
    pub inside: f64,
    outside: f64,
}

impl Probability {
    /// Of the rows marked `inside`.
    pub fn of(weights: &[f64], inside: &[bool]) -> Self {
        let mut totals = [0.0; 2];
        weights.iter().zip(inside).for_each(|(weight, &inside)| totals[usize::from(inside)] += weight);
        let [outside, inside] = totals.map(|part| part / (totals[0] + totals[1]));
        Self { inside, outside }
    }

    /// The difference of two, without cancellation when both are near 1.
    pub fn less(self, other: Self) -> f64 {
        if self.inside + other.inside > 1.0 {
            other.outside - self.outside
        } else {
            self.inside - other.inside
        }
    }
}
