//! The fit to rows that are not matched: equally weighted, counted, or from a survey.

use nalgebra::DMatrix;

use super::firth::Penalised;
use super::multinomial::Multinomial;
use super::newton::{Evaluation, Likelihood, Stopped, locate_maximum, maximise};
use super::separation::fewest_terms;
use super::solution::{LIMIT_RIDGE, Purpose, Solution};
use crate::model::error::FitError;
use crate::model::study::{GroupWeights, Study};
use crate::model::terms::design::Design;
use crate::model::terms::rank::{gram_of_unit_rows, independent_columns};

#[derive(Clone, Copy, PartialEq)]
pub enum Objective {
    Likelihood,
    /// The likelihood with a faint ridge, for the limit of the probabilities when a cell is empty.
    Limit,
    Firth,
}

/// Maximises the multinomial likelihood under `weights`.
pub fn fit(
    study: &Study,
    design: &Design,
    weights: &GroupWeights,
    purpose: Purpose<'_>,
    objective: Objective,
) -> Result<Solution, FitError> {
    let columns = design.columns(study);
    let (width, size) = (columns.width(), columns.width() * (weights.totals.len() - 1));
    let kept = match purpose {
        // A draw that lacks a level says nothing of its β, and leaves the information singular.
        Purpose::Probabilities(_) if objective != Objective::Likelihood => {
            independent_columns(gram_of_unit_rows(&columns, Some(&weights.of_rows())))
        }
        _ => (0..width).collect(),
    };
    let places: Vec<usize> = (0..size).filter(|place| kept.contains(&(place % width))).collect();
    let start = match purpose {
        Purpose::Coefficients => vec![0.0; size],
        Purpose::Rival(start) | Purpose::Probabilities(start) | Purpose::Likelihood(start) => {
            places.iter().map(|&place| start[place]).collect()
        }
    };

    let mut likelihood = Multinomial::new(columns.select(&kept), weights);
    if objective == Objective::Limit {
        likelihood.ridge = LIMIT_RIDGE * weights.totals.iter().sum::<f64>();
    }
    let solution_at =
        |best| Solution::at(best, likelihood.null_value(), purpose, &|theta| likelihood.probabilities(theta));
    let solved = match (objective, purpose) {
        (Objective::Firth, Purpose::Coefficients | Purpose::Rival(_)) => {
            let nothing_held = DMatrix::zeros(size, 0);
            Penalised(&likelihood)
                .highest_maximum(nothing_held)
                .and_then(|best| penalised_solution(&likelihood, best))
        }
        (Objective::Firth, _) => locate_maximum(&Penalised(&likelihood), start)
            .and_then(|best| penalised_solution(&likelihood, best)),
        (_, Purpose::Coefficients | Purpose::Rival(_)) => maximise(&likelihood, start).map(solution_at),
        _ => locate_maximum(&likelihood, start).map(solution_at),
    };
    match (solved, purpose) {
        (Ok(solution), _) => Ok(solution.spread_over(&places, size)),
        (Err(Stopped::Unbounded(direction)), Purpose::Coefficients) => {
            Err(explain_separation(study, design, weights, direction))
        }
        _ => Err(FitError::NoConvergence),
    }
}

/// Names the divided groups, and a set of terms that divides them and has none to spare.
fn explain_separation(
    study: &Study,
    design: &Design,
    weights: &GroupWeights,
    direction: Vec<f64>,
) -> FitError {
    let (terms, direction) = fewest_terms(design.layout.terms(), direction, |fewer| {
        let smaller = Multinomial::new(design.columns_of(study, fewer), weights);
        maximise(&smaller, vec![0.0; smaller.parameters()])
    });
    let divided = Multinomial::new(design.columns_of(study, &terms), weights);
    let (pairs, wholly) = divided.rows().divided_pairs(&direction);
    FitError::Separated { terms, pairs, wholly }
}

/// The information is that at the penalised maximum, before the intercepts move, as in brglm2.
fn penalised_solution(likelihood: &Multinomial<'_>, best: Evaluation) -> Result<Solution, Stopped> {
    let penalised = Penalised(likelihood);
    let theta = penalised.with_plain_intercepts(best.theta.clone())?;
    Ok(Solution {
        probabilities: likelihood.probabilities(&theta),
        log_likelihood: best.value,
        null_log_likelihood: penalised.null_value(),
        information: likelihood.evaluate(best.theta).information,
        theta,
    })
}
