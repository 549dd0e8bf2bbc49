//! 95% CIs for each group's quantiles and for the response as a marker.

use super::few_rows::FewRows;
use super::guarded::{GuardedDraws, reaching};
use super::marginal_draws::{MarginalDraw, MarkerDraw, StudiedMarker};
use crate::model::estimate::difference::Both;
use crate::model::estimate::marginal::{PROBABILITIES, Ranking};
use crate::model::estimate::model::Model;
use crate::model::study::Study;
use crate::numeric::probability::normal_quantile;
use crate::numeric::summary::{deviation, mean};

pub type Intervals = Both<Option<[f64; 2]>>;
type Draws<'a> = &'a [&'a Both<Option<MarginalDraw>>];

fn guarded(draws: Draws, number: impl Fn(&MarginalDraw) -> Option<f64>) -> GuardedDraws {
    GuardedDraws::new(draws.iter().map(|draw| draw.as_ref().map(|draw| number(draw.as_ref()?))))
}

/// (Σc)² / Σc² over a group's subjects.
fn effective_subjects(study: &Study, group: usize) -> f64 {
    let squares = study.rows(group).map(|row| study.weights.of(row).powi(2) / study.weights.copies(row));
    study.total_weight(group).powi(2) / squares.sum::<f64>()
}

/// By smoothed variable and then by group, at each of the [`PROBABILITIES`].
pub fn quantile_intervals(model: &Model, draws: Draws) -> Vec<Vec<[Intervals; 5]>> {
    let study = &model.study;
    let of_variable = |variable: usize| {
        let ranking = Ranking::new(study.column(variable));
        let of_group = |group: usize| {
            let cdfs = Both { pooled: &model.masses[group][..], direct: model.own_weights(group) }
                .map(|weights| ranking.cdf(weights));
            let subjects = effective_subjects(study, group);
            std::array::from_fn(|place| {
                let level = PROBABILITIES[place];
                // No draw reaches past the subjects, and too often all of them lie on one side of the quantile.
                if level.max(1.0 - level).powf(subjects) > 0.001 {
                    return Both::default();
                }
                let estimates = cdfs.as_ref().map(|cdf| ranking.quantile(cdf, level));
                let few_rows = FewRows::new([subjects]).within(study.design_degrees());
                guarded(draws, |draw| Some(draw.quantiles[variable][group][place]))
                    .intervals(estimates, few_rows)
            })
        };
        study.groups().map(of_group).collect()
    };
    study.smoothed().map(of_variable).collect()
}

/// How well the sensitivity or the specificity is known at one cut-off.
#[derive(Clone, Copy)]
struct SharePrecision {
    /// How many independent subjects would tell it as well.
    subjects: Both<Option<f64>>,
    distrust: f64,
}

/// What the draws say of the marker, at any cut-off.
pub struct MarkerIntervals {
    pub area: Intervals,
    /// The pooled cut-off follows every slight misfit of the tilt, so it has the direct one's interval.
    pub youden: Option<[f64; 2]>,
    /// How far the direct sensitivity and specificity are too high at Youden's cut-off, for its having been chosen.
    optimism: [f64; 2],
    /// At some places on the curves.
    precisions: Vec<(usize, [SharePrecision; 2])>,
}

impl MarkerIntervals {
    pub fn new(model: &Model, studied: &StudiedMarker, draws: Draws) -> Self {
        let study = &model.study;
        let drawn =
            |number: &dyn Fn(&MarkerDraw) -> f64| guarded(draws, |draw| draw.marker.as_ref().map(number));
        let subjects = [0, 1].map(|group| effective_subjects(study, group));
        let (few_rows, z) = (FewRows::new(subjects).within(study.design_degrees()), normal_quantile(0.975));
        let of_design = FewRows::AMPLE.within(study.design_degrees()).widening(z);

        let youden = drawn(&|draw| draw.youden).draws.direct.map(|draws| {
            let (marker, step) =
                (&studied.marker, model.rounding_steps()[study.covariates.len()].unwrap_or(0.0));
            // A rounded value is positive from half a step before it.
            let cutoff = marker.cutoff_at(studied.curves.direct.youden());
            let (centre, reach) = (cutoff - marker.direction * step / 2.0, z * of_design * deviation(&draws));
            reaching(cutoff, [centre - reach, centre + reach])
        });
        let precision = |index: usize, group: usize| {
            let GuardedDraws { draws, distrust } = drawn(&|draw| draw.shares[index][group].into());
            let mut found = draws.map(|draws| {
                let draws = draws?;
                let (share, error) = (mean(&draws), of_design * deviation(&draws));
                Some(if error > 0.0 { share * (1.0 - share) / error.powi(2) } else { subjects[group] })
            });
            if !study.has_design() {
                found.direct = Some(subjects[group]);
            }
            SharePrecision { subjects: found, distrust }
        };
        let at_place =
            |(index, &place): (usize, &usize)| (place, [0, 1].map(|group| precision(index, group)));
        Self {
            area: drawn(&|draw| draw.area)
                .intervals(studied.curves.as_ref().map(|curve| curve.area()), few_rows),
            youden,
            optimism: [0, 1].map(|group| {
                drawn(&|draw| draw.optimism[group]).draws.direct.map_or(0.0, |draws| mean(&draws))
            }),
            precisions: studied.places.iter().enumerate().map(at_place).collect(),
        }
    }

    /// Of the sensitivity and the specificity at a `place`, which the data chose if it `is_youden`'s.
    pub fn accuracy(&self, studied: &StudiedMarker, place: usize, is_youden: bool) -> [Intervals; 2] {
        let nearest =
            self.precisions.iter().min_by_key(|(known, _)| known.abs_diff(place)).expect("there are places");
        [0, 1].map(|group| {
            let SharePrecision { subjects, distrust } = nearest.1[group];
            let estimates = studied.curves.as_ref().map(|curve| curve.at(place).shares()[group]);
            let direct =
                (estimates.direct - if is_youden { self.optimism[group] } else { 0.0 }).clamp(0.0, 1.0);
            let centres = Both { pooled: estimates.pooled + distrust * (direct - estimates.pooled), direct };
            centres
                .zip(subjects)
                .zip(estimates)
                .map(|((centre, subjects), estimate)| Some(reaching(estimate, wilson(centre, subjects?))))
        })
    }
}

/// Wilson's 95% CI for a `share` of so many `subjects`.
pub fn wilson(share: f64, subjects: f64) -> [f64; 2] {
    let added = normal_quantile(0.975).powi(2);
    let reach = (added * (subjects * share * (1.0 - share) + added / 4.0)).sqrt();
    [-reach, reach]
        .map(|reach| ((subjects * share + added / 2.0 + reach) / (subjects + added)).clamp(0.0, 1.0))
}
