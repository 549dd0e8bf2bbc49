//! The covariance of θ̂ in a survey, by linearisation (Binder 1983).

use nalgebra::{DMatrix, DVector};

use super::solution::Solution;
use crate::model::study::{Study, Survey};

/// Σ_h n_h / (n_h − 1) Σ_j (z_hj − z̄_h)(z_hj − z̄_h)', over the n_h clusters j of each stratum h.
/// z_hj is how far that cluster moves θ̂, and is zero for one without rows.
pub fn covariance(
    study: &Study,
    survey: &Survey,
    columns: &[Vec<f64>],
    solution: &Solution,
) -> Option<DMatrix<f64>> {
    let mut influences = influences(study, survey, columns, solution)?;
    let mut covariance = DMatrix::zeros(solution.theta.len(), solution.theta.len());
    for stratum in survey.strata() {
        let mut within = influences.columns_range_mut(stratum.clusters.clone());
        let (mean, count) = (within.column_mean(), stratum.clusters.len() as f64);
        for mut influence in within.column_iter_mut() {
            influence -= &mean;
            covariance.syger(count / (count - 1.0), &influence, &influence, 1.0);
        }
    }
    covariance.fill_upper_triangle_with_lower_triangle();
    Some(covariance)
}

/// z for each cluster, as a column: the inverse information times the sum of its rows' scores.
fn influences(
    study: &Study,
    survey: &Survey,
    columns: &[Vec<f64>],
    solution: &Solution,
) -> Option<DMatrix<f64>> {
    let width = columns.len();
    let mut influences = DMatrix::zeros(solution.theta.len(), survey.cluster_count());
    for (row, &cluster) in survey.clusters().iter().enumerate() {
        let terms = DVector::from_fn(width, |column, _| columns[column][row]);
        for group in study.cases() {
            let residual = f64::from(study.group_of(row) == group) - solution.chances[group][row];
            let mut scores = influences.column_mut(cluster);
            scores.rows_mut(group * width, width).axpy(study.weights.of(row) * residual, &terms, 1.0);
        }
    }
    solution.information.clone().cholesky()?.solve_mut(&mut influences);

    // α_l is a logistic intercept less log(N_l / N_m), and a survey estimates those totals too.
    for own in study.groups() {
        let total = study.total_weight(own);
        for row in study.rows(own) {
            for group in study.cases() {
                let sign = f64::from(own == study.reference()) - f64::from(own == group);
                influences[(group * width, survey.clusters()[row])] += sign * study.weights.of(row) / total;
            }
        }
    }
    Some(influences)
}
