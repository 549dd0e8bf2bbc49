//! The response's whole distribution at given covariates: quantile curves, and the density at one point.

use super::curves::{CurveLine, is_far};
use super::marginals::PROBABILITIES;
use crate::analysis::Analysis;
use crate::analysis::fitted::{Deferred, Fitted};
use crate::model::estimate::conditional::{ConditionalDistribution, Conditionals};
use crate::model::estimate::regression::rows_near;
use crate::numeric::gauss::Accuracy;
use crate::numeric::summary::extent;

/// Each point of a quantile curve is a pass over all rows, so with many rows there are fewer points.
const MANY_ROWS: usize = 20_000;

fn distribution(
    fitted: &Fitted,
    group: usize,
    bandwidths: &[f64],
    point: &[f64],
    accuracy: Accuracy,
) -> ConditionalDistribution {
    fitted.once((), |fitted, ()| Conditionals::new(&fitted.model)).at(group, bandwidths, point, accuracy)
}

/// One group's quantiles of the response along the curves' line.
pub struct QuantileCurves {
    pub xs: Vec<f64>,
    /// At each x, for each of `PROBABILITIES`.
    pub quantiles: Vec<[f64; 5]>,
    /// The rows near each x.
    pub support: Vec<f64>,
}

/// A group's conditional quantiles of the response along the curves' line.
pub fn quantile_curves(analysis: &Analysis, group: usize) -> Deferred<QuantileCurves> {
    let input = (CurveLine::of(analysis), analysis.bandwidths(group).to_vec(), analysis.settings.accuracy());
    analysis.fitted.deferred(group, input, |fitted, group, (line, bandwidths, accuracy)| {
        let stride = if fitted.study().len() > MANY_ROWS { 4 } else { 2 };
        let xs: Vec<f64> = line.xs().into_iter().step_by(stride).collect();
        let quantiles_at = |&x: &f64| {
            let given = distribution(fitted, group, bandwidths, &line.point_at(x), *accuracy);
            PROBABILITIES.map(|probability| given.quantile(probability))
        };
        let quantiles = xs.iter().map(quantiles_at).collect();
        let support = line.support(fitted)[group].iter().copied().step_by(stride).collect();
        QuantileCurves { quantiles, xs, support }
    })
}

/// Where on the curves' axis the conditional density is drawn.
pub fn chosen_point(analysis: &Analysis) -> f64 {
    analysis.settings.view.point.unwrap_or_else(|| analysis.typical(analysis.along()))
}

/// The response's density at the chosen point.
pub struct ConditionalDensities {
    /// For each group.
    pub heights: Vec<Vec<f64>>,
    /// The greatest height at the default bandwidths.
    pub usual_peak: f64,
    /// The groups that have no rows near the point.
    pub extrapolated: Vec<usize>,
}

/// At the responses `ys`.
pub fn densities(analysis: &Analysis, ys: &[f64]) -> ConditionalDensities {
    fn heights(given: &ConditionalDistribution, ys: &[f64]) -> Vec<f64> {
        ys.iter().map(|&y| given.density(y)).collect()
    }
    let (fitted, accuracy) = (&analysis.fitted, analysis.settings.accuracy());
    let point = CurveLine::of(analysis).point_at(chosen_point(analysis));
    let usual =
        fitted.cached((), (point.clone(), ys.to_vec(), accuracy), |fitted, (), (point, ys, accuracy)| {
            let (model, groups) = (&fitted.model, fitted.study().groups());
            let by_default =
                |group| heights(&distribution(fitted, group, model.amise(group), point, *accuracy), ys);
            let columns: Vec<&[f64]> = point.chunks(1).collect();
            let extrapolated = groups.clone().filter(|&group| is_far(rows_near(model, group, &columns)[0]));
            (extent(groups.flat_map(by_default))[1], Vec::from_iter(extrapolated))
        });
    let current =
        |group| heights(&distribution(fitted, group, analysis.bandwidths(group), &point, accuracy), ys);
    ConditionalDensities {
        heights: analysis.groups().map(current).collect(),
        usual_peak: usual.0,
        extrapolated: usual.1.clone(),
    }
}
