//! The fit to matched sets.

use super::conditional::ConditionalLikelihood;
use super::newton::{Evaluation, Stopped, locate_maximum, maximise};
use super::separation::fewest_terms;
use super::solution::{LIMIT_RIDGE, Purpose, Solution};
use crate::model::error::FitError;
use crate::model::study::{GroupWeights, Study};
use crate::model::terms::design::Design;
use crate::model::terms::rank::independent_columns;
use crate::model::terms::term::Term;
use crate::model::terms::within_sets::Differences;

/// Maximises the conditional likelihood. Each set counts as often as `weights` counts its rows.
pub fn fit(
    study: &Study,
    design: &Design,
    differences: &Differences,
    weights: &GroupWeights,
    purpose: Purpose<'_>,
) -> Result<Solution, FitError> {
    let columns = design.columns(study);
    let mut kept = match purpose {
        Purpose::Coefficients | Purpose::Rival(_) | Purpose::Likelihood(_) => (0..columns.width()).collect(),
        // In a draw, a column may differ within none of the sets that are left.
        Purpose::Probabilities(_) => {
            independent_columns(differences.gram_of_unit_rows(study, &|row| weights.by_group[0][row] > 0.0))
        }
    };
    kept.retain(|&column| column > 0);
    let fewer = (kept.len() + 1 < columns.width())
        .then(|| Differences::new(study, &columns.select(&[&[0], &kept[..]].concat())));
    let mut likelihood = ConditionalLikelihood::new(study, fewer.as_ref().unwrap_or(differences), weights);

    let best = match purpose {
        Purpose::Coefficients => {
            maximise(&likelihood, vec![0.0; kept.len()]).map_err(|stopped| match stopped {
                Stopped::Unbounded(direction) => explain_separation(study, design, weights, direction),
                Stopped::Stalled => FitError::NoConvergence,
            })?
        }
        Purpose::Probabilities(start) => {
            let start = kept.iter().map(|&column| start[column]).collect();
            maximum_or_limit(&mut likelihood, weights, start).ok_or(FitError::NoConvergence)?
        }
        Purpose::Rival(start) => {
            maximise(&likelihood, start[1..].to_vec()).or(Err(FitError::NoConvergence))?
        }
        Purpose::Likelihood(start) => {
            locate_maximum(&likelihood, start[1..].to_vec()).or(Err(FitError::NoConvergence))?
        }
    };
    let solution =
        Solution::at(best, likelihood.null_value(), purpose, &|theta| likelihood.probabilities(theta));
    Ok(solution.spread_over(&kept, columns.width()))
}

/// A draw can lose every set in which only a control is exposed. That β is then infinite though no cell is empty,
/// and the other sets still decide the rest. None when no set is left in doubt.
fn maximum_or_limit(
    likelihood: &mut ConditionalLikelihood<'_>,
    weights: &GroupWeights,
    start: Vec<f64>,
) -> Option<Evaluation> {
    if let Ok(best) = locate_maximum(likelihood, start.clone()) {
        return Some(best);
    }
    likelihood.ridge = LIMIT_RIDGE * weights.totals.iter().sum::<f64>();
    maximise(likelihood, start).ok().filter(|limit| !likelihood.is_wholly_divided_by(&limit.theta))
}

/// Names terms that put no control above a case of its set, and have none to spare.
fn explain_separation(
    study: &Study,
    design: &Design,
    weights: &GroupWeights,
    direction: Vec<f64>,
) -> FitError {
    let differences_of = |terms: &[Term]| Differences::new(study, &design.columns_of(study, terms));
    let (terms, direction) = fewest_terms(design.layout.terms(), direction, |fewer| {
        let start = vec![0.0; design.columns_of(study, fewer).width() - 1];
        maximise(&ConditionalLikelihood::new(study, &differences_of(fewer), weights), start)
    });
    let wholly =
        ConditionalLikelihood::new(study, &differences_of(&terms), weights).is_wholly_divided_by(&direction);
    FitError::Separated { terms, pairs: vec![[0, 1]], wholly }
}
