//! The spectrum of a penalty.

use nalgebra::{DMatrix, DVector, Dyn, SymmetricEigen};

/// Eigenvalues and eigenvectors of a symmetric matrix, largest magnitude first.
pub fn eigen(matrix: DMatrix<f64>) -> Option<(DVector<f64>, DMatrix<f64>)> {
    const MAX_SWEEPS: usize = 10_000;
    if !matrix.iter().all(|v| v.is_finite()) {
        return None;
    }
    let found = SymmetricEigen::<f64, Dyn>::try_new(matrix, f64::EPSILON, MAX_SWEEPS)?;
    let values = found.eigenvalues;
    let mut order: Vec<usize> = (0..values.len()).collect();
    order.sort_by(|&a, &b| values[b].abs().total_cmp(&values[a].abs()));
    Some((values.select_rows(&order), found.eigenvectors.select_columns(&order)))
}
