//! The gap in the response, part of the way from the rows as they came to balanced ones.

use super::{CASES, CONTROLS};
use crate::analysis::Analysis;
use crate::numeric::summary::dot;
use crate::results::differences::pairs;

/// One group's own rows, reweighted.
pub struct Reweighted {
    /// Their mean is one.
    pub weights: Vec<f64>,
    pub mean_response: f64,
    pub mean_confounder: f64,
}

pub struct Balancing(pub [Reweighted; 2]);

impl Balancing {
    /// The cases' mean response less the controls', under these weights.
    pub fn gap(&self) -> f64 {
        self.0[CASES].mean_response - self.0[CONTROLS].mean_response
    }
}

/// A `share` of 0 leaves the weights equal, and 1 gives the direct gap's. Groups that cannot be balanced stay
/// as they are.
pub fn balancing(analysis: &Analysis, confounder: usize, share: f64) -> Balancing {
    let (study, pairs) = (analysis.study(), pairs(&analysis.fitted));
    Balancing([CASES, CONTROLS].map(|group| {
        let (rows, size) = (study.rows(group), study.size(group) as f64);
        let weight = |row: usize| match &pairs[CASES] {
            Ok(pair) => 1.0 - share + share * size * pair.differences.direct.masses[group][row],
            Err(_) => 1.0,
        };
        let weights: Vec<f64> = rows.clone().map(weight).collect();
        Reweighted {
            mean_response: dot(&weights, study.response_at(rows.clone())) / size,
            mean_confounder: dot(&weights, &study.numbers(confounder)[rows]) / size,
            weights,
        }
    }))
}
