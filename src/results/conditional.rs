//! The response's quantiles at given covariates.

use super::curves::CurveLine;
use crate::analysis::Analysis;
use crate::analysis::fitted::Deferred;
use crate::model::estimate::conditional::Conditionals;
use crate::model::estimate::marginal::PROBABILITIES;

/// Each point of a quantile curve is a pass over all rows, so with many rows there are fewer points.
const MANY_ROWS: usize = 20_000;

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
        let conditionals = fitted.once((), |fitted, ()| Conditionals::new(&fitted.model));
        let quantiles_at = |&x: &f64| {
            let given = conditionals.at(group, bandwidths, &line.point_at(x), *accuracy);
            PROBABILITIES.map(|probability| given.quantile(probability))
        };
        let quantiles = xs.iter().map(quantiles_at).collect();
        let support = line.support(fitted)[group].iter().copied().step_by(stride).collect();
        QuantileCurves { quantiles, xs, support }
    })
}
