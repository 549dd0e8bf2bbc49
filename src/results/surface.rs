//! The chosen estimator over two covariates, with the others held.

use std::rc::Rc;

use super::curves::{Predicted, Smoothing, SupportOf, support};
use crate::analysis::Analysis;
use crate::analysis::fitted::Deferred;
use crate::numeric::summary::{grid, mesh};

/// The side of the heat map.
pub const SURFACE_CELLS: usize = 40;

/// One group's values at the centres of equal cells, with the first covariate varying fastest.
pub struct SurfaceValues {
    pub means: Predicted,
    /// The rows near each cell.
    pub support: Rc<Vec<f64>>,
}

/// The covariates across and up. None with only one.
pub fn covariates(analysis: &Analysis) -> Option<[usize; 2]> {
    let across = analysis.along();
    Some([across, analysis.study().covariate_numbers().rev().find(|&variable| variable != across)?])
}

/// What the cells fill of a covariate: the bulk of its values and a margin, or else a spread to either side.
pub fn range(analysis: &Analysis, covariate: usize) -> [f64; 2] {
    let extent = analysis.fitted.extent(covariate);
    let [low, high] = extent.range;
    let margin = if low < high { 0.04 * (high - low) } else { extent.location.spread };
    [low - margin, high + margin]
}

pub fn values(analysis: &Analysis, group: usize, covariates: [usize; 2]) -> Deferred<SurfaceValues> {
    let [xs, ys] = covariates.map(|covariate| {
        let [low, high] = range(analysis, covariate);
        let half = (high - low) / (2 * SURFACE_CELLS) as f64;
        grid([low + half, high - half], SURFACE_CELLS)
    });
    let held = |variable| vec![analysis.held(variable); xs.len() * ys.len()];
    let mut cells: Vec<Vec<f64>> = analysis.study().covariate_numbers().map(held).collect();
    [cells[covariates[0]], cells[covariates[1]]] = mesh(&xs, &ys);

    let smoothing = Smoothing::of(analysis, group, analysis.estimator());
    analysis.fitted.deferred(group, (smoothing, cells), |fitted, group, (smoothing, cells)| {
        let support = support(fitted, SupportOf::Surface, group, cells.clone());
        SurfaceValues { support, means: smoothing.predict(fitted, group, cells) }
    })
}
