//! The fit to rows that are not matched: equally weighted, counted, or from a survey.

use super::firth::Penalised;
use super::multinomial::Multinomial;
use super::newton::{Likelihood, Stopped, maximise};
use super::separation::{divided_pairs, fewest_terms};
use super::solution::{LIMIT_RIDGE, Purpose, Solution};
use crate::model::error::FitError;
use crate::model::study::GroupWeights;
use crate::model::terms::design::Design;
use crate::model::terms::rank::independent_columns;

/// What is maximised.
#[derive(Clone, Copy, PartialEq)]
pub enum Objective {
    Likelihood,
    /// The likelihood with a faint ridge, for the limit of the chances when a cell is empty.
    Limit,
    Firth,
}

/// Maximises the multinomial likelihood under `weights`.
pub fn fit(
    design: &Design,
    weights: &GroupWeights,
    purpose: Purpose,
    objective: Objective,
) -> Result<Solution, FitError> {
    let (width, size) = (design.columns.len(), design.columns.len() * (weights.totals.len() - 1));
    let kept = match purpose {
        // A draw that lacks a level says nothing of its β, and leaves the information singular.
        Purpose::Chances(_) if objective != Objective::Likelihood => {
            independent_columns(&design.columns, &weights.of_rows())
        }
        _ => (0..width).collect(),
    };
    let places: Vec<usize> = (0..size).filter(|place| kept.contains(&(place % width))).collect();
    let start = match purpose {
        Purpose::Coefficients => vec![0.0; size],
        Purpose::Chances(start) => places.iter().map(|&place| start[place]).collect(),
    };

    let columns = kept.iter().map(|&column| design.columns[column].as_slice()).collect();
    let mut likelihood = Multinomial::new(columns, weights);
    if objective == Objective::Limit {
        likelihood.ridge = LIMIT_RIDGE * weights.totals.iter().sum::<f64>();
    }
    let solve = if objective == Objective::Firth { solve_with_penalty } else { solve };
    match (solve(&likelihood, start), purpose) {
        (Ok(solution), _) => Ok(solution.spread_over(&places, size)),
        (Err(Stopped::Unbounded(direction)), Purpose::Coefficients) => {
            Err(explain_separation(design, weights, direction))
        }
        _ => Err(FitError::NoConvergence),
    }
}

/// Names the divided groups, and a set of terms that divides them and has none to spare.
fn explain_separation(design: &Design, weights: &GroupWeights, direction: Vec<f64>) -> FitError {
    let (terms, direction) = fewest_terms(design.layout.terms(), direction, |fewer| {
        let smaller = Multinomial::new(design.columns_of(fewer), weights);
        maximise(&smaller, vec![0.0; smaller.parameters()])
    });
    let (pairs, wholly) = divided_pairs(&design.columns_of(&terms), weights, &direction);
    FitError::Separated { terms, pairs, wholly }
}

fn solve(likelihood: &Multinomial, start: Vec<f64>) -> Result<Solution, Stopped> {
    let best = maximise(likelihood, start)?;
    Ok(Solution {
        chances: likelihood.chances(&best.theta),
        log_likelihood: best.value,
        null_log_likelihood: likelihood.null_value(),
        information: best.information,
        theta: best.theta,
    })
}

/// The information is that at the penalised maximum, before the intercepts move, as in brglm2.
fn solve_with_penalty(likelihood: &Multinomial, start: Vec<f64>) -> Result<Solution, Stopped> {
    let penalised = Penalised(likelihood);
    let best = maximise(&penalised, start)?;
    let theta = penalised.with_plain_intercepts(best.theta.clone())?;
    Ok(Solution {
        chances: likelihood.chances(&theta),
        log_likelihood: best.value,
        null_log_likelihood: penalised.null_value(),
        information: likelihood.evaluate(best.theta).information,
        theta,
    })
}
