//! How much each row counts.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::variable::pick;
use crate::numeric::weighted::RowWeights;

/// c_i: the weight of each pooled row. Every weight is above zero.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub enum Weights {
    #[default]
    Equal,
    /// A row stands for this many identical subjects.
    Counts(Vec<f64>),
    /// A row is one subject, who stands for others in the population. [`Weights::survey`] makes these.
    Survey(Scaled),
}

/// Survey weights, divided by their mean so that no result depends on their scale.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Scaled(Vec<f64>);

impl Weights {
    /// From each pooled row's sampling weight, on any scale. A row of weight zero must be left out of the study.
    pub fn survey(weights: &[f64]) -> Self {
        let largest = weights.iter().copied().fold(0.0, f64::max);
        let mean = weights.iter().map(|weight| weight / largest).sum::<f64>() / weights.len() as f64;
        Self::Survey(Scaled(weights.iter().map(|weight| weight / largest / mean).collect()))
    }

    /// None when every weight is 1.
    pub fn values(&self) -> Option<&[f64]> {
        match self {
            Self::Equal => None,
            Self::Counts(values) | Self::Survey(Scaled(values)) => Some(values),
        }
    }

    /// One row's weight, which is 1 where all are equal.
    pub fn of(&self, row: usize) -> f64 {
        self.values().map_or(1.0, |values| values[row])
    }

    /// How many observed subjects a row is: its count, or else 1.
    pub fn copies(&self, row: usize) -> f64 {
        if let Self::Counts(counts) = self { counts[row] } else { 1.0 }
    }

    /// The weights of some pooled rows, ready for summaries of those rows.
    pub fn among(&self, rows: Range<usize>) -> RowWeights<'_> {
        match self {
            Self::Equal => RowWeights::equal(rows.len()),
            Self::Counts(values) => RowWeights::counts(&values[rows]),
            Self::Survey(Scaled(values)) => RowWeights::relative(&values[rows]),
        }
    }

    /// The weights of these rows, not scaled again.
    pub(super) fn at_rows(&self, rows: &[usize]) -> Self {
        match self {
            Self::Equal => Self::Equal,
            Self::Counts(values) => Self::Counts(pick(values, rows)),
            Self::Survey(Scaled(values)) => Self::Survey(Scaled(pick(values, rows))),
        }
    }
}

/// The weight that each group puts on each pooled row.
///
/// In the data a row has its weight in its own group alone. A bootstrap draw is only other weights on the same
/// rows, and a draw from the model can put one row in several groups.
pub struct GroupWeights {
    /// Indexed by group, then by pooled row.
    pub by_group: Vec<Vec<f64>>,
    /// N_l: each group's total weight.
    pub totals: Vec<f64>,
}

impl GroupWeights {
    /// Takes each group's weight at every row, and totals it.
    pub fn new(by_group: Vec<Vec<f64>>) -> Self {
        let totals = by_group.iter().map(|weights| weights.iter().sum()).collect();
        Self { by_group, totals }
    }

    /// c_i: each pooled row's weight in all the groups together.
    pub fn of_rows(&self) -> Vec<f64> {
        let mut row_weights = vec![0.0; self.by_group[0].len()];
        for weights in &self.by_group {
            row_weights.iter_mut().zip(weights).for_each(|(sum, weight)| *sum += weight);
        }
        row_weights
    }

    /// The masses v_il = c_i π_l(t_i) / N_l, from each group's `probabilities` π_l at every row.
    pub fn masses(&self, mut probabilities: Vec<Vec<f64>>) -> Vec<Vec<f64>> {
        let row_weights = self.of_rows();
        for (probabilities, total) in probabilities.iter_mut().zip(&self.totals) {
            for (probability, weight) in probabilities.iter_mut().zip(&row_weights) {
                *probability = weight * *probability / total;
            }
        }
        probabilities
    }
}
