//! Estimators of E(y | x) in one group. With u_i(x) ∝ v_il K_h(x − x_i) over all pooled rows, the integral
//! estimator is Σ_i u_i y_i; the rest change those weights, or use the group's own rows alone.

use std::cell::OnceCell;
use std::f64::consts::TAU;
use std::rc::Rc;

use serde::{Deserialize, Serialize};

use super::model::{Model, PublishedMasses};
use crate::numeric::gauss::{Accuracy, Cloud, Measure, local_linear, smooth, smooth_in_steps};
use crate::numeric::spline::GamForm;
use crate::numeric::steps::{finish, pause};

/// A way to estimate the curve.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Estimator {
    Published,
    #[default]
    Integral,
    LocalLinear,
    NadarayaWatson,
    LeastSquares,
    Gam,
    GamTensor,
}

impl Estimator {
    /// Every one, in the order above.
    pub const ALL: [Self; 7] = [
        Self::Published,
        Self::Integral,
        Self::LocalLinear,
        Self::NadarayaWatson,
        Self::LeastSquares,
        Self::Gam,
        Self::GamTensor,
    ];

    /// Its name in menus, tables and legends.
    pub fn label(self) -> &'static str {
        match self {
            Self::Published => "As published",
            Self::Integral => "Integral",
            Self::LocalLinear => "Local linear",
            Self::NadarayaWatson => "Nadaraya-Watson",
            Self::LeastSquares => "Least squares",
            Self::Gam => "GAM, additive",
            Self::GamTensor => "GAM, tensor",
        }
    }

    /// Whether the sliders change it.
    pub fn uses_bandwidths(self) -> bool {
        match self {
            Self::Published | Self::Integral | Self::LocalLinear | Self::NadarayaWatson => true,
            Self::LeastSquares | Self::Gam | Self::GamTensor => false,
        }
    }
}

/// Some estimators' values at some points.
pub struct Predictions {
    /// One column for each estimator asked for; none for a GAM that these data cannot support.
    pub columns: Vec<Option<Vec<f64>>>,
    pub approximate: bool,
}

/// One group's regressions at one choice of bandwidths. The study must have a covariate.
#[derive(Clone, Copy)]
pub struct Regression<'a> {
    pub model: &'a Model,
    pub group: usize,
    pub bandwidths: &'a [f64],
    pub accuracy: Accuracy,
}

