//! Bootstrap draws of the differences. Each draw refits π and both π⁰.

use std::cell::OnceCell;

use serde::{Deserialize, Serialize};

use super::draws::{DrawFits, Refitter, redraw};
use crate::model::estimate::balancing::{BalancingFit, balanced, direct_specifications};
use crate::model::estimate::difference::{
    AdjustedDifferences, BalancedSmoothing, Both, Curves, overall_difference,
};
use crate::model::estimate::model::Model;
use crate::model::estimate::quantile_gap::RankedResponse;
use crate::model::fit::fitter::Specification;
use crate::model::study::{GroupWeights, Study};
use crate::numeric::probability::Random;

/// Each estimator's balanced masses in one draw, where its fits exist.
type DrawnMasses = Both<Option<Vec<Vec<f64>>>>;

/// One draw's overall difference.
///
/// An estimator whose fit does not exist has None, and the other keeps its value. The tilt fails in the draws where
/// the difference is largest, so dropping those would pull the direct interval toward zero.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct OverallDraw(pub Both<Option<f64>>);

impl OverallDraw {
    fn new(study: &Study, masses: &DrawnMasses) -> Self {
        Self(masses.as_ref().map(|masses| Some(overall_difference(study, masses.as_ref()?))))
    }
}

/// One draw's unrounded differences at each quantile, with None as in [`OverallDraw`].
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct QuantileGapDraw(pub Both<Option<Vec<f64>>>);

/// One draw's balanced curves, with None as in [`OverallDraw`].
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct CurveDraw(pub Both<Option<Curves>>);

impl CurveDraw {
    fn new(model: &Model, smoothing: BalancedSmoothing, masses: &DrawnMasses) -> Self {
        let all = masses.pooled.iter().chain(&masses.direct).flatten();
        let mut means = smoothing.kernel_means(model, all).0.into_iter();
        Self(
            masses.as_ref().map(|masses| Some(Curves(means.by_ref().take(masses.as_ref()?.len()).collect()))),
        )
    }
}

/// Makes one draw of a model's differences after another. A draw depends on its generator alone.
pub struct DifferenceSampler {
    tilt: Refitter,
    direct: Refitter,
    /// None when it is the direct difference's.
    pooled: Option<Refitter>,
    /// The simpler fits that a draw falls back on, as the estimate would. Few studies ever need one.
    simpler: Vec<(Specification, OnceCell<Option<Refitter>>)>,
    response: OnceCell<RankedResponse>,
}

impl DifferenceSampler {
    /// Prepares the refits that each draw needs, with simpler direct fits to fall back on.
    pub fn new(model: &Model, differences: &AdjustedDifferences) -> Self {
        let (study, pooled, direct) = (&*model.study, &differences.pooled.fit, &differences.direct.fit);
        let all = direct_specifications(study, &model.tilt.specification).into_iter();
        let simpler = all.skip_while(|specification| *specification != direct.specification).skip(1);
        Self {
            tilt: Refitter::new(model),
            direct: refitter(study, direct),
            pooled: (pooled.specification != direct.specification).then(|| refitter(study, pooled)),
            simpler: simpler.map(|specification| (specification, OnceCell::new())).collect(),
            response: OnceCell::new(),
        }
    }

    /// One draw of the differences in the mean and at each quantile. It adds to what is known of the draw's `fits`.
    pub fn overall(
        &self,
        model: &Model,
        random: &mut Random,
        fits: &mut DrawFits,
    ) -> (OverallDraw, QuantileGapDraw) {
        let masses = self.masses(&model.study, redraw(&model.study, random), fits);
        let response = self.response.get_or_init(|| RankedResponse::of(model));
        let gaps = masses.as_ref().map(|masses| Some(response.unrounded_gaps(masses.as_ref()?)));
        (OverallDraw::new(&model.study, &masses), QuantileGapDraw(gaps))
    }

    /// One draw of the curves, in the same way. The study must have a covariate.
    pub fn curves(
        &self,
        model: &Model,
        smoothing: BalancedSmoothing,
        random: &mut Random,
        fits: &mut DrawFits,
    ) -> CurveDraw {
        CurveDraw::new(model, smoothing, &self.masses(&model.study, redraw(&model.study, random), fits))
    }

    /// Both estimators' balanced masses under a draw's `weights`.
    pub fn masses(&self, study: &Study, weights: GroupWeights, fits: &mut DrawFits) -> DrawnMasses {
        // A draw of whole clusters can miss a group altogether.
        if weights.totals.contains(&0.0) {
            return Both::default();
        }
        let direct_probabilities = self.direct.probabilities(study, &weights, &mut fits.direct);
        let pooled =
            self.tilt.masses(study, &weights, &mut fits.tilt).and_then(|masses| match &self.pooled {
                Some(own) => Some(balanced(masses, &own.probabilities(study, &weights, &mut fits.pooled)?)),
                None => Some(balanced(masses, direct_probabilities.as_ref()?)),
            });
        let direct_probabilities =
            direct_probabilities.or_else(|| self.simpler_probabilities(study, &weights));
        Both {
            pooled,
            direct: direct_probabilities.map(|probabilities| balanced(weights.by_group, &probabilities)),
        }
    }

    fn simpler_probabilities(&self, study: &Study, weights: &GroupWeights) -> Option<Vec<Vec<f64>>> {
        self.simpler.iter().find_map(|(specification, cell)| {
            let prepare = || {
                let (fit, _) = BalancingFit::with_probabilities(study, specification).ok()?;
                Some(refitter(study, &fit))
            };
            cell.get_or_init(prepare).as_ref()?.probabilities(study, weights, &mut None)
        })
    }
}

fn refitter(study: &Study, fit: &BalancingFit) -> Refitter {
    Refitter::of(study, &fit.specification, &fit.theta)
}
