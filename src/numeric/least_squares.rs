//! Least squares with an intercept.

use super::summary::{add_scaled, dot};
use super::weighted::RowWeights;

/// A covariate is dropped when the earlier ones leave less than this share of its sum of squares.
const REDUNDANT: f64 = 1e-20;

/// A least-squares plane, written about the centre of its data.
pub struct Plane {
    centres: Vec<f64>,
    slopes: Vec<f64>,
    level: f64,
}

impl Plane {
    /// Minimises Σ c_i (y_i − ŷ_i)² by modified Gram-Schmidt, which gives a constant or collinear covariate the
    /// slope zero.
    pub fn fit_weighted(covariates: &[&[f64]], response: &[f64], weights: RowWeights) -> Self {
        let centred = |column: &[f64], centre: f64| -> Vec<f64> {
            column.iter().enumerate().map(|(row, value)| (value - centre) * weights.of(row).sqrt()).collect()
        };
        let centres: Vec<f64> = covariates.iter().map(|column| weights.mean(column)).collect();
        let level = weights.mean(response);
        let mut residual = centred(response, level);
        let mut slopes = vec![0.0; covariates.len()];
        // Each orthogonal direction, with its make-up in terms of the covariates and its sum of squares.
        let mut directions: Vec<(Vec<f64>, Vec<f64>, f64)> = Vec::new();
        for (index, column) in covariates.iter().enumerate() {
            let mut direction = centred(column, centres[index]);
            let whole = dot(&direction, &direction);
            let mut make_up = vec![0.0; covariates.len()];
            make_up[index] = 1.0;
            for (earlier, earlier_make_up, squares) in &directions {
                let share = dot(earlier, &direction) / squares;
                add_scaled(&mut direction, -share, earlier);
                add_scaled(&mut make_up, -share, earlier_make_up);
            }
            let squares = dot(&direction, &direction);
            if squares > REDUNDANT * whole {
                let slope = dot(&direction, &residual) / squares;
                add_scaled(&mut residual, -slope, &direction);
                add_scaled(&mut slopes, slope, &make_up);
                directions.push((direction, make_up, squares));
            }
        }
        Self { centres, slopes, level }
    }

    /// The plane's height at each row. `covariates` has a column for each slope.
    pub fn predict(&self, covariates: &[&[f64]]) -> Vec<f64> {
        let mut predicted = vec![self.level; covariates[0].len()];
        for ((column, centre), slope) in covariates.iter().zip(&self.centres).zip(&self.slopes) {
            predicted.iter_mut().zip(*column).for_each(|(sum, value)| *sum += slope * (value - centre));
        }
        predicted
    }
}
