//! Ranges for axes. No bandwidth enters them, so a plot holds still while a slider moves.

use super::curves::{CurveLine, evaluated_rows, is_far};
use crate::analysis::Analysis;
use crate::model::estimate::regression::{Estimator, Regression};
use crate::model::resample::bands::SUPPORTING_ROWS;
use crate::numeric::gauss::Accuracy;
use crate::numeric::summary::{bulk_range, extent, quantile, sample, slices, sorted};

/// Given a group's rows near each point of a curve: how many it needs for the curve to be calm enough to set an axis.
pub(super) fn ample_rows(rows_near: &[f64]) -> f64 {
    (0.08 * extent(rows_near.iter().copied())[1]).max(SUPPORTING_ROWS)
}

/// Where fitted values and residuals can be expected.
#[derive(Clone, Copy)]
pub struct RegressionFrame {
    pub fitted: [f64; 2],
    pub residuals: [f64; 2],
}

/// The ranges across and up that the curves fill, at the default bandwidths and where they have rows near.
pub fn curve_frame(analysis: &Analysis) -> [[f64; 2]; 2] {
    *analysis.fitted.cached(
        (),
        (CurveLine::of(analysis), analysis.default_estimator()),
        |fitted, (), (line, estimator)| {
            let (model, xs, support) = (&fitted.model, line.xs(), line.support(fitted));
            let ample = Vec::from_iter(support.iter().map(|rows| ample_rows(rows)));
            let firm = (0..xs.len())
                .filter(|&at| support.iter().zip(&ample).any(|(rows, &ample)| rows[at] >= ample));
            let shown = match Vec::from_iter(firm)[..] {
                [first, .., last] if 4 * (last - first) >= xs.len() => first..=last,
                _ => 0..=xs.len() - 1,
            };
            let (mut near, mut all) = (Vec::new(), Vec::new());
            for group in model.study.groups() {
                let regression =
                    Regression { model, group, bandwidths: model.amise(group), accuracy: Accuracy::Fastest };
                let mut predicted = regression.predict(&[*estimator], &slices(&line.columns()));
                let curve = predicted.columns.remove(0).expect("a kernel mean always exists");
                near.extend(shown.clone().filter(|&at| !is_far(support[group][at])).map(|at| curve[at]));
                all.extend(shown.clone().map(|at| curve[at]));
            }
            // One far row can drag a curve away from all the others.
            let response = fitted.extent(model.study.covariates.len());
            let [low, high] = extent(if near.is_empty() { all } else { near })
                .map(|end| end.clamp(response.range[0], response.range[1]));
            // A flat curve must not be blown up until its noise looks like a shape.
            let least_span = 3.0 * response.location.spread;
            let margin = (0.15 * (high - low)).max((least_span - (high - low)) / 2.0);
            [[xs[*shown.start()], xs[*shown.end()]], [low - margin, high + margin]]
        },
    )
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
