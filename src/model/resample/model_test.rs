//! The bootstrap test of the model (Qin and Zhang 1997).

use rand::distr::Distribution;
use rand::distr::weighted::WeightedIndex;

use super::draws::{Refitter, draw_rows};
use crate::model::estimate::distribution::qin_zhang;
use crate::model::estimate::model::Model;
use crate::numeric::dominance::Dominance;
use crate::numeric::probability::Random;
use crate::numeric::summary::{add_scaled, slices};

/// Draws of the statistic Σ_l (n_l/n) √n max |G̃_l − Ĝ_l|, as it would be if the model were true.
pub struct ModelTest {
    refitter: Refitter,
    dominance: Dominance,
    /// For each group, picks a pooled row with probability v_il.
    samplers: Vec<WeightedIndex<f64>>,
}

impl ModelTest {
    pub fn new(model: &Model) -> Self {
        let sampler = |mass| WeightedIndex::new(mass).expect("masses are positive and sum to 1");
        Self {
            refitter: Refitter::new(model),
            dominance: Dominance::new(&model.study.smoothed_columns()),
            samplers: model.masses.iter().map(sampler).collect(),
        }
    }

    /// One draw's statistic, with the maximum over the original rows. None if the draw has no fit.
    pub fn draw(&self, model: &Model, random: &mut Random) -> Option<f64> {
        let drawn = draw_rows(&model.study, |group| self.samplers[group].sample(random));
        let masses = self.refitter.masses(model, &drawn)?;

        // The weights whose dominance sums are n_l (G̃_l − Ĝ_l).
        let mut excess = drawn.by_group;
        for ((excess, mass), size) in excess.iter_mut().zip(&masses).zip(&drawn.totals) {
            add_scaled(excess, -size, mass);
        }
        // Those add to zero over the groups, so the reference needs no sum of its own.
        let mut gaps = self.dominance.sums(&slices(&excess[model.study.cases()]));
        let mut reference = vec![0.0; gaps[0].len()];
        gaps.iter().for_each(|gap| add_scaled(&mut reference, -1.0, gap));
        gaps.push(reference);

        let largest = gaps.iter().map(|gaps| gaps.iter().fold(0.0, |top, gap| gap.abs().max(top)));
        Some(qin_zhang(drawn.totals.iter().zip(largest).map(|(&size, gap)| (size, gap / size))))
    }
}
