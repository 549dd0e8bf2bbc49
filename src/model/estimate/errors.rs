//! How far predictions are from what was observed.

use serde::Serialize;

use crate::model::study::Study;
use crate::numeric::weighted::RowWeights;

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
    /// Of predictions at one group's own rows, under their weights.
    pub fn of_group(study: &Study, group: usize, predicted: &[f64]) -> Self {
        Self::weighted(study.response_at(study.rows(group)), predicted, study.row_weights(group))
    }

    /// Compares predictions with what was observed, each row counting by its weight.
    pub fn weighted(observed: &[f64], predicted: &[f64], weights: RowWeights) -> Self {
        let (count, centre) = (weights.total, weights.mean(observed));
        let [mut squared, mut absolute, mut total, mut explained, mut cross, mut shift] = [0.0; 6];
        for (row, (observed, predicted)) in observed.iter().zip(predicted).enumerate() {
            let (y, fit, weight) = (observed - centre, predicted - centre, weights.of(row));
            squared += weight * (y - fit) * (y - fit);
            absolute += weight * (y - fit).abs();
            total += weight * y * y;
            explained += weight * fit * fit;
            cross += weight * y * fit;
            shift += weight * fit;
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
