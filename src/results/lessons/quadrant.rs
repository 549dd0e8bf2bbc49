//! Each case's point in the plot of Ĝ against G̃, and the rows that it counts.

use super::CASES;
use crate::analysis::Analysis;
use crate::numeric::summary::order;

/// The quadrant below and to the left of one case.
#[derive(Clone, Copy)]
pub struct Quadrant {
    /// The case's pooled row.
    pub row: usize,
    /// G̃: the share of the cases in it.
    pub counted: f64,
    /// Ĝ: the masses of all the rows in it.
    pub modelled: f64,
}

impl Quadrant {
    pub fn holds(&self, analysis: &Analysis, row: usize) -> bool {
        let study = analysis.study();
        study.smoothed().all(|variable| study.column(variable)[row] <= study.column(variable)[self.row])
    }
}

/// One for each case, from the emptiest to the fullest.
pub fn quadrants(analysis: &Analysis) -> Vec<Quadrant> {
    let agreement = &analysis.model().distributions().groups[CASES];
    let quadrant =
        |row: usize| Quadrant { row, counted: agreement.empirical[row], modelled: agreement.model[row] };
    order(&agreement.empirical).into_iter().map(|row| quadrant(row as usize)).collect()
}

/// The largest |Ĝ − G̃| among these.
pub fn largest_gap(quadrants: &[Quadrant]) -> f64 {
    quadrants.iter().map(|quadrant| (quadrant.modelled - quadrant.counted).abs()).fold(0.0, f64::max)
}
