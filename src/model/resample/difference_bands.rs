//! What the draws of the differences say: intervals, bands, and whether the two estimators agree.
//!
//! Every result is None with fewer than [`FEWEST_DRAWS`] draws that have a fit.

use super::bands::{
    Bands, FEWEST_DRAWS, band_support, p_value, pooled_band_support, standard_errors, widened_interval,
};
use super::difference_draws::{CurveDraw, OverallDraw};
use super::few_rows::FewRows;
use crate::model::estimate::balance::{effective_rows_at, overlap};
use crate::model::estimate::difference::{AdjustedDifferences, BalancedSmoothing, Both, Curves};
use crate::model::estimate::model::Model;
use crate::model::estimate::regression::rows_near;
use crate::model::study::Study;
use crate::numeric::gauss::{Accuracy, Cloud};
use crate::numeric::summary::{add_scaled, deviation, has_distinct};

/// Two differences that differ by less than this share of the direct one's standard error differ only by rounding.
const ROUNDING: f64 = 1e-3;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct DifferenceInterval {
    pub estimate: f64,
    /// The standard deviation of the draws.
    pub standard_error: f64,
    /// 95%.
    pub interval: [f64; 2],
    /// How many draws had a fit.
    pub draws: usize,
}

pub fn overall_intervals(
    study: &Study,
    differences: &AdjustedDifferences,
    draws: &[OverallDraw],
) -> Both<Option<DifferenceInterval>> {
    let few_rows = FewRows::new(overlap(study, differences).iter().map(|group| group.effective_rows));
    differences.overall().zip(fitted(draws.iter().map(|draw| &draw.0))).map(|(estimate, drawn)| {
        let values = Vec::from_iter(drawn?.into_iter().copied());
        let (standard_error, draws) = (deviation(&values), values.len());
        let interval = widened_interval(estimate, values, few_rows.within(study.design_degrees()));
        Some(DifferenceInterval { estimate, standard_error, interval, draws })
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
    /// The covariate that the curves run along, at each target.
    pub places: Vec<f64>,
    /// Its kernel mean there, over both balanced groups.
    pub centres: Vec<f64>,
}

impl Support {
    /// For curves with these `bandwidths` at the points `at`, which has a column for each covariate.
    pub fn new(model: &Model, differences: &AdjustedDifferences, at: &[&[f64]], bandwidths: &[f64]) -> Self {
        let near: Vec<Vec<f64>> = model.study.groups().map(|group| rows_near(model, group, at)).collect();
        let mut all = vec![0.0; near[0].len()];
        near.iter().for_each(|own| add_scaled(&mut all, 1.0, own));
        let has_band = Both {
            pooled: near.iter().map(|own| pooled_band_support(&all, own)).collect(),
            direct: near.iter().map(|own| band_support(own)).collect(),
        };

        let targets = Cloud::new(at);
        let smoothing = BalancedSmoothing::new(&targets, bandwidths, Accuracy::Fastest);
        let along = at.iter().position(|column| has_distinct(column, 2)).unwrap_or(0);
        let mut masses = vec![0.0; model.study.len()];
        differences.direct.masses.iter().for_each(|group| add_scaled(&mut masses, 0.5, group));
        let values = model.study.covariates_at(0..model.study.len())[along];
        Self {
            places: at[along].to_vec(),
            centres: smoothing.kernel_means_of(values, model, [&masses].into_iter()).0.remove(0),
            has_band,
            effective_rows: differences
                .as_ref()
                .map(|difference| effective_rows_at(model, &difference.masses, smoothing)),
            own_rows: overlap(&model.study, differences).iter().map(|group| group.effective_rows).collect(),
            design_degrees: model.study.design_degrees(),
        }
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

/// The bands of the difference. They stop where either group's do.
pub fn difference_bands(
    estimate: &Both<Curves>,
    draws: &[CurveDraw],
    support: &Support,
) -> Both<Option<Bands>> {
    let (differences, drawn) = (estimate.as_ref().map(Curves::difference), drawn(draws, Curves::difference));
    let errors = drawn.as_ref().map(|drawn| standard_errors(drawn.as_deref().unwrap_or_default()));
    let [cases, reference] = [0, 1].map(|group| &support.effective_rows.pooled[group]);
    let rows = Vec::from_iter(cases.iter().zip(reference).map(|(cases, reference)| cases.min(*reference)));
    let Both { pooled, direct } = bands(differences.clone(), drawn, support.points(&[0, 1]));
    // A pooled difference is about β_y times the variance of the response near its target.
    let pooled = pooled.map(|bands| bands.of_a_variance(&differences.pooled, &errors.pooled, &rows));
    Both { pooled, direct }.zip(differences).zip(errors).map(|((bands, difference), errors)| {
        Some(bands?.of_a_trend(&difference, &errors, &support.places, &support.centres))
    })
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

/// The p-value for the pooled and direct differences being the same curve, as they are if the tilt holds.
///
/// The statistic is the largest |pooled − direct| in its own standard errors, wherever the direct one has
/// bands. It is compared with the same for the draws, centred on the estimate. None also when there is no such place.
pub fn agreement(estimate: &Both<Curves>, draws: &[CurveDraw], support: &Support) -> Option<f64> {
    let complete = draws.iter().filter_map(|CurveDraw(draw)| {
        Some(Both { pooled: draw.pooled.as_ref()?, direct: draw.direct.as_ref()? })
    });
    let draws: Vec<Both<&Curves>> = complete.collect();
    if draws.len() < FEWEST_DRAWS {
        return None;
    }
    let (mut observed, mut largest, mut has_band) = (0.0_f64, vec![0.0_f64; draws.len()], false);
    let disagreement = |curves: Both<&Curves>| -> Vec<f64> {
        let Both { pooled, direct } = curves.map(Curves::difference);
        pooled.iter().zip(direct).map(|(pooled, direct)| pooled - direct).collect()
    };
    let centre = disagreement(estimate.as_ref());
    let drawn: Vec<Vec<f64>> = draws.iter().copied().map(disagreement).collect();
    let errors = standard_errors(&drawn);
    let direct_errors = standard_errors(&Vec::from_iter(draws.iter().map(|draw| draw.direct.difference())));

    // What the two share cancels, so the error of their disagreement rests on the group with fewer rows there.
    let [own, of_reference] = [0, 1].map(|group| support.points(&[group]).direct);
    for (target, both) in own.into_iter().zip(of_reference).enumerate() {
        let (Some(own), Some(of_reference)) = both else { continue };
        has_band = true;
        if errors[target] <= ROUNDING * direct_errors[target] {
            continue;
        }
        let distance = centre[target].abs() / errors[target];
        observed = observed.max(own.normal_distance(distance).min(of_reference.normal_distance(distance)));
        for (largest, draw) in largest.iter_mut().zip(&drawn) {
            *largest = largest.max((draw[target] - centre[target]).abs() / errors[target]);
        }
    }
    has_band.then(|| p_value(observed, &largest))
}
