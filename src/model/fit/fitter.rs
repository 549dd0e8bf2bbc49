//! The one way from terms and row weights to θ̂ and each row's chances.

use nalgebra::DMatrix;
use serde::{Deserialize, Serialize};

use super::cells::empty_cells;
use super::firth::Penalised;
use super::multinomial::Multinomial;
use super::newton::{Likelihood, Stopped, maximise};
use super::separation::divided_pairs;
use crate::model::error::FitError;
use crate::model::study::{GroupWeights, Study};
use crate::model::terms::design::Design;
use crate::model::terms::rank::independent_columns;
use crate::model::terms::spline::knot_count;
use crate::model::terms::term::Term;

/// For each unit of total weight. It leaves an empty cell a chance of about 1e-8, and moves the rest by less.
const LIMIT_RIDGE: f64 = 1e-12;

/// Which model to fit to a study.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Specification {
    pub terms: Vec<Term>,
    /// The most knots that a spline has.
    pub knots: usize,
    /// Whether the slopes maximise Firth's penalised likelihood, ℓ + ½ log det I. They are then finite whatever
    /// the cells and however the groups are divided. The intercepts are fitted again without the penalty.
    #[serde(default)]
    pub firth: bool,
}

impl Specification {
    /// These terms, with the usual number of knots and no penalty.
    pub fn new(study: &Study, terms: Vec<Term>) -> Self {
        Self { terms, knots: knot_count(study), firth: false }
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
    /// Without any penalty. In a draw, a column that the others determine has zeros here and in `theta`.
    pub information: DMatrix<f64>,
    /// With the penalty, if there is one.
    pub log_likelihood: f64,
    /// The same when every β is zero.
    pub null_log_likelihood: f64,
    /// π_l(t_i), indexed by group and then by pooled row.
    pub chances: Vec<Vec<f64>>,
}

impl Solution {
    /// As a solution in `size` parameters, of which it has those at `places`. The rest are zero.
    fn spread_over(self, places: &[usize], size: usize) -> Self {
        let (mut theta, mut information) = (vec![0.0; size], DMatrix::zeros(size, size));
        for (j, &place) in places.iter().enumerate() {
            theta[place] = self.theta[j];
            for (k, &other) in places.iter().enumerate() {
                information[(place, other)] = self.information[(j, k)];
            }
        }
        Self { theta, information, ..self }
    }
}

/// A specification made ready for any number of fits to one study's rows.
pub struct Fitter {
    pub design: Design,
    firth: bool,
}

impl Fitter {
    /// Fails when the study is too small for the terms, or they are undefined or collinear.
    pub fn new(study: &Study, specification: &Specification) -> Result<Self, FitError> {
        let is_small = |&group: &usize| study.size(group) < 2 && study.subjects(group) < 2.0;
        if let Some(group) = study.groups().find(is_small) {
            return Err(FitError::SmallGroup { group, rows: study.size(group) });
        }
        let design = Design::new(study, &specification.terms, specification.knots)?;
        Ok(Self { design, firth: specification.firth })
    }

    /// Maximises the likelihood of the study's rows under `weights`.
    pub fn fit(&self, study: &Study, weights: &GroupWeights, purpose: Purpose) -> Result<Solution, FitError> {
        let columns = &self.design.columns;
        let empty =
            if self.firth { Vec::new() } else { empty_cells(study, &self.design.layout.terms(), weights) };
        let start = match purpose {
            Purpose::Coefficients if !empty.is_empty() => return Err(FitError::EmptyCells(empty)),
            Purpose::Coefficients => vec![0.0; columns.len() * study.cases().len()],
            Purpose::Chances(start) => start.to_vec(),
        };

        // A draw that lacks a level says nothing of its β, and leaves the information singular.
        let may_lack_a_level = matches!(purpose, Purpose::Chances(_)) && (self.firth || !empty.is_empty());
        let kept = if may_lack_a_level {
            independent_columns(columns, &weights.of_rows())
        } else {
            (0..columns.len()).collect()
        };
        let places: Vec<usize> =
            (0..start.len()).filter(|place| kept.contains(&(place % columns.len()))).collect();
        let kept_start = places.iter().map(|&place| start[place]).collect();

        let mut likelihood = Multinomial::new(kept.iter().map(|&j| columns[j].as_slice()).collect(), weights);
        if !empty.is_empty() {
            likelihood.ridge = LIMIT_RIDGE * weights.totals.iter().sum::<f64>();
        }
        let solve = if self.firth { solve_with_penalty } else { solve };
        match (solve(&likelihood, kept_start), purpose) {
            (Ok(solution), _) => Ok(solution.spread_over(&places, start.len())),
            (Err(Stopped::Unbounded(direction)), Purpose::Coefficients) => {
                Err(self.explain_separation(weights, direction))
            }
            _ => Err(FitError::NoConvergence),
        }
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
