//! A study with its fit, and the work that no bandwidth changes, done once when first needed.

use std::cell::OnceCell;
use std::rc::Rc;
use std::sync::Arc;

use super::bandwidth::{BandwidthProblem, Criterion, GroupRows, rounding_step};
use super::distribution::Distributions;
use crate::model::error::FitError;
use crate::model::fit::fitter::Specification;
use crate::model::fit::ladder::{LadderChoice, TiltChoices};
use crate::model::fit::tilt::Tilt;
use crate::model::study::{Study, Weights};
use crate::model::terms::basis::Basis;
use crate::numeric::gauss::{Accuracy, Cloud};
use crate::numeric::least_squares::Plane;
use crate::numeric::spline::{Gam, GamForm};
use crate::numeric::summary::dot;

#[derive(Default)]
pub(super) struct GroupWork {
    pub covariates: OnceCell<Cloud>,
    pub responses: OnceCell<Cloud>,
    own_weights: OnceCell<Vec<f64>>,
    amise: OnceCell<Vec<f64>>,
    plane: OnceCell<Plane>,
    additive: OnceCell<Option<Gam>>,
    tensor: OnceCell<Option<Gam>>,
}

/// Everything that an estimate is made from.
pub struct Model {
    pub study: Arc<Study>,
    pub tilt: Rc<Tilt>,
    /// v_il: for each group, a mass on every pooled row. Each group's sum to 1.
    pub masses: Vec<Vec<f64>>,
    pub(super) groups: Vec<GroupWork>,
    covariates: OnceCell<Cloud>,
    marginals: Vec<OnceCell<Cloud>>,
    distributions: OnceCell<Distributions>,
    rounding_steps: OnceCell<Vec<Option<f64>>>,
}

/// The model that curves come from, and the fit that odds ratios come from.
pub struct ChosenModel {
    pub model: Rc<Model>,
    /// Of the terms that the user set. It is the model's own tilt, unless the ladder went further.
    pub odds_tilt: Rc<Tilt>,
    /// None for a basis that the user named.
    pub ladder: Option<Rc<LadderChoice>>,
    /// Why the model has no tilt, if it should have had one.
    pub no_tilt: Option<FitError>,
}

impl Model {
    /// Fits the tilt, or says why that cannot be done.
    pub fn new(study: Arc<Study>, specification: &Specification) -> Result<Self, FitError> {
        let (tilt, masses) = Tilt::with_masses(&study, specification)?;
        if specification.terms.is_empty() {
            return Err(FitError::NoTerms);
        }
        if tilt.layout.width() == 0 && !tilt.matched_on.is_empty() {
            return Err(FitError::OnlyMatchedTerms(tilt.matched_on));
        }
        Ok(Self::of_masses(study, Rc::new(tilt), masses))
    }

    /// The model under the user's `choices`, with the ladder climbed if the basis is automatic.
    pub fn chosen(study: Arc<Study>, choices: &TiltChoices) -> Result<ChosenModel, FitError> {
        let model = Self::new(study.clone(), &choices.specification(&study))?;
        let odds_tilt = model.tilt.clone();
        if choices.basis != Basis::Auto {
            return Ok(ChosenModel { model: Rc::new(model), odds_tilt, ladder: None, no_tilt: None });
        }
        let (rung, choice) = choices.climb(&study, model.tilt, model.masses);
        let model = Rc::new(Self::of_masses(study, rung.tilt, rung.masses));
        Ok(ChosenModel { model, odds_tilt, ladder: Some(Rc::new(choice)), no_tilt: None })
    }

    /// The same, unless nothing is smoothed and a cell is empty. Then an exposure keeps its counts, and each level
    /// of a product its own odds ratios.
    pub fn chosen_or_limit(
        study: Arc<Study>,
        choices: &TiltChoices,
        has_exposure: bool,
    ) -> Result<ChosenModel, FitError> {
        Self::chosen(study.clone(), choices).or_else(|error| {
            let is_worth_a_limit = match &error {
                FitError::EmptyCells(cells) => has_exposure || cells.iter().all(|cell| cell.levels.len() > 1),
                FitError::Separated { .. } => has_exposure,
                _ => false,
            };
            let limit = (is_worth_a_limit && study.response.is_none())
                .then(|| Self::of_odds_alone(study.clone(), &choices.specification(&study)).ok());
            limit.flatten().map(|chosen| ChosenModel { no_tilt: Some(error.clone()), ..chosen }).ok_or(error)
        })
    }

    /// Only odds ratios, from the [limit](Tilt::limit) of the fit. The model's own tilt has no terms.
    pub fn of_odds_alone(study: Arc<Study>, specification: &Specification) -> Result<ChosenModel, FitError> {
        let odds_tilt = Rc::new(Tilt::limit(&study, specification)?);
        let no_terms = Specification { firth: false, ..odds_tilt.specification.with_terms(Vec::new()) };
        let (tilt, masses) = Tilt::with_masses(&study, &no_terms)?;
        Ok(ChosenModel {
            model: Rc::new(Self::of_masses(study, Rc::new(tilt), masses)),
            odds_tilt,
            ladder: None,
            no_tilt: None,
        })
    }

