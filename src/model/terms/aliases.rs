//! Columns that are left out because the others determine them, as in R's `glm`.

use nalgebra::DMatrix;

use super::rank::independent_columns;
use crate::numeric::summary::dot;

/// Relative to the size of a contrast.
const TOLERANCE: f64 = 1e-6;

/// Some columns, parted into those that are kept and the rest.
#[derive(Clone)]
pub struct Aliases {
    pub kept: Vec<usize>,
    /// Each of the rest, with the combination of the kept columns that it equals at every row.
    pub left_out: Vec<(usize, Vec<f64>)>,
}

impl Aliases {
    /// Keeps each column that earlier ones do not determine, given their `gram`.
    pub fn of(gram: &DMatrix<f64>) -> Option<Self> {
        let kept = independent_columns(gram.clone());
        let of_kept = gram.select_rows(&kept);
        let among_kept = of_kept.select_columns(&kept).cholesky()?;
        let alias = |column: usize| (column, among_kept.solve(&of_kept.column(column)).as_slice().to_vec());
        let left_out = (0..gram.ncols()).filter(|column| !kept.contains(column)).map(alias).collect();
        Some(Self { kept, left_out })
    }

    /// The kept entries of a `contrast` over all the columns. None unless it obeys the rules that the rows do, so that
    /// leaving the others out changes nothing for it.
    pub fn reduce(&self, contrast: &[f64]) -> Option<Vec<f64>> {
        let kept = Vec::from_iter(self.kept.iter().map(|&column| contrast[column]));
        let obeys = |(column, combination): &(usize, Vec<f64>)| {
            let own = contrast[*column];
            let size = own.abs() + (dot(&kept, &kept) * (1.0 + dot(combination, combination))).sqrt();
            (own - dot(combination, &kept)).abs() <= TOLERANCE * size
        };
        self.left_out.iter().all(obeys).then_some(kept)
    }
}
