//! The fit to matched sets.

use super::conditional::Conditional;
use super::newton::{Evaluation, Stopped, maximise};
use super::separation::fewest_terms;
use super::solution::{LIMIT_RIDGE, Purpose, Solution};
use crate::model::error::FitError;
use crate::model::study::{GroupWeights, Study};
use crate::model::terms::design::Design;
use crate::model::terms::rank::independent_columns;
use crate::model::terms::term::Term;
use crate::model::terms::within_sets::differences;

/// Maximises the conditional likelihood. Each set counts as often as `weights` counts its rows.
pub fn fit(
    study: &Study,
    design: &Design,
    weights: &GroupWeights,
    purpose: Purpose,
) -> Result<Solution, FitError> {
    let mut kept = match purpose {
        Purpose::Coefficients => (0..design.columns.len()).collect(),
        // In a draw, a column may differ within none of the sets that are left.
        Purpose::Chances(_) => independent_columns(&differences(study, &design.columns), &weights.of_rows()),
    };
    kept.retain(|&column| column > 0);
    let columns: Vec<&[f64]> = kept.iter().map(|&column| design.columns[column].as_slice()).collect();
    let mut likelihood = Conditional::new(study, &columns, weights);

    let best = match purpose {
        Purpose::Coefficients => {
            maximise(&likelihood, vec![0.0; kept.len()]).map_err(|stopped| match stopped {
                Stopped::Unbounded(direction) => explain_separation(study, design, weights, direction),
                Stopped::Stalled => FitError::NoConvergence,
            })?
        }
        Purpose::Chances(start) => {
            let start = kept.iter().map(|&column| start[column]).collect();
            maximum_or_limit(&mut likelihood, weights, start).ok_or(FitError::NoConvergence)?
        }
    };
    let solution = Solution {
        chances: likelihood.chances(&best.theta),
        log_likelihood: best.value,
        null_log_likelihood: likelihood.null_value(),
        information: best.information,
        theta: best.theta,
    };
    Ok(solution.spread_over(&kept, design.columns.len()))
}

/// A draw can lose every set in which only a control is exposed. That β is then infinite though no cell is empty,
/// and the other sets still decide the rest. None when no set is left in doubt.
fn maximum_or_limit(
    likelihood: &mut Conditional,
    weights: &GroupWeights,
    start: Vec<f64>,
) -> Option<Evaluation> {
    if let Ok(best) = maximise(likelihood, start.clone()) {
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
    let likelihood_of = |terms: &[Term]| Conditional::new(study, &design.columns_of(terms)[1..], weights);
    let (terms, direction) = fewest_terms(design.layout.terms(), direction, |fewer| {
        maximise(&likelihood_of(fewer), vec![0.0; design.columns_of(fewer).len() - 1])
    });
    let wholly = likelihood_of(&terms).is_wholly_divided_by(&direction);
    FitError::Separated { terms, pairs: vec![[0, 1]], wholly }
}
