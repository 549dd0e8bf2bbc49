//! The bootstrap test of the model (Qin and Zhang 1997).

use std::sync::Arc;

use rand::distr::Distribution;
use rand::distr::weighted::WeightedIndex;

use super::bands::{FEWEST_DRAWS, p_value};
use super::draws::{Refitter, draw_rows, redraw};
use crate::model::estimate::distribution::qin_zhang;
use crate::model::estimate::model::Model;
use crate::model::fit::fitter::Specification;
use crate::model::study::GroupWeights;
use crate::numeric::dominance::Dominance;
use crate::numeric::probability::{Random, random};
use crate::numeric::summary::{add_scaled, extent, slices};

/// Of the generator of a draw, after the seed.
pub const MODEL_STREAM: u64 = 2;
/// The check that runs unasked takes about this many rows of a larger group.
const CHECKED_ROWS: usize = 2_500;

/// Draws of the statistic Σ_l (n_l/n) √n max |G̃_l − Ĝ_l|, as it would be if the model were true.
pub struct ModelTest {
    refitter: Refitter,
    dominance: Dominance,
    source: DrawSource,
}

/// Where draws come from.
enum DrawSource {
    /// Independent rows are drawn from the model. For each group, this picks a pooled row with probability v_il.
    Model(Vec<WeightedIndex<f64>>),
    /// Sets and clusters cannot be, so they are drawn as they were sampled. The model need not hold in such a draw,
    /// and each group's observed G̃_l − Ĝ_l, which is kept here, is taken from the draw's.
    Design(Vec<Vec<f64>>),
}

impl ModelTest {
    /// Prepares the draws: from the fitted masses, or by the study's design if it has one.
    pub fn new(model: &Model) -> Self {
        let dominance = Dominance::new(&model.study.smoothed_columns());
        let source = if model.study.has_design() {
            DrawSource::Design(gaps(&dominance, model.study.group_weights(), &model.masses))
        } else {
            let sampler = |mass| WeightedIndex::new(mass).expect("masses are positive and sum to 1");
            DrawSource::Model(model.masses.iter().map(sampler).collect())
        };
        Self { refitter: Refitter::new(model), dominance, source }
    }

    /// One draw's statistic, with the maximum over the original rows. None if the draw has no fit.
    pub fn draw(&self, model: &Model, random: &mut Random) -> Option<f64> {
        let study = &*model.study;
        let drawn = match &self.source {
            DrawSource::Model(samplers) => draw_rows(study, |group| samplers[group].sample(random)),
            DrawSource::Design(_) => redraw(study, random),
        };
        let masses = self.refitter.masses(study, &drawn, &mut None)?;
        let mut gaps = gaps(&self.dominance, drawn, &masses);
        if let DrawSource::Design(observed) = &self.source {
            gaps.iter_mut().zip(observed).for_each(|(gaps, observed)| add_scaled(gaps, -1.0, observed));
        }
        let largest = gaps.iter().map(|gaps| extent(gaps.iter().map(|gap| gap.abs()))[1]);
        Some(qin_zhang(study.groups().map(|group| study.subjects(group)).zip(largest)))
    }
}

/// Whether both the chosen tilt and the ladder's `largest` fail the test at the 1% level. No tilt can then be trusted.
pub fn no_basis_holds(model: &Model, largest: &Specification) -> bool {
    let study = &model.study;
    let is_large = study.groups().any(|group| study.size(group) > CHECKED_ROWS);
    let rows = if is_large { Arc::new(study.thinned(CHECKED_ROWS)) } else { study.clone() };
    let fails =
        |specification| Model::new(rows.clone(), specification).is_ok_and(|model| fails_clearly(&model));
    let chosen = &model.tilt.specification;
    (if is_large { fails(chosen) } else { fails_clearly(model) }) && (largest == chosen || fails(largest))
}

/// It stops at the first draw that strays as far as the data (Besag and Clifford 1991), which a true model soon gives.
fn fails_clearly(model: &Model) -> bool {
    const DRAWS: u64 = 99;
    /// The largest of this many draws is rarely under two thirds of the 1% point.
    const EARLY_DRAWS: usize = 9;
    const BEYOND_DOUBT: f64 = 1.5;
    let (test, observed) = (ModelTest::new(model), model.distributions().statistic());
    let (mut fitted, mut farthest) = (0, 0.0_f64);
    for drawn in (0..DRAWS).filter_map(|draw| test.draw(model, &mut random(1, &[MODEL_STREAM, draw]))) {
        (fitted, farthest) = (fitted + 1, farthest.max(drawn));
        if p_value(observed, &[drawn]) == 1.0 {
            return false;
        } else if fitted >= EARLY_DRAWS && observed > BEYOND_DOUBT * farthest {
            return true;
        }
    }
    fitted >= FEWEST_DRAWS
}

/// G̃_l − Ĝ_l at the pooled rows, for each group, from its `weights` and the `masses` fitted to them.
fn gaps(dominance: &Dominance, weights: GroupWeights, masses: &[Vec<f64>]) -> Vec<Vec<f64>> {
    // The weights whose dominance sums are N_l (G̃_l − Ĝ_l).
    let mut excess = weights.by_group;
    for ((excess, mass), total) in excess.iter_mut().zip(masses).zip(&weights.totals) {
        add_scaled(excess, -total, mass);
    }
    // Those add to zero over the groups, so the reference needs no sum of its own.
    let mut gaps = dominance.sums(&slices(&excess[..excess.len() - 1]));
    let mut reference = vec![0.0; gaps[0].len()];
    gaps.iter().for_each(|gap| add_scaled(&mut reference, -1.0, gap));
    gaps.push(reference);

    for (gaps, total) in gaps.iter_mut().zip(&weights.totals) {
        gaps.iter_mut().for_each(|gap| *gap /= total);
    }
    gaps
}
