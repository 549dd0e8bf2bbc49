//! Estimators of E(y | x) in one group. With u_i(x) ∝ v_il K_h(x − x_i) over all pooled rows, the integral
//! estimator is Σ_i u_i y_i; the rest change those weights, or use the group's own rows alone.

use std::cell::OnceCell;
use std::f64::consts::TAU;

use serde::{Deserialize, Serialize};

use super::model::Model;
use crate::numeric::gauss::{Accuracy, Cloud, Measure, local_linear, smooth};
use crate::numeric::spline::GamForm;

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

    /// Whether it is a kernel mean under some masses. Any number of those share one Gauss sum.
    pub fn is_kernel_mean(self) -> bool {
        matches!(self, Self::Published | Self::Integral | Self::NadarayaWatson)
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

/// The published estimator is Σ u_k a_k / Σ u_k b_k: a kernel mean of a/b under the masses v·b.
struct PublishedMasses {
    mass: Vec<f64>,
    values: Vec<f64>,
    approximate: bool,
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
        let at = self.model.study.covariates_at(self.model.study.rows(self.group));
        self.estimate(estimators, &at, &self.model.groups[self.group].covariates)
    }

    /// At the points `at`, which has a column for each covariate.
    pub fn predict(&self, estimators: &[Estimator], at: &[&[f64]]) -> Predictions {
        self.estimate(estimators, at, &OnceCell::new())
    }

    /// `cloud` keeps the points `at` as Gauss sums take them.
    fn estimate(&self, estimators: &[Estimator], at: &[&[f64]], cloud: &OnceCell<Cloud>) -> Predictions {
        let Self { model, group, accuracy, .. } = *self;
        let targets = || cloud.get_or_init(|| Cloud::new(at));
        let widths = &self.bandwidths[model.study.covariate_numbers()];
        let responses = [model.study.response_at(0..model.study.len())];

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
            let sums = smooth(model.covariate_cloud(), &measures, targets(), widths, accuracy);
            approximate |= sums.approximate;
            kernel_means.extend(sums.measures.into_iter().flat_map(|sum| sum.means));
        }

        let (mut kernel_means, mut columns) = (kernel_means.into_iter(), Vec::new());
        for estimator in estimators {
            columns.push(match estimator {
                Estimator::Published | Estimator::Integral | Estimator::NadarayaWatson => kernel_means.next(),
                Estimator::LocalLinear => {
                    let (sources, mass) = (model.covariate_cloud(), &model.masses[group]);
                    let planes = local_linear(sources, mass, responses[0], targets(), widths, accuracy);
                    approximate |= planes.approximate;
                    Some(planes.intercepts)
                }
                Estimator::LeastSquares => Some(model.plane(group).predict(at)),
                Estimator::Gam | Estimator::GamTensor => {
                    let form = if *estimator == Estimator::Gam { GamForm::Additive } else { GamForm::Tensor };
                    model.gam(group, form).map(|gam| gam.predict(at))
                }
            });
        }
        Predictions { columns, approximate }
    }

    /// a_k = Σ_{i∈l} c_i y_i K(y_i − y_k) and b_k = Σ_{i∈l} c_i K(y_i − y_k).
    fn published_masses(&self) -> PublishedMasses {
        let Self { model, group, accuracy, bandwidths } = *self;
        let (work, rows, response) =
            (&model.groups[group], model.study.rows(group), model.study.covariates.len());
        let width = bandwidths[response];
        let own = model.study.response_at(rows.clone());
        let sources = work.responses.get_or_init(|| Cloud::new(&[own]));
        let measure = Measure { mass: &model.own_weights(group)[rows], values: &[own] };
        let mut sums = smooth(sources, &[measure], model.marginal_cloud(response), &[width], accuracy);
        let mut sum = sums.measures.remove(0);
        sum.density.iter_mut().zip(&model.masses[group]).for_each(|(b, mass)| *b *= width * mass);
        PublishedMasses { mass: sum.density, values: sum.means.remove(0), approximate: sums.approximate }
    }
}

/// About how many of the group's own rows lie near each point: a row on the point counts as one.
/// It uses the default bandwidths, so it describes the data and not the sliders.
pub fn rows_near(model: &Model, group: usize, at: &[&[f64]]) -> Vec<f64> {
    let widths = &model.amise(group)[model.study.covariate_numbers()];
    let measure = Measure { mass: model.own_weights(group), values: &[] };
    let sums = smooth(model.covariate_cloud(), &[measure], &Cloud::new(at), widths, Accuracy::Fastest);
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
