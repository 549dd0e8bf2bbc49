//! A study from plain arrays.

use std::sync::Arc;

use super::error::Error;
use super::fit::Fit;
use crate::model::estimate::model::Model;
use crate::model::fit::fitter::Specification;
use crate::model::study::{self, Groups, MAX_SMOOTHED, Measurement};
use crate::model::terms::basis;

/// The terms h(t) of the tilt exp(α + β′h(t)).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Basis {
    /// Each variable as it is, as in the paper.
    Linear,
    /// Each variable and its square.
    Quadratic,
    /// A natural cubic spline of each covariate. The response stays linear.
    Spline,
}

/// Independent rows of measurements, in two or more groups.
#[derive(Clone, Debug)]
pub struct Study(Arc<study::Study>);

impl Study {
    /// Each of the `groups` is a list of rows, and each row has a value for each of the `variables`.
    /// The last variable is the response, and the last group is the reference, such as the controls.
    ///
    /// # Errors
    ///
    /// With fewer than 2 groups, no variable or more than 12, a row of the wrong length, or a value that is not finite.
    pub fn new<Rows, Row>(variables: &[&str], groups: &[Rows]) -> Result<Self, Error>
    where
        Rows: AsRef<[Row]>,
        Row: AsRef<[f64]>,
    {
        if groups.len() < 2 {
            return Err(Error::FewGroups(groups.len()));
        }
        if !(1..=MAX_SMOOTHED).contains(&variables.len()) {
            return Err(Error::VariableCount { found: variables.len(), limit: MAX_SMOOTHED });
        }
        let mut columns = Vec::from_iter(
            variables.iter().map(|&name| Measurement { name: name.into(), values: Vec::new() }),
        );
        for (group, rows) in groups.iter().enumerate() {
            for (row, values) in rows.as_ref().iter().map(Row::as_ref).enumerate() {
                if values.len() != columns.len() {
                    return Err(Error::RowLength {
                        group,
                        row,
                        found: values.len(),
                        expected: columns.len(),
                    });
                }
                for (column, &value) in columns.iter_mut().zip(values) {
                    if !value.is_finite() {
                        return Err(Error::NotFinite { group, row, variable: column.name.clone() });
                    }
                    column.values.push(value);
                }
            }
        }
        let groups = Groups::of_sizes(groups.iter().map(|rows| rows.as_ref().len()));
        Ok(Self(Arc::new(study::Study::of_measurements(columns, groups))))
    }

    /// Fits g_l(t) = exp(α_l + β_l′h(t)) g(t) by empirical likelihood, where g is the reference group's density.
    ///
    /// # Errors
    ///
    /// When the rows are too few for the basis, a term is constant or collinear, or the groups are separated.
    pub fn fit(&self, basis: Basis) -> Result<Fit, Error> {
        let basis = match basis {
            Basis::Linear => basis::Basis::Linear,
            Basis::Quadratic => basis::Basis::Quadratic,
            Basis::Spline => basis::Basis::Spline,
        };
        let specification = Specification::new(&self.0, basis.terms(&self.0));
        Model::new(self.0.clone(), &specification).map(Fit).map_err(|error| Error::of_fit(error, &self.0))
    }
}
