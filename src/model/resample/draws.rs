//! Bootstrap draws. A draw is only new weights on the same pooled rows, to which the tilt is fitted again.

use rand::RngExt;

use crate::model::estimate::model::Model;
use crate::model::fit::fitter::{Fitter, Purpose};
use crate::model::study::{GroupWeights, Study};
use crate::numeric::probability::Random;

/// Draws each group's rows again, with replacement.
pub fn redraw(study: &Study, random: &mut Random) -> GroupWeights {
    draw_rows(study, |group| random.random_range(study.rows(group)))
}

/// Gives each group as many rows as it has, each the pooled row that `next_row` picks for that group.
pub(super) fn draw_rows(study: &Study, mut next_row: impl FnMut(usize) -> usize) -> GroupWeights {
    let mut by_group = vec![vec![0.0; study.len()]; study.groups().len()];
    for (group, counts) in by_group.iter_mut().enumerate() {
        for _ in study.rows(group) {
            counts[next_row(group)] += 1.0;
        }
    }
    GroupWeights::new(by_group)
}

/// Fits a model's tilt to one draw after another.
pub struct Refitter(Fitter);

impl Refitter {
    pub fn new(model: &Model) -> Self {
        Self(
            Fitter::new(&model.study, &model.tilt.specification)
                .expect("the model was fitted on this design"),
        )
    }

    /// Every group's masses under a draw's `weights`. None if that draw has no fit.
    pub fn masses(&self, model: &Model, weights: &GroupWeights) -> Option<Vec<Vec<f64>>> {
        let solution = self.0.fit(&model.study, weights, Purpose::Chances(&model.tilt.theta)).ok()?;
        Some(weights.masses(solution.chances))
    }
}
