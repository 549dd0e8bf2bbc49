//! The one way from terms and row weights to θ̂ and each row's chances.

use nalgebra::DMatrix;
use serde::{Deserialize, Serialize};

use super::cells::empty_cells;
use super::multinomial::Multinomial;
use super::newton::{Stopped, maximise};
use super::separation::divided_pairs;
use crate::model::error::FitError;
use crate::model::study::{GroupWeights, Study};
use crate::model::terms::design::Design;
use crate::model::terms::spline::knot_count;
use crate::model::terms::term::Term;
use crate::numeric::summary::slices;

/// For each unit of total weight. It leaves an empty cell a chance of about 1e-8, and moves the rest by less.
const LIMIT_RIDGE: f64 = 1e-12;

/// Which model to fit to a study.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Specification {
    pub terms: Vec<Term>,
    /// The most knots that a spline has.
    pub knots: usize,
}

impl Specification {
    /// These terms, with the usual number of knots.
    pub fn new(study: &Study, terms: Vec<Term>) -> Self {
        Self { terms, knots: knot_count(study) }
    }

    /// The same kind of fit with other terms.
    pub fn with_terms(&self, terms: Vec<Term>) -> Self {
        Self { terms, ..self.clone() }
    }
}

/// What a fit is for.
#[derive(Clone, Copy)]
pub enum Purpose<'a> {
    /// Its coefficients, which must be finite. A refusal names its cause.
    Coefficients,
    /// Only its chances, as in a bootstrap draw. The search starts from this θ. Where a level has an empty cell,
    /// β is infinite but the chances have a limit, and that is the answer.
    Chances(&'a [f64]),
}

/// A maximum of the likelihood.
pub struct Solution {
    /// The coefficients of the standardised columns, group by group.
    pub theta: Vec<f64>,
    pub information: DMatrix<f64>,
    pub log_likelihood: f64,
    /// The same when every β is zero.
    pub null_log_likelihood: f64,
    /// π_l(t_i), indexed by group and then by pooled row.
    pub chances: Vec<Vec<f64>>,
}

/// A specification made ready for any number of fits to one study's rows.
pub struct Fitter {
    pub design: Design,
}

impl Fitter {
    /// Fails when the study is too small for the terms, or they are undefined or collinear.
    pub fn new(study: &Study, specification: &Specification) -> Result<Self, FitError> {
        let is_small = |&group: &usize| study.size(group) < 2 && study.subjects(group) < 2.0;
        if let Some(group) = study.groups().find(is_small) {
            return Err(FitError::SmallGroup { group, rows: study.size(group) });
        }
        Ok(Self { design: Design::new(study, &specification.terms, specification.knots)? })
    }

    /// Maximises the likelihood of the study's rows under `weights`.
    pub fn fit(&self, study: &Study, weights: &GroupWeights, purpose: Purpose) -> Result<Solution, FitError> {
        let mut likelihood = Multinomial::new(slices(&self.design.columns), weights);
        let empty = empty_cells(study, &self.design.layout.terms(), weights);
        let start = match purpose {
            Purpose::Coefficients if !empty.is_empty() => return Err(FitError::EmptyCells(empty)),
            Purpose::Coefficients => vec![0.0; likelihood.parameters()],
            Purpose::Chances(start) => start.to_vec(),
        };
        if !empty.is_empty() {
            likelihood.ridge = LIMIT_RIDGE * weights.totals.iter().sum::<f64>();
        }
        let best = maximise(&likelihood, start).map_err(|stopped| match (stopped, purpose) {
            (Stopped::Unbounded(direction), Purpose::Coefficients) => {
                self.explain_separation(weights, direction)
            }
            _ => FitError::NoConvergence,
        })?;
        Ok(Solution {
            chances: likelihood.chances(&best.theta),
            log_likelihood: best.value,
            null_log_likelihood: likelihood.null_value(),
            information: best.information,
            theta: best.theta,
        })
    }

    /// Names the divided groups, and a set of terms that divides them and has none to spare.
    fn explain_separation(&self, weights: &GroupWeights, mut direction: Vec<f64>) -> FitError {
        let Design { columns, layout, .. } = &self.design;
        let columns_of = |terms: &[Term]| {
            let kept =
                layout.columns_where(|term| terms.contains(&term)).into_iter().map(|column| column + 1);
            Vec::from_iter([0].into_iter().chain(kept).map(|column| columns[column].as_slice()))
        };
        let mut needed = layout.terms();
        for term in layout.terms().into_iter().rev() {
            let fewer: Vec<Term> = needed.iter().copied().filter(|&other| other != term).collect();
            let smaller = Multinomial::new(columns_of(&fewer), weights);
            if let Err(Stopped::Unbounded(found)) = maximise(&smaller, vec![0.0; smaller.parameters()]) {
                (needed, direction) = (fewer, found);
            }
        }
        let (pairs, wholly) = divided_pairs(&columns_of(&needed), weights, &direction);
        FitError::Separated { terms: needed, pairs, wholly }
    }
}
