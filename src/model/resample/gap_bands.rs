//! What the draws of the gaps say: intervals, bands, and whether the two estimators agree.
//!
//! Every result is None with fewer than [`FEWEST_DRAWS`] draws that have a fit.

use super::bands::{
    Bands, FEWEST_DRAWS, band_support, p_value, pooled_band_support, standard_errors, widened_interval,
};
use super::few_rows::FewRows;
use super::gaps::{CurveDraw, OverallDraw};
use crate::model::estimate::balance::{effective_rows_at, overlap};
use crate::model::estimate::gap::{Both, Curves, GapSmoothing, Gaps};
use crate::model::estimate::model::Model;
use crate::model::estimate::regression::rows_near;
use crate::model::study::Study;
use crate::numeric::gauss::{Accuracy, Cloud};
use crate::numeric::summary::{add_scaled, deviation};

/// Two gaps that differ by less than this share of the direct one's standard error differ only by rounding.
const ROUNDING: f64 = 1e-3;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct GapInterval {
    pub estimate: f64,
    /// The standard deviation of the draws.
    pub error: f64,
    /// 95%.
    pub interval: [f64; 2],
    /// How many draws had a fit.
    pub draws: usize,
}

/// The interval of the overall gap of each group but the reference.
pub fn overall_intervals(
    study: &Study,
    gaps: &Gaps,
    draws: &[OverallDraw],
) -> Both<Option<Vec<GapInterval>>> {
    let overlap = overlap(study, gaps);
    let drawn = fitted(draws.iter().map(|draw| &draw.0));
    gaps.overall().zip(drawn).map(|(estimates, drawn)| {
        let drawn = drawn?;
        let of_group = |group: usize| {
            let values: Vec<f64> = drawn.iter().map(|gaps| gaps[group]).collect();
            let (estimate, error) = (estimates[group], deviation(&values));
            let few_rows =
                FewRows::new([group, study.reference()].map(|group| overlap[group].effective_rows));
            let interval = widened_interval(estimate, values, few_rows.within(study.design_degrees()));
            GapInterval { estimate, error, interval, draws: drawn.len() }
        };
        Some(study.cases().map(of_group).collect())
    })
}

/// Each estimator's draws that have a fit, if they are enough.
fn fitted<'a, T>(draws: impl Iterator<Item = &'a Both<Option<T>>>) -> Both<Option<Vec<&'a T>>> {
    let mut kept = Both { pooled: Vec::new(), direct: Vec::new() };
    for draw in draws {
        kept.pooled.extend(&draw.pooled);
        kept.direct.extend(&draw.direct);
    }
    kept.map(|kept| (kept.len() >= FEWEST_DRAWS).then_some(kept))
}

/// The rows behind the curves, indexed by group and then by target. No draw changes it.
pub struct Support {
    /// Whether the group has enough rows there for a band.
    pub has_band: Both<Vec<Vec<bool>>>,
    pub effective_rows: Both<Vec<Vec<f64>>>,
    /// Each group's own effective rows, over all the covariates.
    pub own_rows: Vec<f64>,
    /// [`Study::design_degrees`].
    pub design_degrees: Option<usize>,
}

impl Support {
    /// For curves with these `bandwidths` at the points `at`, which has a column for each covariate.
    pub fn new(model: &Model, gaps: &Gaps, at: &[&[f64]], bandwidths: &[f64]) -> Self {
        let near: Vec<Vec<f64>> = model.study.groups().map(|group| rows_near(model, group, at)).collect();
        let mut all = vec![0.0; near[0].len()];
        near.iter().for_each(|own| add_scaled(&mut all, 1.0, own));
        let has_band = Both {
            pooled: near.iter().map(|own| pooled_band_support(&all, own)).collect(),
            direct: near.iter().map(|own| band_support(own)).collect(),
        };

        let targets = Cloud::new(at);
        let smoothing = GapSmoothing::new(&targets, bandwidths, Accuracy::Fastest);
        Self {
            has_band,
            effective_rows: gaps.as_ref().map(|gap| effective_rows_at(model, &gap.masses, smoothing)),
            own_rows: overlap(&model.study, gaps).iter().map(|group| group.effective_rows).collect(),
            design_degrees: model.study.design_degrees(),
        }
    }

    fn reference(&self) -> usize {
        self.has_band.direct.len() - 1
    }

    /// The rows behind a curve that is made from those of these `groups`, at the targets where each has a band.
    fn points(&self, groups: &[usize]) -> Both<Vec<Option<FewRows>>> {
        self.has_band.as_ref().zip(self.effective_rows.as_ref()).map(|(has_band, rows)| {
            let at = |target: usize| {
                let all_have = groups.iter().all(|&group| has_band[group][target]);
                // However many rows a pooled curve borrows, its tilt is learned from those of its own group.
                let rows = groups.iter().map(|&group| rows[group][target].min(self.own_rows[group]));
                all_have.then(|| FewRows::new(rows).within(self.design_degrees))
            };
            (0..rows[0].len()).map(at).collect()
        })
    }
}

