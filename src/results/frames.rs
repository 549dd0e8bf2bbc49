//! Ranges for axes. No bandwidth enters them, so a plot holds still while a slider moves.

use super::analysis::Analysis;
use super::curves::evaluated_rows;
use crate::model::estimate::regression::{Estimator, Regression};
use crate::numeric::summary::{bulk_range, extent, quantile, sample, sorted};

/// Where fitted values and residuals can be expected.
#[derive(Clone, Copy)]
pub struct RegressionFrame {
    pub fitted: [f64; 2],
    pub residuals: [f64; 2],
}

/// From each group's least-squares plane.
pub fn regression_frame(analysis: &Analysis) -> RegressionFrame {
    *analysis.fitted.cached((), analysis.settings.accuracy(), |fitted, (), &accuracy| {
        let (model, rows) = (&fitted.model, evaluated_rows(fitted, accuracy));
        let (mut fitted_ends, mut residual_ends) = (Vec::new(), Vec::new());
        for group in rows.groups() {
            let regression = Regression { model, group, bandwidths: model.amise(group), accuracy };
            let mut plane =
                regression.predict(&[Estimator::LeastSquares], &rows.covariates_at(rows.rows(group)));
            let values = plane.columns.remove(0).expect("a plane always fits");
            let ranked = sorted(sample(&values));
            fitted_ends.extend([0.002, 0.998].map(|level| quantile(&ranked, level)));
            let observed = rows.response_at(rows.rows(group));
            residual_ends
                .extend(bulk_range(&Vec::from_iter(observed.iter().zip(&values).map(|(y, fit)| y - fit))));
        }
        let [low, high] = fitted.extent(rows.covariates.len()).range;
        let ([least, most], [below, above], span) = (extent(fitted_ends), extent(residual_ends), high - low);
        // Kernel estimators follow curves that a plane misses, and a far row can drag the plane away.
        let margin = (0.15 * (above - below)).clamp(0.05 * span, 0.12 * span);
        let range = [(least - margin).max(low), (most + margin).min(high)];
        RegressionFrame {
            fitted: if range[0] < range[1] { range } else { [low, high] },
            residuals: [below.clamp(-span, -0.1 * span), above.clamp(0.1 * span, span)],
        }
    })
}
