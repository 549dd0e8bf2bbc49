//! The response alone as a marker of being a case, at the cut-off in force.

use std::rc::Rc;

use super::densities::frame;
use super::marginal_intervals;
use crate::analysis::Analysis;
use crate::model::estimate::density::densities;
use crate::model::estimate::difference::Both;
use crate::model::estimate::marker::{MarkerCurve, TestAccuracy};
use crate::model::resample::marginal_draws::StudiedMarker;
use crate::model::resample::marginal_intervals::wilson;
use crate::numeric::probability::normal_quantile;
use crate::numeric::summary::extent;

/// A number, with its 95% CI once that is known.
#[derive(Clone, Copy)]
pub struct WithInterval {
    pub estimate: f64,
    pub interval: Option<[f64; 2]>,
}

/// One estimator's results.
#[derive(Clone, Copy)]
pub struct MarkerResults {
    pub area: WithInterval,
    pub youden: WithInterval,
    /// The cut-off that the next two are at.
    pub cutoff: f64,
    pub sensitivity: WithInterval,
    pub specificity: WithInterval,
}

/// The marker of one analysis.
pub struct MarkerAnalysis<'a> {
    analysis: &'a Analysis<'a>,
    pub studied: Rc<StudiedMarker>,
}

impl<'a> MarkerAnalysis<'a> {
    /// None unless there are two groups and a response.
    pub fn of(analysis: &'a Analysis<'a>) -> Option<Self> {
        let studied = analysis.fitted.once((), |fitted, ()| StudiedMarker::of(&fitted.model).map(Rc::new));
        Some(Self { analysis, studied: Option::clone(&studied)? })
    }

    /// The area, and the place of Youden's cut-off.
    fn summaries(&self) -> Both<(f64, usize)> {
        let (studied, summarise) = (&self.studied, |curve: &MarkerCurve| (curve.area(), curve.youden()));
        *self
            .analysis
            .fitted
            .cache
            .entry::<MarkerCurve, _>((), ())
            .or_make(|| studied.curves.as_ref().map(summarise))
    }

    /// As the user set it, or else each estimator's Youden cut-off.
    pub fn cutoffs(&self) -> Both<f64> {
        self.summaries()
            .map(|(_, youden)| self.analysis.settings.cutoff.unwrap_or(self.studied.marker.cutoff_at(youden)))
    }

    /// The direct one, at its cut-off.
    pub fn accuracy(&self) -> TestAccuracy {
        self.studied.curves.direct.at(self.studied.marker.place_of(self.cutoffs().direct))
    }

    /// Of the cases and of the controls: how many subjects are positive at the direct cut-off, and how many negative.
    pub fn counts(&self) -> [[f64; 2]; 2] {
        let (study, direction, cutoff) =
            (self.analysis.study(), self.studied.marker.direction, self.cutoffs().direct);
        let values = study.column(self.analysis.response());
        [0, 1].map(|group| {
            let positive = study.rows(group).filter(|&row| direction * values[row] >= direction * cutoff);
            let positive: f64 = positive.map(|row| study.weights.copies(row)).sum();
            [positive, study.rows(group).map(|row| study.weights.copies(row)).sum::<f64>() - positive]
        })
    }

    pub fn results(&self, cutoffs: Both<f64>) -> Both<MarkerResults> {
        let (study, studied, summaries) = (self.analysis.study(), &*self.studied, self.summaries());
        let job = marginal_intervals::intervals(self.analysis);
        let drawn = job.output().filter(|_| !job.stale).and_then(|found| found.marker.as_ref());
        let is_youden =
            |cutoff: f64| self.analysis.settings.cutoff.is_none() && cutoff == self.cutoffs().direct;
        type Ends = Option<[f64; 2]>;
        let results = |pick: fn(Both<Ends>) -> Ends, curve: &MarkerCurve, cutoff: f64, (area, youden)| {
            let place = studied.marker.place_of(cutoff);
            let intervals = drawn.map(|drawn| drawn.accuracy(studied, place, is_youden(cutoff)));
            let [sensitivity, specificity] = [0, 1].map(|group| WithInterval {
                estimate: curve.at(place).shares()[group],
                interval: intervals.and_then(|intervals| pick(intervals[group])),
            });
            MarkerResults {
                area: WithInterval {
                    estimate: area,
                    interval: drawn.and_then(|drawn| pick(drawn.area)).map(within_one),
                },
                youden: WithInterval {
                    estimate: studied.marker.cutoff_at(youden),
                    interval: drawn.and_then(|drawn| drawn.youden),
                },
                cutoff,
                sensitivity,
                specificity,
            }
        };
        let mut direct =
            results(|both| both.direct, &studied.curves.direct, cutoffs.direct, summaries.direct);
        if !study.has_design() {
            // These need no draws.
            let delong = self.analysis.fitted.cache.entry::<StudiedMarker, _>((), ());
            let error = delong.or_make(|| studied.marker.delong_error(study, &studied.curves.direct));
            let reach = normal_quantile(0.975) * *error;
            direct.area.interval =
                Some(within_one([direct.area.estimate - reach, direct.area.estimate + reach]));
            for (group, share) in [&mut direct.sensitivity, &mut direct.specificity].into_iter().enumerate() {
                share.interval = share
                    .interval
                    .or((!is_youden(cutoffs.direct)).then(|| wilson(share.estimate, study.subjects(group))));
            }
        }
        Both {
            pooled: results(|both| both.pooled, &studied.curves.pooled, cutoffs.pooled, summaries.pooled),
            direct,
        }
    }
}

fn within_one(ends: [f64; 2]) -> [f64; 2] {
    ends.map(|end| end.clamp(0.0, 1.0))
}

/// The two groups' pooled densities of the response, at one bandwidth.
pub struct ResponseDensities {
    pub ys: Vec<f64>,
    /// The cases', then the controls'.
    pub heights: [Vec<f64>; 2],
    /// Where their ratio, the response's own tilt, is 1.
    pub crossings: Vec<f64>,
    pub approximate: bool,
}

pub fn response_densities(analysis: &Analysis) -> Rc<ResponseDensities> {
    let response = analysis.response();
    let input = (
        frame(analysis, response).xs.clone(),
        analysis.shared_bandwidths()[response],
        analysis.settings.accuracy(),
    );
    analysis.fitted.cached(response, input, |fitted, response, (ys, width, accuracy)| {
        /// Below this share of the peak, densities cross by chance.
        const FAINT: f64 = 0.05;
        let (model, study) = (&fitted.model, fitted.study());
        let found = [0, 1].map(|group| densities(model, group, &[response], &[*width], &[ys], *accuracy));
        let (approximate, heights) = (found.iter().any(|own| own.approximate), found.map(|own| own.pooled));
        // Smoothing would move the place a little, so a model of the response alone gives it itself.
        let is_alone = study.variables().len() == 1 && !study.is_matched();
        let excess = |at: usize| {
            if is_alone { model.tilt.log_ratio(0, &[ys[at]]) } else { heights[0][at] - heights[1][at] }
        };
        let peak = extent(heights.iter().flatten().copied())[1];
        let crosses = |&at: &usize| excess(at - 1) * excess(at) < 0.0 && heights[0][at] > FAINT * peak;
        let crossing =
            |at: usize| ys[at] - (ys[at] - ys[at - 1]) * excess(at) / (excess(at) - excess(at - 1));
        ResponseDensities {
            crossings: (1..ys.len()).filter(crosses).map(crossing).collect(),
            ys: ys.clone(),
            heights,
            approximate,
        }
    })
}
