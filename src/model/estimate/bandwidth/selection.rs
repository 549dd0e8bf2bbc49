//! What a selector is given, what it minimises, and what it answers.

use std::ops::Range;

use serde::{Deserialize, Serialize};

/// The pooled rows, as one group sees them.
pub struct GroupRows<'a> {
    /// 1 to 12 variables.
    pub columns: Vec<&'a [f64]>,
    /// The group's mass on each row.
    pub mass: &'a [f64],
    /// Its own rows, two or more.
    pub own: Range<usize>,
    /// The step to which each variable was rounded.
    pub steps: &'a [Option<f64>],
}

/// Σ v².
pub(super) fn sum_of_squares(values: &[f64]) -> f64 {
    values.iter().map(|v| v * v).sum()
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Criterion {
    /// The asymptotic mean integrated squared error, were the group normal.
    Amise,
    /// Least-squares cross-validation of the pooled estimate.
    LeaveOneOut,
    /// The same with the cross term from the group's own rows alone.
    Simplified,
}

/// A selector's answer.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Selection {
    /// One a variable, finite and positive.
    pub bandwidths: Vec<f64>,
    /// Whether the floor for rounded or tied values decided each bandwidth.
    pub floored: Vec<bool>,
    /// Whether the search ran on subsamples.
    pub approximate: bool,
}
