//! How far predictions are from what was observed.

use serde::Serialize;

use crate::model::study::Study;
use crate::numeric::summary::mean;

/// The mean squared and absolute errors, R²_1 = Σ(ŷ − ȳ)² / Σ(y − ȳ)², and R²_2 = corr(y, ŷ)².
#[derive(Clone, Copy, Serialize)]
pub struct Errors {
    pub mse: f64,
    pub mae: f64,
    /// Both are zero when the response does not vary, and R²_2 when the predictions do not.
    pub r2_1: f64,
    pub r2_2: f64,
}

impl Errors {
    /// Of predictions at one group's own rows.
    pub fn of_group(study: &Study, group: usize, predicted: &[f64]) -> Self {
        Self::new(study.response_at(study.rows(group)), predicted)
    }

    pub fn new(observed: &[f64], predicted: &[f64]) -> Self {
        let (count, centre) = (observed.len() as f64, mean(observed));
        let [mut squared, mut absolute, mut total, mut explained, mut cross, mut shift] = [0.0; 6];
        for (observed, predicted) in observed.iter().zip(predicted) {
            let (y, fit) = (observed - centre, predicted - centre);
            squared += (y - fit) * (y - fit);
            absolute += (y - fit).abs();
            total += y * y;
            explained += fit * fit;
            cross += y * fit;
            shift += fit;
        }
        let spread = explained - shift * shift / count;
        Self {
            mse: squared / count,
            mae: absolute / count,
            r2_1: if total > 0.0 { explained / total } else { 0.0 },
            r2_2: if total > 0.0 && spread > 1e-12 * explained {
                cross * cross / (total * spread)
            } else {
                0.0
            },
        }
    }
}
