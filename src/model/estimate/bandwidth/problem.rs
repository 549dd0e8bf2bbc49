//! The search for one group's bandwidths.

use std::collections::HashSet;
use std::hash::{DefaultHasher, Hasher};
use std::sync::OnceLock;

use super::amise::Amise;
use super::cross_validation::CrossValidation;
use super::domain::Domain;
use super::selection::{Criterion, GroupRows, Selection, sum_of_squares};
use crate::numeric::minimise::{descend, scan_and_refine};
use crate::numeric::weighted::RowWeights;

/// The most distinct rows whose pairs are all summed, unless exact sums are asked for.
const EXACT_ROWS: usize = 10_000;

/// One group's criteria and their minima. Anything costly is computed on first use, and kept.
pub struct BandwidthProblem<'a> {
    rows: GroupRows<'a>,
    /// Of the group's own rows.
    weights: RowWeights<'a>,
    exact: bool,
    approximate: OnceLock<bool>,
    amise: OnceLock<Amise>,
    leave_one_out: OnceLock<CrossValidation>,
    simplified: OnceLock<CrossValidation>,
}

impl<'a> BandwidthProblem<'a> {
    /// `exact` forbids subsampling.
    pub fn new(rows: GroupRows<'a>, exact: bool) -> Self {
        let (approximate, amise, leave_one_out, simplified) = Default::default();
        let weights = RowWeights::equal(rows.own.len());
        Self { rows, weights, exact, approximate, amise, leave_one_out, simplified }
    }

    /// The same with these `weights` on the group's own rows, in its covariance and in cross-validation's means.
    pub fn weighted(self, weights: RowWeights<'a>) -> Self {
        Self { weights, ..Self::new(self.rows, self.exact) }
    }

    /// Whether cross-validation works on subsamples.
    pub fn is_approximate(&self) -> bool {
        *self.approximate.get_or_init(|| {
            let mut distinct = HashSet::new();
            let mut exceeds_limit = |row: usize| {
                let mut hasher = DefaultHasher::new();
                self.rows.columns.iter().for_each(|x| hasher.write_u64(x[row].to_bits()));
                distinct.insert(hasher.finish()) && distinct.len() > EXACT_ROWS
            };
            !self.exact
                && self.rows.mass.len() > EXACT_ROWS
                && (0..self.rows.mass.len()).any(&mut exceeds_limit)
        })
    }

    /// The criterion at one bandwidth a variable; +∞ where it is undefined.
    pub fn value(&self, criterion: Criterion, bandwidths: &[f64]) -> f64 {
        if !bandwidths.iter().all(|h| h.is_finite() && *h > 0.0) {
            return f64::INFINITY;
        }
        defined(match self.cross_validation(criterion) {
            Some(sums) => sums.value(bandwidths),
            None => self.amise().value(bandwidths),
        })
    }

    /// Minimises the criterion over one bandwidth a variable, or one `common` to all in raw units.
    /// `progress` rises to 1.
    pub fn select(&self, criterion: Criterion, common: bool, progress: &mut dyn FnMut(f64)) -> Selection {
        let p = self.rows.columns.len();
        let mut progress = SearchProgress::new(progress, if common { 10 } else { 10 + 2 * p });
        let selection = match self.cross_validation(criterion) {
            Some(sums) => Domain::new(&self.rows, self.amise(), p, common).search(|domain| {
                let start = domain.oversmoothed(2.0);
                let mut objective = sums.objective();
                let mut sloped = |point: &[f64]| {
                    let (value, gradient) = objective(&domain.bandwidths(point));
                    progress.advance();
                    (value, if common { vec![gradient.iter().sum()] } else { gradient })
                };
                // The search runs at the subsamples' size, where the best bandwidths are larger.
                let shift = sums.log_inflation();
                let shifted = |point: &[f64], by: f64| point.iter().map(|u| u + by).collect::<Vec<_>>();
                let found = descend(&mut sloped, &shifted(&start, shift), domain.bounds());
                shifted(&found, -shift)
            }),
            None => Selection {
                bandwidths: self.amise().best(common),
                floored: vec![false; p],
                approximate: false,
            },
        };
        progress.finish();
        Selection { approximate: criterion != Criterion::Amise && self.is_approximate(), ..selection }
    }

    /// Minimises a costly `criterion` of all the bandwidths over the first `variables`, above their floors.
    /// The others stay at their AMISE values.
    pub fn minimise(
        &self,
        criterion: &mut dyn FnMut(&[f64]) -> f64,
        variables: usize,
        common: bool,
        progress: &mut dyn FnMut(f64),
    ) -> Selection {
        let mut selection = self.select(Criterion::Amise, common, &mut |_| {});
        let mut progress = SearchProgress::new(progress, 9 + 12 * if common { 1 } else { variables });
        if variables > 0 {
            let found = Domain::new(&self.rows, self.amise(), variables, common).search(|domain| {
                let mut objective = |point: &[f64]| {
                    selection.bandwidths[..variables].copy_from_slice(&domain.bandwidths(point));
                    let value = defined(criterion(&selection.bandwidths));
                    progress.advance();
                    value
                };
                scan_and_refine(&mut objective, &domain.oversmoothed(8.0), domain.bounds())
            });
            selection.bandwidths[..variables].copy_from_slice(&found.bandwidths);
            selection.floored[..variables].copy_from_slice(&found.floored);
        }
        progress.finish();
        selection
    }

    fn amise(&self) -> &Amise {
        self.amise.get_or_init(|| {
            Amise::new(
                &self.rows.columns,
                self.rows.own.clone(),
                self.weights,
                1.0 / sum_of_squares(self.rows.mass),
            )
        })
    }

    fn cross_validation(&self, criterion: Criterion) -> Option<&CrossValidation> {
        let cell = match criterion {
            Criterion::Amise => return None,
            Criterion::LeaveOneOut => &self.leave_one_out,
            Criterion::Simplified => &self.simplified,
        };
        Some(
            cell.get_or_init(|| {
                CrossValidation::new(&self.rows, self.weights, criterion, self.is_approximate())
            }),
        )
    }
}

fn defined(value: f64) -> f64 {
    if value.is_nan() { f64::INFINITY } else { value }
}

/// Progress through an unknown number of evaluations: about 0.8 after the expected number.
struct SearchProgress<'a> {
    report: &'a mut dyn FnMut(f64),
    remaining: f64,
    decay: f64,
}

impl<'a> SearchProgress<'a> {
    fn new(report: &'a mut dyn FnMut(f64), expected: usize) -> Self {
        Self { report, remaining: 1.0, decay: 1.0 - 1.5 / expected as f64 }
    }

    fn advance(&mut self) {
        self.remaining *= self.decay;
        (self.report)(1.0 - self.remaining);
    }

    fn finish(self) {
        (self.report)(1.0);
    }
}