    fn of_masses(study: Arc<Study>, tilt: Rc<Tilt>, masses: Vec<Vec<f64>>) -> Self {
        Self {
            groups: study.groups().map(|_| GroupWork::default()).collect(),
            covariates: OnceCell::new(),
            marginals: study.smoothed().map(|_| OnceCell::new()).collect(),
            distributions: OnceCell::new(),
            rounding_steps: OnceCell::new(),
            study,
            tilt,
            masses,
        }
    }

    /// The same fit with only the masses at one level of a category.
    /// Fails with a group that has fewer than two rows there.
    ///
    /// The result serves densities and curves. Its rows alone do not determine the tilt, so draws and folds must
    /// be made from the whole model.
    pub fn at_level(&self, variable: usize, level: u16) -> Result<Self, usize> {
        let codes = &self.study.category(variable).expect("only a category has levels").codes;
        let study = self.study.filtered(|row| codes[row] == level);
        if let Some(group) = study.groups().find(|&group| study.size(group) < 2) {
            return Err(group);
        }
        let mut masses = Vec::new();
        for all in &self.masses {
            let kept: Vec<f64> =
                (0..all.len()).filter(|&row| codes[row] == level).map(|row| all[row]).collect();
            let total: f64 = kept.iter().sum();
            masses.push(kept.iter().map(|mass| mass / total).collect());
        }
        Ok(Self::of_masses(Arc::new(study), self.tilt.clone(), masses))
    }

    /// n_eff = 1 / Σ_i v_il², with a row's mass shared among the subjects that it counts.
    pub fn effective_size(&self, group: usize) -> f64 {
        let mass = &self.masses[group];
        match &self.study.weights {
            Weights::Counts(counts) => {
                1.0 / mass.iter().zip(counts).map(|(mass, count)| mass * mass / count).sum::<f64>()
            }
            Weights::Equal | Weights::Survey(_) => 1.0 / dot(mass, mass),
        }
    }

    /// c_i for each pooled row of `group`, and zero for the rest.
    pub fn own_weights(&self, group: usize) -> &[f64] {
        self.groups[group].own_weights.get_or_init(|| self.study.own_weights(group))
    }

    /// The pooled covariates, ready for Gauss sums.
    pub(super) fn covariate_cloud(&self) -> &Cloud {
        self.covariates.get_or_init(|| Cloud::new(&self.study.covariates_at(0..self.study.len())))
    }

    /// One smoothed variable's pooled values, ready for Gauss sums.
    pub(super) fn marginal_cloud(&self, variable: usize) -> &Cloud {
        self.marginals[variable].get_or_init(|| Cloud::new(&[self.study.column(variable)]))
    }

    /// Ĝ and G̃. The study must have a smoothed variable.
    pub fn distributions(&self) -> &Distributions {
        self.distributions.get_or_init(|| Distributions::new(&self.study, &self.masses))
    }

    pub fn rounding_steps(&self) -> &[Option<f64>] {
        self.rounding_steps
            .get_or_init(|| self.study.smoothed_columns().into_iter().map(rounding_step).collect())
    }

    /// What the selectors need in order to choose this group's bandwidths.
    pub fn bandwidth_problem(&self, group: usize, accuracy: Accuracy) -> BandwidthProblem<'_> {
        let rows = GroupRows {
            columns: self.study.smoothed_columns(),
            mass: &self.masses[group],
            own: self.study.rows(group),
            steps: self.rounding_steps(),
        };
        BandwidthProblem::new(rows, accuracy == Accuracy::Exact).weighted(self.study.row_weights(group))
    }

    /// The default bandwidths: AMISE, one for each smoothed variable.
    pub fn amise(&self, group: usize) -> &[f64] {
        self.groups[group].amise.get_or_init(|| {
            let problem = self.bandwidth_problem(group, Accuracy::Exact);
            problem.select(Criterion::Amise, false, &mut |_| {}).bandwidths
        })
    }

    /// The weighted least-squares plane of one group's own rows.
    pub(super) fn plane(&self, group: usize) -> &Plane {
        let (study, rows) = (&self.study, self.study.rows(group));
        self.groups[group].plane.get_or_init(|| {
            Plane::fit_weighted(
                &study.covariates_at(rows.clone()),
                study.response_at(rows),
                study.row_weights(group),
            )
        })
    }

    /// The GAM of one group's own rows, if they can support it.
    pub fn gam(&self, group: usize, form: GamForm) -> Option<&Gam> {
        let (study, work, rows) = (&self.study, &self.groups[group], self.study.rows(group));
        let cell = if form == GamForm::Additive { &work.additive } else { &work.tensor };
        let (covariates, response) = (study.covariates_at(rows.clone()), study.response_at(rows));
        cell.get_or_init(|| Gam::fit_weighted(form, &covariates, response, study.row_weights(group))).as_ref()
    }
}
