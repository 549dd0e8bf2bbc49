//! Generalised additive models: penalised splines with smoothness chosen by generalised
//! cross-validation. `docs/smoothing.md` compares them with mgcv.

mod basis;
mod cubic;
mod design;
mod eigen;
mod scale;
mod smoothness;
#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests;
mod thin_plate;

use design::GamDesign;
pub use design::GamForm;
use nalgebra::DVector;
use scale::Standardiser;

use super::weighted::RowWeights;

/// A fitted model with Gaussian errors and the identity link.
pub struct Gam {
    design: GamDesign,
    response_scale: Standardiser,
    coefficients: DVector<f64>,
    degrees_of_freedom: f64,
}

impl Gam {
    /// Fits `response` to `covariates`, which hold one slice for each variable. The weights' size stands for the
    /// number of rows, both in the criterion and in how many coefficients the rows can support.
    ///
    /// Gives `None` for no rows, unequal lengths, a value that is not finite, or a tensor product
    /// of more than four varying covariates.
    pub fn fit_weighted(
        form: GamForm,
        covariates: &[&[f64]],
        response: &[f64],
        weights: RowWeights<'_>,
    ) -> Option<Gam> {
        let usable = |column: &[f64]| column.len() == response.len() && column.iter().all(|v| v.is_finite());
        if response.is_empty() || !usable(response) || !covariates.iter().all(|column| usable(column)) {
            return None;
        }
        let response_scale = Standardiser::about_mean(response);
        let varying = if response_scale.is_constant() { &[] } else { covariates };
        let rows = weights.size.round() as usize;
        let design = GamDesign::new(form, varying, rows)?;
        let scaled = response.iter().map(|&y| response_scale.apply(y));
        let fit = smoothness::choose(
            &design.cross_products(covariates, scaled, weights),
            design.penalties(),
            rows,
        )?;
        Some(Gam {
            design,
            response_scale,
            coefficients: fit.coefficients,
            degrees_of_freedom: fit.degrees_of_freedom,
        })
    }

    /// The fitted value at each row of `covariates`, which are the variables given to `fit`.
    /// Always finite, and linear in each covariate beyond its data.
    pub fn predict(&self, covariates: &[&[f64]]) -> Vec<f64> {
        let rows = covariates.iter().map(|column| column.len()).min().unwrap_or(0);
        let mut terms = vec![0.0; self.coefficients.len()];
        (0..rows)
            .map(|row| {
                self.design.evaluate(covariates, row, &mut terms);
                let sum = terms.iter().zip(self.coefficients.as_slice()).map(|(term, c)| term * c).sum();
                self.response_scale.undo(sum)
            })
            .collect()
    }

    /// The trace of the influence matrix, with the intercept counted.
    pub fn degrees_of_freedom(&self) -> f64 {
        self.degrees_of_freedom
    }
}
