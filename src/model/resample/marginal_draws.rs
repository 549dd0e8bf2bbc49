//! Bootstrap draws of one variable at a time: each group's quantiles, and the response as a marker.

use serde::{Deserialize, Serialize};

use super::draws::{Refitter, redraw};
use crate::model::estimate::difference::Both;
use crate::model::estimate::marginal::{PROBABILITIES, Ranking};
use crate::model::estimate::marker::{Marker, MarkerCurve};
use crate::model::estimate::model::Model;
use crate::numeric::probability::Random;

/// How many cut-offs the draws are kept at. Any other takes its precision from the nearest.
const CUTOFFS: usize = 41;

#[derive(Clone, Serialize, Deserialize)]
pub struct MarginalDraw {
    /// By smoothed variable and then by group, unrounded, at each of the [`PROBABILITIES`].
    pub quantiles: Vec<Vec<[f64; 5]>>,
    /// None unless there are two groups.
    pub marker: Option<MarkerDraw>,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct MarkerDraw {
    pub area: f64,
    pub youden: f64,
    /// The sensitivity and specificity at the draw's own Youden cut-off, less those of the study there.
    pub optimism: [f64; 2],
    /// The same two at each of the [`StudiedMarker::places`].
    pub shares: Vec<[f32; 2]>,
}

/// The marker in the study as it was observed.
pub struct StudiedMarker {
    pub marker: Marker,
    pub curves: Both<MarkerCurve>,
    /// On the curves, evenly spread through the two groups together.
    pub places: Vec<usize>,
}

impl StudiedMarker {
    /// None unless the model has two groups and a response.
    pub fn of(model: &Model) -> Option<Self> {
        model.study.response.as_ref().filter(|_| model.study.groups().len() == 2)?;
        let marker = Marker::of(model);
        let weights = Both {
            pooled: [&model.masses[0][..], &model.masses[1]],
            direct: [0, 1].map(|group| model.own_weights(group)),
        };
        let curves = weights.map(|weights| marker.curve(weights));
        let place = |step: usize| {
            let positive = 2.0 * (1.0 - (step as f64 + 0.5) / CUTOFFS as f64);
            curves.pooled.roc.partition_point(|[controls, cases]| controls + cases > positive)
        };
        Some(Self { places: (0..CUTOFFS).map(place).collect(), marker, curves })
    }

    fn draw(&self, observed: &MarkerCurve, weights: &[Vec<f64>]) -> MarkerDraw {
        let curve = self.marker.curve([&weights[0], &weights[1]]);
        let youden = curve.youden();
        let [drawn, there] = [&curve, observed].map(|curve| curve.at(youden).shares());
        MarkerDraw {
            area: curve.area(),
            youden: self.marker.cutoff_at(youden),
            optimism: [drawn[0] - there[0], drawn[1] - there[1]],
            shares: self
                .places
                .iter()
                .map(|&place| curve.at(place).shares().map(|share| share as f32))
                .collect(),
        }
    }
}

/// Makes one draw after another. A draw depends on its generator alone.
pub struct MarginalSampler {
    tilt: Refitter,
    rankings: Vec<Ranking>,
    marker: Option<StudiedMarker>,
}

impl MarginalSampler {
    pub fn new(model: &Model) -> Self {
        let rankings = model.study.smoothed_columns().into_iter().map(Ranking::new).collect();
        Self { tilt: Refitter::new(model), rankings, marker: StudiedMarker::of(model) }
    }

    /// The pooled one is None where the tilt has no fit. It finds the draw's `theta` unless that is known.
    pub fn draw(
        &self,
        model: &Model,
        random: &mut Random,
        theta: &mut Option<Vec<f64>>,
    ) -> Both<Option<MarginalDraw>> {
        let weights = redraw(&model.study, random);
        // A draw of whole clusters can miss a group altogether.
        if weights.totals.contains(&0.0) {
            return Both::default();
        }
        let masses =
            Both { pooled: self.tilt.masses(&model.study, &weights, theta), direct: Some(weights.by_group) };
        let observed =
            self.marker.as_ref().map(|marker| marker.curves.as_ref().map(Some)).unwrap_or_default();
        masses.zip(observed).map(|(masses, observed)| {
            let masses = masses?;
            let of_variable = |(ranking, &step): (&Ranking, &Option<f64>)| {
                let cdfs = masses.iter().map(|masses| ranking.cdf(masses));
                cdfs.map(|cdf| PROBABILITIES.map(|level| ranking.unrounded_quantile(&cdf, level, step)))
                    .collect()
            };
            Some(MarginalDraw {
                quantiles: self.rankings.iter().zip(model.rounding_steps()).map(of_variable).collect(),
                marker: self
                    .marker
                    .as_ref()
                    .zip(observed)
                    .map(|(marker, observed)| marker.draw(observed, &masses)),
            })
        })
    }
}
