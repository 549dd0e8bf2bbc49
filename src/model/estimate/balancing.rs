//! Masses under which every group has the same covariates and adjustment variables.
//!
//! A second fit, without the response, gives each row its probabilities π⁰. With s_i = 1 / Σ_k (1/π⁰_k), a mass v_il
//! becomes v*_il ∝ v_il s_i / π⁰_l. These are the overlap weights of Li, Morgan and Zaslavsky (2018).

use wide::f64x4;

use crate::model::error::FitError;
use crate::model::fit::fitter::{Fitter, Purpose, Solution, Specification};
use crate::model::study::Study;
use crate::model::terms::basis::Basis;
use crate::model::terms::spline::{FEWEST_KNOTS, knot_count};
use crate::model::terms::term::Term;
use crate::numeric::simd::splat;
use crate::numeric::strip::{Strip, blocks};

/// Keeps the sum of a row's 1/π⁰ finite.
const LEAST_PROBABILITY: f64 = 1e-300;

/// A fit for π⁰, without anything as long as the rows.
#[derive(Clone, Debug)]
pub struct BalancingFit {
    pub specification: Specification,
    /// Where the search for a draw's fit starts.
    pub theta: Vec<f64>,
}

impl BalancingFit {
    /// The fit to the study as it was observed, and its probabilities π⁰.
    pub fn with_probabilities(
        study: &Study,
        specification: &Specification,
    ) -> Result<(Self, Vec<Vec<f64>>), FitError> {
        let fitter = Fitter::new(study, specification)?;
        let Solution { theta, probabilities, .. } =
            fitter.fit(study, &study.group_weights(), Purpose::Coefficients)?;
        Ok((Self { specification: specification.clone(), theta }, probabilities))
    }

    /// The most knots that its splines have. None when it has no spline.
    pub fn knots(&self) -> Option<usize> {
        self.specification.terms.iter().any(is_spline).then_some(self.specification.knots)
    }
}

fn is_spline(term: &Term) -> bool {
    matches!(term, Term::Spline(_))
}

fn without_response(study: &Study, mut terms: Vec<Term>) -> Vec<Term> {
    terms.retain(|term| study.response_number().is_none_or(|response| !term.holds(&response)));
    terms
}

/// π⁰ for the pooled difference: the `fitted` terms without those that hold the response.
pub fn pooled_specification(study: &Study, fitted: &Specification) -> Specification {
    fitted.with_terms(without_response(study, fitted.terms.clone()))
}

/// π⁰ for the direct difference, best first: the spline basis without the response, the same with fewer and fewer knots,
/// and linear terms. They are the same kind of fit as `fitted`, and do not depend on its terms.
pub fn direct_specifications(study: &Study, fitted: &Specification) -> Vec<Specification> {
    let splines = without_response(study, Basis::Spline.terms(study));
    let mut specifications = Vec::new();
    if splines.iter().any(is_spline) {
        for knots in (FEWEST_KNOTS..=knot_count(study)).rev() {
            specifications.push(Specification { knots, ..fitted.with_terms(splines.clone()) });
        }
    }
    specifications.push(fitted.with_terms(without_response(study, Basis::Linear.terms(study))));
    specifications
}

/// v*_il ∝ v_il s_i / π⁰_l, with each group's summing to 1. The scale of a group's `masses` does not matter.
pub fn balanced(mut masses: Vec<Vec<f64>>, probabilities: &[Vec<f64>]) -> Vec<Vec<f64>> {
    let least = splat(LEAST_PROBABILITY);
    let (mut inverses, mut inverse_sums) = (vec![Strip::ZERO; probabilities.len()], Strip::ZERO);
    let (mut block, mut totals) = (Strip::ZERO, vec![0.0; probabilities.len()]);
    for rows in blocks(probabilities[0].len()) {
        inverse_sums.set(|_| f64x4::ZERO);
        for (inverses, probabilities) in inverses.iter_mut().zip(probabilities) {
            inverses.load(&probabilities[rows.clone()]);
            inverses.update(|_, probability| f64x4::ONE / probability.fast_max(least));
            inverse_sums.update(|i, sum| sum + inverses[i]);
        }
        for ((masses, inverses), total) in masses.iter_mut().zip(&inverses).zip(&mut totals) {
            block.load(&masses[rows.clone()]);
            block.update(|i, mass| mass * (inverses[i] / inverse_sums[i]));
            *total += Strip::sum(|i| block[i]);
            masses[rows.clone()].copy_from_slice(&block.values()[..rows.len()]);
        }
    }
    for (masses, total) in masses.iter_mut().zip(totals) {
        masses.iter_mut().for_each(|mass| *mass /= total);
    }
    masses
}
