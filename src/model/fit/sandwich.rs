//! The covariance of θ̂ in a survey, by linearisation (Binder 1983).

use nalgebra::DMatrix;

use super::solution::Solution;
use crate::model::study::{Study, Survey};
use crate::model::terms::blocks::Columns;
use crate::numeric::strip::{OuterProducts, multiply_each};
use crate::numeric::summary::add_scaled;

/// Σ_h n_h / (n_h − 1) Σ_j (z_hj − z̄_h)(z_hj − z̄_h)', over the n_h clusters j of each stratum h.
/// z_hj is how far that cluster moves θ̂, and is zero for one without rows.
pub fn covariance(
    study: &Study,
    survey: &Survey,
    columns: &Columns,
    solution: &Solution,
) -> Option<DMatrix<f64>> {
    let (mut influences, size) = (influences(study, survey, columns, solution)?, solution.theta.len());
    let mut covariance = OuterProducts::new(size);
    for stratum in survey.strata() {
        let within = &mut influences[stratum.clusters.start * size..stratum.clusters.end * size];
        let (mut total, count) = (vec![0.0; size], stratum.clusters.len() as f64);
        within.chunks(size).for_each(|influence| add_scaled(&mut total, 1.0, influence));
        for influence in within.chunks_mut(size) {
            add_scaled(influence, -1.0 / count, &total);
            covariance.add(count / (count - 1.0), influence, influence);
        }
    }
    Some(covariance.total())
}

/// z for one cluster after another: the inverse information times the sum of its rows' scores.
fn influences(study: &Study, survey: &Survey, columns: &Columns, solution: &Solution) -> Option<Vec<f64>> {
    let (width, size) = (columns.width(), solution.theta.len());
    let mut influences = vec![0.0; size * survey.cluster_count()];
    columns.each_block(&mut |rows, terms| {
        for (i, row) in rows.enumerate() {
            let scores = &mut influences[survey.clusters()[row] * size..][..size];
            for (group, scores) in scores.chunks_mut(width).enumerate() {
                let residual =
                    f64::from(study.rows(group).contains(&row)) - solution.probabilities[group][row];
                let weighted = study.weights.of(row) * residual;
                scores.iter_mut().zip(terms).for_each(|(sum, term)| *sum += weighted * term.values()[i]);
            }
        }
    });
    multiply_each(&solution.inverse_information()?, &mut influences);

    // α_l is a logistic intercept less log(N_l / N_m), and a survey estimates those totals too.
    for own in study.groups() {
        let total = study.total_weight(own);
        for row in study.rows(own) {
            for group in study.cases() {
                let sign = f64::from(own == study.reference()) - f64::from(own == group);
                influences[survey.clusters()[row] * size + group * width] +=
                    sign * study.weights.of(row) / total;
            }
        }
    }
    Some(influences)
}
