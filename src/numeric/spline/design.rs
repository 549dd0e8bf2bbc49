//! The model matrix and its penalties. The matrix is never stored: rows are made as they are needed.

use super::basis::{SplineBasis, UNPENALISED};
use super::scale::Standardiser;
use super::{cubic, thin_plate};
use crate::numeric::weighted::RowWeights;
use nalgebra::{DMatrix, DVector};

/// How the covariates' splines combine.
#[derive(Clone, Copy, PartialEq, Debug)]
pub enum GamForm {
    /// A sum of thin-plate regression splines, one for each covariate.
    Additive,
    /// A tensor product of cubic regression splines.
    Tensor,
}

const THIN_PLATE_SIZE: usize = 10;
/// The size of each margin of a tensor product, for 0 to 4 covariates.
const MARGIN_SIZES: [usize; 5] = [5, 5, 5, 4, 3];
/// With fewer rows than this for each coefficient, GCV is apt to interpolate.
const ROWS_PER_COEFFICIENT: usize = 2;
/// Rows whose products are summed together, few enough to stay in the cache.
const BLOCK_ROWS: usize = 128;

/// One covariate's splines.
struct Margin {
    covariate: usize,
    scale: Standardiser,
    basis: SplineBasis,
}

/// A GAM's columns, made from one basis for each covariate.
pub struct GamDesign {
    form: GamForm,
    margins: Vec<Margin>,
}

impl GamDesign {
    /// The largest design of this form that the rows support. Constant covariates take no part.
    pub fn new(form: GamForm, covariates: &[&[f64]], rows: usize) -> Option<GamDesign> {
        let scaled = covariates.iter().map(|column| Standardiser::about_median(column));
        let varying: Vec<_> = scaled.enumerate().filter(|(_, (_, distinct))| distinct.len() > 1).collect();
        let width_at = |form, size: usize| width(form, varying.iter().map(|(_, (_, v))| size.min(v.len())));
        let largest = match form {
            GamForm::Additive => THIN_PLATE_SIZE,
            GamForm::Tensor => *MARGIN_SIZES.get(varying.len())?,
        };
        let size = (UNPENALISED..=largest)
            .rfind(|&size| width_at(form, size) * ROWS_PER_COEFFICIENT <= rows)
            .unwrap_or(UNPENALISED);

        // Too few rows for products of lines leave a plane, and too few for that leave the mean.
        let Some(form) = [form, GamForm::Additive].into_iter().find(|&form| width_at(form, size) < rows)
        else {
            return Some(GamDesign { form, margins: Vec::new() });
        };
        let basis = match form {
            GamForm::Additive => thin_plate::basis,
            GamForm::Tensor => cubic::basis,
        };
        let margins = varying.into_iter().map(|(covariate, (scale, distinct))| {
            Some(Margin { covariate, scale, basis: basis(&distinct, size.min(distinct.len()))? })
        });
        Some(GamDesign { form, margins: margins.collect::<Option<_>>()? })
    }

    fn width(&self) -> usize {
        width(self.form, self.margins.iter().map(|margin| margin.basis.size()))
    }

    /// Writes one row of the model matrix.
    pub fn evaluate(&self, covariates: &[&[f64]], row: usize, out: &mut [f64]) {
        out[0] = 1.0;
        let mut filled = 1;
        for Margin { covariate, scale, basis } in &self.margins {
            let x = scale.apply(covariates[*covariate][row]);
            match self.form {
                GamForm::Additive => {
                    // The intercept stands for each margin's constant.
                    basis.evaluate(x, &mut out[filled..][..basis.size() - 1]);
                    filled += basis.size() - 1;
                }
                GamForm::Tensor => {
                    let factors = &mut [0.0; MARGIN_SIZES[0]][..basis.size()];
                    basis.evaluate(x, factors);
                    // Backwards, so that the products so far are overwritten last.
                    for (i, factor) in factors.iter().enumerate().rev() {
                        for j in 0..filled {
                            out[i * filled + j] = factor * out[j];
                        }
                    }
                    filled *= basis.size();
                }
            }
        }
    }

    /// The diagonal of the penalty of each margin that can bend.
    pub fn penalties(&self) -> Vec<DVector<f64>> {
        let mut penalties = Vec::new();
        for (m, Margin { basis, .. }) in self.margins.iter().enumerate() {
            let before = width(self.form, self.margins[..m].iter().map(|margin| margin.basis.size()));
            let roughness = |column: usize| match self.form {
                GamForm::Additive => {
                    *basis.roughness.get((column + 1).saturating_sub(before)).unwrap_or(&0.0)
                }
                GamForm::Tensor => basis.roughness[column / before % basis.size()],
            };
            if basis.size() > UNPENALISED {
                penalties.push(DVector::from_fn(self.width(), |column, _| roughness(column)));
            }
        }
        penalties
    }

    /// [X y]ᵀ W [X y], for the model matrix X, the response y and the weights W.
    pub fn cross_products(
        &self,
        covariates: &[&[f64]],
        response: impl Iterator<Item = f64>,
        weights: RowWeights<'_>,
    ) -> DMatrix<f64> {
        let width = self.width();
        let mut products = DMatrix::zeros(width + 1, width + 1);
        let mut block = DMatrix::zeros(BLOCK_ROWS, width + 1);
        let mut terms = vec![0.0; width + 1];
        let mut rows = response.enumerate().peekable();
        while let Some((row, y)) = rows.next() {
            self.evaluate(covariates, row, &mut terms);
            terms[width] = y;
            let (place, root) = (row % BLOCK_ROWS, weights.of(row).sqrt());
            for (column, term) in block.as_mut_slice().chunks_exact_mut(BLOCK_ROWS).zip(&terms) {
                column[place] = root * term;
            }
            if place + 1 == BLOCK_ROWS || rows.peek().is_none() {
                let filled = block.rows(0, place + 1);
                for j in 0..=width {
                    for i in j..=width {
                        products[(i, j)] += filled.column(i).dot(&filled.column(j));
                    }
                }
            }
        }
        products.fill_upper_triangle_with_lower_triangle();
        products
    }
}

/// The number of coefficients for margins of these sizes.
fn width(form: GamForm, sizes: impl Iterator<Item = usize>) -> usize {
    match form {
        GamForm::Additive => 1 + sizes.map(|size| size - 1).sum::<usize>(),
        GamForm::Tensor => sizes.product(),
    }
}