/// The bands of the gap between `group` and the reference. They stop where either group's do.
pub fn gap_bands(
    estimate: &Both<Curves>,
    draws: &[CurveDraw],
    support: &Support,
    group: usize,
) -> Both<Option<Bands>> {
    let reference = support.reference();
    let (gaps, drawn) =
        (estimate.as_ref().map(|curves| curves.gap(group)), drawn(draws, |curves| curves.gap(group)));
    let mut points = support.points(&[group, reference]);

    // A pooled gap is about β_y times the variance of the response near its target.
    let (errors, rows) =
        (standard_errors(drawn.pooled.as_deref().unwrap_or_default()), &support.effective_rows.pooled);
    for (target, (point, error)) in points.pooled.iter_mut().zip(errors).enumerate() {
        let rows = rows[group][target].min(rows[reference][target]);
        *point = point.map(|few_rows| few_rows.with_a_variance(gaps.pooled[target], error, rows));
    }
    bands(gaps, drawn, points)
}

pub fn curve_bands(
    estimate: &Both<Curves>,
    draws: &[CurveDraw],
    support: &Support,
    group: usize,
) -> Both<Option<Bands>> {
    let curve = |curves: &Curves| curves.0[group].clone();
    bands(estimate.as_ref().map(curve), drawn(draws, curve), support.points(&[group]))
}

/// One curve in each draw that has a fit, if those are enough.
type Drawn = Option<Vec<Vec<f64>>>;

fn drawn(draws: &[CurveDraw], curve: impl Fn(&Curves) -> Vec<f64>) -> Both<Drawn> {
    fitted(draws.iter().map(|draw| &draw.0)).map(|draws| Some(draws?.into_iter().map(&curve).collect()))
}

fn bands(
    estimate: Both<Vec<f64>>,
    drawn: Both<Drawn>,
    points: Both<Vec<Option<FewRows>>>,
) -> Both<Option<Bands>> {
    estimate
        .zip(drawn)
        .zip(points)
        .map(|((estimate, drawn), points)| Some(Bands::widened(&estimate, &drawn?, &points)))
}

/// The p-value for the pooled and direct gaps of these `groups` being the same curves, as they are if the tilt holds.
///
/// The statistic is the largest |pooled − direct| in standard errors of that difference, wherever the direct gap has
/// bands. It is compared with the same for the draws, centred on the estimate. None also when there is no such place.
pub fn agreement(
    estimate: &Both<Curves>,
    draws: &[CurveDraw],
    support: &Support,
    groups: impl IntoIterator<Item = usize>,
) -> Option<f64> {
    let complete = draws.iter().filter_map(|CurveDraw(draw)| {
        Some(Both { pooled: draw.pooled.as_ref()?, direct: draw.direct.as_ref()? })
    });
    let draws: Vec<Both<&Curves>> = complete.collect();
    if draws.len() < FEWEST_DRAWS {
        return None;
    }
    let (mut observed, mut largest, mut has_band) = (0.0_f64, vec![0.0_f64; draws.len()], false);
    for group in groups {
        let difference = |curves: Both<&Curves>| -> Vec<f64> {
            let Both { pooled, direct } = curves.map(|curves| curves.gap(group));
            pooled.iter().zip(direct).map(|(pooled, direct)| pooled - direct).collect()
        };
        let centre = difference(estimate.as_ref());
        let drawn: Vec<Vec<f64>> = draws.iter().copied().map(difference).collect();
        let errors = standard_errors(&drawn);
        let direct_errors = standard_errors(&Vec::from_iter(draws.iter().map(|draw| draw.direct.gap(group))));

        // What the two gaps share cancels, so the error of their difference rests on the group with fewer rows there.
        let [own, of_reference] = [group, support.reference()].map(|group| support.points(&[group]).direct);
        for (target, both) in own.into_iter().zip(of_reference).enumerate() {
            let (Some(own), Some(of_reference)) = both else { continue };
            has_band = true;
            if errors[target] <= ROUNDING * direct_errors[target] {
                continue;
            }
            let distance = centre[target].abs() / errors[target];
            observed =
                observed.max(own.normal_distance(distance).min(of_reference.normal_distance(distance)));
            for (largest, draw) in largest.iter_mut().zip(&drawn) {
                *largest = largest.max((draw[target] - centre[target]).abs() / errors[target]);
            }
        }
    }
    has_band.then(|| p_value(observed, &largest))
}
