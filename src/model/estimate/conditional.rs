//! The distribution of the response at given covariates: F̂(y | x) = Σ_i u_i Φ((y − y_i) / h_y).

use super::model::Model;
use crate::numeric::gauss::Accuracy;
use crate::numeric::probability::normal_cdf;
use crate::numeric::summary::{add_scaled, order};

/// Responses within this share of a bandwidth merge into one normal of the same weight, mean and variance.
/// That moves F̂ by less than 1e-5, and makes its cost independent of the rows.
const MERGED_WIDTH: f64 = 0.125;
/// Rows whose log weight is this far below the largest change no digit.
const NEGLIGIBLE_LOG: f64 = -40.0;
const TAIL: f64 = 8.0;

struct Component {
    weight: f64,
    mean: f64,
    deviation: f64,
}

/// The distribution at one x: a mixture of normals, in order of their means.
pub struct ConditionalDistribution {
    components: Vec<Component>,
    /// h_y.
    bandwidth: f64,
}

impl ConditionalDistribution {
    pub fn density(&self, y: f64) -> f64 {
        let term =
            |c: &Component| c.weight * (-0.5 * ((y - c.mean) / c.deviation).powi(2)).exp() / c.deviation;
        self.components.iter().map(term).sum::<f64>() / std::f64::consts::TAU.sqrt()
    }

    pub fn cdf(&self, y: f64) -> f64 {
        let below = |c: &Component| match (y - c.mean) / c.deviation {
            z if z > TAIL => c.weight,
            z if z < -TAIL => 0.0,
            z => c.weight * normal_cdf(z),
        };
        self.components.iter().map(below).sum()
    }

    /// The kernel adds h_y² to the variance, so F̂'s quantile is drawn toward the mean until that is gone.
    pub fn quantile(&self, probability: f64) -> f64 {
        let mean: f64 = self.components.iter().map(|c| c.weight * c.mean).sum();
        let spread = |c: &Component| c.weight * ((c.mean - mean).powi(2) + c.deviation.powi(2));
        let variance: f64 = self.components.iter().map(spread).sum();
        let shrinkage = (1.0 - self.bandwidth.powi(2) / variance).max(0.0).sqrt();
        mean + shrinkage * (self.root(probability) - mean)
    }

    /// Where F̂ is `probability`, by Newton's method within a bracket, starting from the unsmoothed quantile.
    fn root(&self, probability: f64) -> f64 {
        let mut below = 0.0;
        let reaches = |component: &&Component| {
            below += component.weight;
            below >= probability
        };
        let (first, last) = (&self.components[0], &self.components[self.components.len() - 1]);
        let (mut low, mut high) = (first.mean - TAIL * first.deviation, last.mean + TAIL * last.deviation);
        let mut y = self.components.iter().find(reaches).unwrap_or(last).mean;
        for _ in 0..100 {
            let excess = self.cdf(y) - probability;
            if excess.abs() < 1e-9 {
                break;
            }
            *(if excess > 0.0 { &mut high } else { &mut low }) = y;
            let next = y - excess / self.density(y);
            y = if low < next && next < high { next } else { low.midpoint(high) };
        }
        y
    }
}

/// The pooled rows in order of their response, ready for many conditional distributions.
pub struct Conditionals {
    columns: Vec<Vec<f64>>,
    log_masses: Vec<Vec<f64>>,
}

impl Conditionals {
    /// Sorts the rows and their masses by the response, once for all points.
    pub fn new(model: &Model) -> Self {
        let rows = order(model.study.response_at(0..model.study.len()));
        let ranked = |column: &[f64]| rows.iter().map(|&row| column[row as usize]).collect::<Vec<f64>>();
        let logs = |mass: &Vec<f64>| ranked(mass).into_iter().map(f64::ln).collect();
        Self {
            columns: model.study.smoothed_columns().into_iter().map(ranked).collect(),
            log_masses: model.masses.iter().map(logs).collect(),
        }
    }

    /// One group's distribution at `covariates`.
    pub fn at(
        &self,
        group: usize,
        bandwidths: &[f64],
        covariates: &[f64],
        accuracy: Accuracy,
    ) -> ConditionalDistribution {
        let mut logs = self.log_masses[group].clone();
        for ((column, x), width) in self.columns.iter().zip(covariates).zip(bandwidths) {
            let scale = 0.5 / (width * width);
            logs.iter_mut().zip(column).for_each(|(log, value)| *log -= scale * (value - x) * (value - x));
        }
        let top = logs.iter().copied().fold(f64::MIN, f64::max);
        let (response, width) = (&self.columns[covariates.len()], bandwidths[covariates.len()]);
        let reach = if accuracy == Accuracy::Exact { 0.0 } else { MERGED_WIDTH * width };
        // Each cell is its first response, and the weight's moments about that.
        let mut cells: Vec<(f64, [f64; 3])> = Vec::new();
        for (&y, log) in response.iter().zip(logs).filter(|(_, log)| log - top > NEGLIGIBLE_LOG) {
            let weight = (log - top).exp();
            match cells.last_mut().filter(|(start, _)| y - *start <= reach) {
                Some((start, moments)) => {
                    add_scaled(moments, weight, &[1.0, y - *start, (y - *start).powi(2)])
                }
                None => cells.push((y, [weight, 0.0, 0.0])),
            }
        }
        let total: f64 = cells.iter().map(|(_, moments)| moments[0]).sum();
        let component = |&(start, [weight, first, second]): &(f64, [f64; 3])| Component {
            weight: weight / total,
            mean: start + first / weight,
            deviation: (width * width + second / weight - (first / weight).powi(2)).sqrt(),
        };
        ConditionalDistribution { components: cells.iter().map(component).collect(), bandwidth: width }
    }
}
