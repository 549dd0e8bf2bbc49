//! The one way from terms and row weights to θ̂ and each row's probabilities.

use serde::{Deserialize, Serialize};

use super::cells::empty_cells;
use super::conditional::ConditionalLikelihood;
use super::multinomial::Multinomial;
pub use super::solution::{Purpose, Solution};
use super::unmatched::{self, Objective};
use super::{matched, requirements};
use crate::model::error::FitError;
use crate::model::study::{GroupWeights, Study};
use crate::model::terms::design::Design;
use crate::model::terms::spline::knot_count;
use crate::model::terms::term::Term;

/// Which model to fit to a study.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Specification {
    pub terms: Vec<Term>,
    /// The most knots that a spline has.
    pub knots: usize,
    /// Whether the slopes maximise Firth's penalised likelihood, ℓ + ½ log det I. They are then finite whatever
    /// the cells and however the groups are divided. The intercepts are fitted again without the penalty.
    pub firth: bool,
    /// Whether the automatic basis added terms. In a survey they may be more than the clusters can test by Wald's
    /// method, so its tests are Rao and Scott's, and its intervals have all the design's degrees of freedom.
    pub automatic: bool,
    /// Whether a column that the others determine is left out, and not refused.
    pub drops_aliases: bool,
}

impl Specification {
    /// These terms, with the usual number of knots and no penalty.
    pub fn new(study: &Study, terms: Vec<Term>) -> Self {
        Self { terms, knots: knot_count(study), firth: false, automatic: false, drops_aliases: false }
    }

    pub fn has(&self, term: Term) -> bool {
        self.terms.iter().any(|known| known.is_same(&term))
    }

    /// The same kind of fit with other terms.
    pub fn with_terms(&self, terms: Vec<Term>) -> Self {
        Self { terms, ..self.clone() }
    }

    pub fn without(&self, dropped: impl Fn(Term) -> bool) -> Self {
        self.with_terms(self.terms.iter().copied().filter(|&term| !dropped(term)).collect())
    }
}

/// A specification made ready for any number of fits to one study's rows.
pub struct Fitter {
    pub design: Design,
    firth: bool,
    allows_empty_cells: bool,
}

impl Fitter {
    /// Fails when the design cannot be fitted, the study is too small for the terms, or they are undefined or
    /// collinear.
    pub fn new(study: &Study, specification: &Specification) -> Result<Self, FitError> {
        requirements::check(study, specification.firth)?;
        let Specification { terms, knots, firth, drops_aliases, .. } = specification;
        let lay_out = if *drops_aliases { Design::without_aliases } else { Design::new };
        let design = lay_out(study, terms, *knots).map_err(|error| with_cause(study, error))?;
        Ok(Self { design, firth: *firth, allows_empty_cells: *firth || *drops_aliases })
    }

    /// Maximises the likelihood of the study's rows under `weights`: the conditional one if they are matched.
    pub fn fit(
        &self,
        study: &Study,
        weights: &GroupWeights,
        purpose: Purpose<'_>,
    ) -> Result<Solution, FitError> {
        // A draw of clusters can miss a whole group.
        if let Some(group) = weights.totals.iter().position(|&total| total == 0.0) {
            return Err(FitError::SmallGroup { group, rows: 0 });
        }
        let empty = if self.allows_empty_cells {
            Vec::new()
        } else {
            empty_cells(study, &self.design.layout.terms(), weights)
        };
        if !empty.is_empty() && matches!(purpose, Purpose::Coefficients | Purpose::Rival(_)) {
            return Err(FitError::EmptyCells(empty));
        }
        if let Some(differences) = &self.design.differences {
            return matched::fit(study, &self.design, differences, weights, purpose);
        }
        let objective = match (self.firth, empty.is_empty()) {
            (true, _) => Objective::Firth,
            (false, true) => Objective::Likelihood,
            (false, false) => Objective::Limit,
        };
        unmatched::fit(study, &self.design, weights, purpose, objective)
    }

    /// The probabilities of a fit under `weights` whose `theta` is known.
    pub fn probabilities(&self, study: &Study, weights: &GroupWeights, theta: &[f64]) -> Vec<Vec<f64>> {
        match &self.design.differences {
            Some(differences) => {
                ConditionalLikelihood::new(study, differences, weights).probabilities(&theta[1..])
            }
            None => Multinomial::new(self.design.columns(study), weights).probabilities(theta),
        }
    }
}

/// A product of categories has a column too many where a pair of levels has no rows.
fn with_cause(study: &Study, error: FitError) -> FitError {
    let (FitError::Constant(term @ Term::Product(..))
    | FitError::Collinear { term: term @ Term::Product(..), .. }) = error
    else {
        return error;
    };
    let cells = empty_cells(study, &[term], &study.group_weights());
    if cells.is_empty() { error } else { FitError::EmptyCells(cells) }
}
