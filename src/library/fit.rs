//! A fitted model, and its estimates.

use super::error::Error;
use crate::model::estimate::density::densities;
use crate::model::estimate::model::Model;
use crate::model::estimate::regression::{Estimator, Regression};
use crate::numeric::gauss::Accuracy;
use crate::numeric::summary::slices;

/// The density ratio model, fitted to a [`Study`](super::Study).
///
/// It puts a mass v_il on every pooled row i for each group l. Every estimate is a sum under those masses, so it
/// draws on the rows of all groups.
pub struct Fit(pub(super) Model);

/// One β of the tilt: the log odds ratio for one unit of its term.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Coefficient {
    /// The group that is compared with the reference.
    pub group: usize,
    pub term: String,
    pub estimate: f64,
    pub standard_error: f64,
}

/// A group's distribution function at its own rows. The two agree where the model holds.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct DistributionFunctions {
    /// The rows of the group at which they were taken. That is all of them, unless the study has four or more
    /// variables and over 20,000 rows.
    pub rows: Vec<usize>,
    /// Ĝ_l(t) = Σ_i v_il [t_i ≤ t].
    pub model: Vec<f64>,
    /// G̃_l(t), the share of the group's own rows that are at most t in every variable.
    pub empirical: Vec<f64>,
}

impl Fit {
    /// Group by group, for every group but the reference.
    pub fn coefficients(&self) -> Vec<Coefficient> {
        let Model { study, tilt, .. } = &self.0;
        let mut coefficients = Vec::new();
        for (group, betas) in tilt.betas.iter().enumerate() {
            for (column, beta) in betas.iter().enumerate() {
                let term = tilt.layout.column(column).name(study);
                coefficients.push(Coefficient {
                    group,
                    term,
                    estimate: beta.value,
                    standard_error: beta.standard_error,
                });
            }
        }
        coefficients
    }

    /// Ĝ and G̃, for the paper's plot of one against the other.
    ///
    /// # Errors
    ///
    /// When there is no such group.
    pub fn distribution_functions(&self, group: usize) -> Result<DistributionFunctions, Error> {
        self.check_group(group)?;
        let (found, own) = (&self.0.distributions().groups[group], self.0.study.rows(group));
        let rows = match &found.rows {
            Some(pooled) => pooled.iter().map(|&row| row as usize - own.start).collect(),
            None => (0..own.len()).collect(),
        };
        Ok(DistributionFunctions { rows, model: found.model.clone(), empirical: found.empirical.clone() })
    }

    /// The default bandwidths, one for each variable. They minimise the asymptotic mean integrated squared error.
    ///
    /// # Errors
    ///
    /// When there is no such group.
    pub fn bandwidths(&self, group: usize) -> Result<Vec<f64>, Error> {
        self.check_group(group)?;
        Ok(self.0.amise(group).to_vec())
    }

    /// The joint density ĝ_l(t) = Σ_i v_il K_h(t − t_i) at each of the `points`, with K_h the Gaussian kernel.
    /// `bandwidths` and each point have a value for each variable.
    ///
    /// # Errors
    ///
    /// When there is no such group, or the bandwidths or a point do not fit the variables.
    pub fn density(
        &self,
        group: usize,
        bandwidths: &[f64],
        points: &[impl AsRef<[f64]>],
    ) -> Result<Vec<f64>, Error> {
        self.check_smoothing(group, bandwidths)?;
        let variables = Vec::from_iter(self.0.study.smoothed());
        let at = columns_of(points, variables.len())?;
        Ok(densities(&self.0, group, &variables, bandwidths, &slices(&at), Accuracy::Exact).pooled)
    }

    /// The response's mean given the covariates, ∫ y ĝ_l(y | x) dy, at each of the `points`.
    /// `bandwidths` has a value for each variable, and each point has one for each covariate.
    ///
    /// # Errors
    ///
    /// As for [`Fit::density`], and when the response is the only variable.
    pub fn curve(
        &self,
        group: usize,
        bandwidths: &[f64],
        points: &[impl AsRef<[f64]>],
    ) -> Result<Vec<f64>, Error> {
        self.check_smoothing(group, bandwidths)?;
        if self.0.study.covariates.is_empty() {
            return Err(Error::NoCovariate);
        }
        let at = columns_of(points, self.0.study.covariates.len())?;
        let regression = Regression { model: &self.0, group, bandwidths, accuracy: Accuracy::Exact };
        let mut predictions = regression.predict(&[Estimator::Integral], &slices(&at));
        Ok(predictions.columns.remove(0).expect("only a GAM can lack values"))
    }

    fn check_group(&self, group: usize) -> Result<(), Error> {
        let groups = self.0.study.groups().len();
        if group < groups { Ok(()) } else { Err(Error::NoSuchGroup { group, groups }) }
    }

    fn check_smoothing(&self, group: usize, bandwidths: &[f64]) -> Result<(), Error> {
        self.check_group(group)?;
        let expected = self.0.study.smoothed().len();
        let are_positive = bandwidths.iter().all(|width| width.is_finite() && *width > 0.0);
        if bandwidths.len() == expected && are_positive {
            Ok(())
        } else {
            Err(Error::Bandwidths { expected })
        }
    }
}

fn columns_of(points: &[impl AsRef<[f64]>], expected: usize) -> Result<Vec<Vec<f64>>, Error> {
    let is_wrong = |values: &[f64]| values.len() != expected || !values.iter().all(|value| value.is_finite());
    if let Some(point) = points.iter().position(|point| is_wrong(point.as_ref())) {
        return Err(Error::Point { point, expected });
    }
    Ok((0..expected).map(|axis| points.iter().map(|point| point.as_ref()[axis]).collect()).collect())
}
