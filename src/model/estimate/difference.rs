//! The difference in the response between two groups, at equal covariates and adjustment variables.
//!
//! Overall it is Σ_i v*_il y_i − Σ_i v*_im y_i under the balanced masses v*. Along a curve, each of the two sums is
//! the integral estimator under those masses, with one set of bandwidths for both.

use serde::{Deserialize, Serialize};

use super::balancing::{BalancingFit, balanced, direct_specifications, pooled_specification};
use super::model::Model;
use crate::model::error::FitError;
use crate::model::fit::fitter::Specification;
use crate::model::study::Study;
use crate::numeric::gauss::{Accuracy, Cloud, Measure, smooth};
use crate::numeric::summary::dot;

/// Something that each of the two estimators of the difference has.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Both<T> {
    /// From the model's masses on all the rows. Its curve is the more precise, and is right if the tilt holds.
    pub pooled: T,
    /// From each group's own rows. It is right also when the tilt fails.
    pub direct: T,
}

impl<T> Both<T> {
    /// Borrows both, so that they can be mapped and kept.
    pub fn as_ref(&self) -> Both<&T> {
        Both { pooled: &self.pooled, direct: &self.direct }
    }

    /// Does the same to the pooled and the direct.
    pub fn map<U>(self, mut change: impl FnMut(T) -> U) -> Both<U> {
        Both { pooled: change(self.pooled), direct: change(self.direct) }
    }

    /// Pairs pooled with pooled, and direct with direct.
    pub fn zip<U>(self, other: Both<U>) -> Both<(T, U)> {
        Both { pooled: (self.pooled, other.pooled), direct: (self.direct, other.direct) }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum NoDifference {
    NoResponse,
    /// The response is the same throughout each matched set, so the design makes its difference zero.
    MatchedResponse,
    /// π⁰ has no fit, for this reason. For the direct difference, it is that of the linear terms.
    CannotBalance(FitError),
    /// The two groups have no tilt without the others.
    NoPairFit,
}

/// One estimator's balanced masses, and what follows from them without a bandwidth.
pub struct Balanced {
    /// The fit that gave π⁰.
    pub fit: BalancingFit,
    /// v*_il: for each group, a mass on every pooled row. Each group's sum to 1.
    pub masses: Vec<Vec<f64>>,
    pub difference: f64,
}

impl Balanced {
    fn new(study: &Study, fit: BalancingFit, masses: Vec<Vec<f64>>) -> Self {
        Self { fit, difference: overall_difference(study, &masses), masses }
    }
}

/// Both estimators of a model's differences. No bandwidth changes them, so they are worth keeping beside the model.
pub type AdjustedDifferences = Both<Balanced>;

impl AdjustedDifferences {
    /// The model must be that of a whole study of two groups, and not one of [`Model::at_level`].
    pub fn new(model: &Model) -> Result<Self, NoDifference> {
        let (study, tilt) = (&model.study, &model.tilt);
        if tilt.is_matched_on(study.response_number().ok_or(NoDifference::NoResponse)?) {
            return Err(NoDifference::MatchedResponse);
        }
        let (mut fit, mut probabilities) =
            first_direct_fit(study, &tilt.specification).map_err(NoDifference::CannotBalance)?;
        let direct =
            Balanced::new(study, fit.clone(), balanced(study.group_weights().by_group, &probabilities));

        // Under the spline basis the two have one π⁰.
        let specification = pooled_specification(study, &tilt.specification);
        if specification != fit.specification {
            (fit, probabilities) = BalancingFit::with_probabilities(study, &specification)
                .map_err(NoDifference::CannotBalance)?;
        }
        Ok(Self { pooled: Balanced::new(study, fit, balanced(model.masses.clone(), &probabilities)), direct })
    }

    pub fn overall(&self) -> Both<f64> {
        self.as_ref().map(|balanced| balanced.difference)
    }

    /// Each group's balanced curve. The study must have a covariate.
    pub fn curves(&self, model: &Model, smoothing: BalancedSmoothing) -> BalancedCurves {
        let masses = self.pooled.masses.iter().chain(&self.direct.masses);
        let (mut pooled, approximate) = smoothing.kernel_means(model, masses);
        let direct = pooled.split_off(2);
        BalancedCurves { curves: Both { pooled: Curves(pooled), direct: Curves(direct) }, approximate }
    }
}

/// The best of the direct difference's fits that exists, or why the simplest does not.
fn first_direct_fit(
    study: &Study,
    fitted: &Specification,
) -> Result<(BalancingFit, Vec<Vec<f64>>), FitError> {
    let mut outcome = Err(FitError::NoTerms);
    for specification in direct_specifications(study, fitted) {
        if outcome.is_err() {
            outcome = BalancingFit::with_probabilities(study, &specification);
        }
    }
    outcome
}

/// Σ_i v_il y_i under the cases' `masses`, less the same under the reference's.
pub fn overall_difference(study: &Study, masses: &[Vec<f64>]) -> f64 {
    let responses = study.response_at(0..study.len());
    dot(&masses[0], responses) - dot(&masses[1], responses)
}

/// Where curves are computed, and how.
#[derive(Clone, Copy)]
pub struct BalancedSmoothing<'a> {
    /// Points in the covariates.
    pub targets: &'a Cloud,
    /// One for each covariate, for both groups. One more for the response is passed over.
    pub bandwidths: &'a [f64],
    pub accuracy: Accuracy,
}

impl<'a> BalancedSmoothing<'a> {
    pub fn new(targets: &'a Cloud, bandwidths: &'a [f64], accuracy: Accuracy) -> Self {
        Self { targets, bandwidths, accuracy }
    }

    /// The integral estimator under each of `masses`, from one Gauss sum, and whether that was approximate.
    pub fn kernel_means<'m>(
        &self,
        model: &Model,
        masses: impl Iterator<Item = &'m Vec<f64>>,
    ) -> (Vec<Vec<f64>>, bool) {
        self.kernel_means_of(model.study.response_at(0..model.study.len()), model, masses)
    }

    /// The same for other `values` than the response's.
    pub fn kernel_means_of<'m>(
        &self,
        values: &[f64],
        model: &Model,
        masses: impl Iterator<Item = &'m Vec<f64>>,
    ) -> (Vec<Vec<f64>>, bool) {
        let values = [values];
        let measures = Vec::from_iter(masses.map(|mass| Measure { mass, values: &values }));
        let widths = &self.bandwidths[model.study.covariate_numbers()];
        let sums = smooth(model.covariate_cloud(), &measures, self.targets, widths, self.accuracy);
        (sums.measures.into_iter().flat_map(|sum| sum.means).collect(), sums.approximate)
    }
}

/// One estimator's balanced curves, indexed by group and then by target.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Curves(pub Vec<Vec<f64>>);

impl Curves {
    /// The cases' curve less the reference's.
    pub fn difference(&self) -> Vec<f64> {
        self.0[0].iter().zip(&self.0[1]).map(|(own, reference)| own - reference).collect()
    }
}

#[derive(Clone, Debug)]
pub struct BalancedCurves {
    pub curves: Both<Curves>,
    /// Whether the Gauss sums were.
    pub approximate: bool,
}

/// The default bandwidths of a difference: for each smoothed variable, the geometric mean of the groups' AMISE ones.
pub fn default_bandwidths(model: &Model) -> Vec<f64> {
    let groups = model.study.groups();
    let mean_log = |variable: usize| {
        groups.clone().map(|group| model.amise(group)[variable].ln()).sum::<f64>() / groups.len() as f64
    };
    model.study.smoothed().map(|variable| mean_log(variable).exp()).collect()
}