impl Regression<'_> {
    /// At the group's own rows.
    pub fn fitted(&self, estimators: &[Estimator]) -> Predictions {
        finish(self.fitted_in_steps(estimators))
    }

    /// The same, as work that can be cut short.
    pub async fn fitted_in_steps(&self, estimators: &[Estimator]) -> Predictions {
        let at = self.model.study.covariates_at(self.model.study.rows(self.group));
        self.estimate(estimators, &at, &self.model.groups[self.group].covariates).await
    }

    /// At the points `at`, which has a column for each covariate.
    pub fn predict(&self, estimators: &[Estimator], at: &[&[f64]]) -> Predictions {
        finish(self.predict_in_steps(estimators, at))
    }

    /// The same, as work that can be cut short.
    pub async fn predict_in_steps(&self, estimators: &[Estimator], at: &[&[f64]]) -> Predictions {
        self.estimate(estimators, at, &OnceCell::new()).await
    }

    /// `cloud` keeps the points `at` as Gauss sums take them.
    async fn estimate(
        &self,
        estimators: &[Estimator],
        at: &[&[f64]],
        cloud: &OnceCell<Cloud>,
    ) -> Predictions {
        let Self { model, group, accuracy, .. } = *self;
        let targets = || cloud.get_or_init(|| Cloud::new(at));
        let widths = &self.bandwidths[model.study.covariate_numbers()];
        let responses = [model.study.response_at(0..model.study.len())];

        // Three of the estimators are kernel means under different masses, so one Gauss sum serves them all.
        let published = estimators.contains(&Estimator::Published).then(|| self.published_masses());
        let published_values = [published.as_ref().map_or(&[][..], |masses| &masses.values)];
        let measure = |estimator: &Estimator| match estimator {
            Estimator::Published => {
                Some(Measure { mass: &published.as_ref()?.mass, values: &published_values })
            }
            Estimator::Integral => Some(Measure { mass: &model.masses[group], values: &responses }),
            Estimator::NadarayaWatson => Some(Measure { mass: model.own_weights(group), values: &responses }),
            _ => None,
        };
        let measures: Vec<Measure> = estimators.iter().filter_map(measure).collect();
        let mut approximate = published.as_ref().is_some_and(|masses| masses.approximate);
        let mut kernel_means = Vec::new();
        if !measures.is_empty() {
            let sums = smooth_in_steps(model.covariate_cloud(), &measures, targets(), widths, accuracy).await;
            approximate |= sums.approximate;
            kernel_means.extend(sums.measures.into_iter().flat_map(|sum| sum.means));
        }

        let (mut kernel_means, mut columns) = (kernel_means.into_iter(), Vec::new());
        for estimator in estimators {
            pause().await;
            columns.push(match estimator {
                Estimator::Published | Estimator::Integral | Estimator::NadarayaWatson => kernel_means.next(),
                Estimator::LocalLinear => {
                    let (sources, mass) = (model.covariate_cloud(), &model.masses[group]);
                    let planes = local_linear(sources, mass, responses[0], targets(), widths, accuracy).await;
                    approximate |= planes.approximate;
                    Some(planes.intercepts)
                }
                Estimator::LeastSquares => Some(model.plane(group).predict(at)),
                Estimator::Gam | Estimator::GamTensor => {
                    let form = if *estimator == Estimator::Gam { GamForm::Additive } else { GamForm::Tensor };
                    model.gam(group, form).await.map(|gam| gam.predict(at))
                }
            });
        }
        Predictions { columns, approximate }
    }

    /// a_k = Σ_{i∈l} c_i y_i K(y_i − y_k) and b_k = Σ_{i∈l} c_i K(y_i − y_k), kept until h_y changes.
    fn published_masses(&self) -> Rc<PublishedMasses> {
        let Self { model, group, accuracy, bandwidths } = *self;
        let (work, rows, response) =
            (&model.groups[group], model.study.rows(group), model.study.covariates.len());
        let width = bandwidths[response];
        if let Some(known) =
            work.published.borrow().as_ref().filter(|known| known.made_for == (width, accuracy))
        {
            return known.clone();
        }
        let own = model.study.response_at(rows.clone());
        let sources = work.responses.get_or_init(|| Cloud::new(&[own]));
        let measure = Measure { mass: &model.own_weights(group)[rows], values: &[own] };
        let mut sums = smooth(sources, &[measure], model.marginal_cloud(response), &[width], accuracy);
        let mut sum = sums.measures.remove(0);
        sum.density.iter_mut().zip(&model.masses[group]).for_each(|(b, mass)| *b *= width * mass);
        let masses = PublishedMasses {
            made_for: (width, accuracy),
            mass: sum.density,
            values: sum.means.remove(0),
            approximate: sums.approximate,
        };
        work.published.borrow_mut().insert(Rc::new(masses)).clone()
    }
}

/// About how many of the group's own rows lie near each point: a row on the point counts as one.
/// It uses the default bandwidths, so it describes the data and not the sliders.
pub async fn rows_near(model: &Model, group: usize, at: &[&[f64]]) -> Vec<f64> {
    let widths = &model.amise(group)[model.study.covariate_numbers()];
    let measure = Measure { mass: model.own_weights(group), values: &[] };
    let sums =
        smooth_in_steps(model.covariate_cloud(), &[measure], &Cloud::new(at), widths, Accuracy::Fastest)
            .await;
    let volume: f64 = widths.iter().map(|width| width * TAU.sqrt()).product();
    let rows_per_weight = model.study.subjects(group) / model.study.total_weight(group);
    sums.measures[0].density.iter().map(|density| density * volume * rows_per_weight).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_list_of_estimators_is_whole_and_in_their_order() {
        // An estimator is encoded as its place in the enum.
        let declared = (0..).map_while(|place: u8| postcard::from_bytes::<Estimator>(&[place]).ok());
        assert_eq!(Vec::from_iter(declared), Estimator::ALL);
    }
}
