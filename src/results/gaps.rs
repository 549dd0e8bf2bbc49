//! The difference between each case group's curve and the reference's, with bootstrap bands.

use std::rc::Rc;

use serde::{Deserialize, Serialize};

use super::analysis::Analysis;
use super::curves::CurveLine;
use super::fitted::Fitted;
use super::jobs::{Combiner, Job, JobKind, JobResult, UnitRunner};
use super::probabilities::draw_of_rows;
use crate::input::remembered::fingerprint;
use crate::model::estimate::model::Model;
use crate::model::estimate::regression::{integral_curves, rows_near};
use crate::model::resample::bands::{Bands, FEWEST_DRAWS, SUPPORTING_ROWS, band_support};
use crate::model::resample::draws::{Refitter, redraw};
use crate::numeric::gauss::{Accuracy, Cloud};
use crate::numeric::summary::{deviation, extent, slices};

fn minus(first: &[f64], second: &[f64]) -> Vec<f64> {
    first.iter().zip(second).map(|(a, b)| a - b).collect()
}

/// Where curves are compared: along their line, and last at the summary's point.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
struct Comparison {
    line: CurveLine,
    centre: f64,
    bandwidths: Vec<f64>,
    accuracy: Accuracy,
}

impl Comparison {
    fn of(analysis: &Analysis) -> Self {
        let mut bandwidths = analysis.shared_bandwidths();
        bandwidths.truncate(analysis.response());
        let (line, centre) = (CurveLine::of(analysis), analysis.typical(analysis.along()));
        Self { line, centre, bandwidths, accuracy: analysis.settings.accuracy() }
    }

    fn columns(&self) -> Vec<Vec<f64>> {
        let mut columns = self.line.columns();
        columns
            .iter_mut()
            .zip(self.line.point_at(self.centre))
            .for_each(|(column, value)| column.push(value));
        columns
    }

    fn curves(&self, model: &Model, masses: &[Vec<f64>], at: &[&[f64]]) -> (Vec<Vec<f64>>, bool) {
        integral_curves(model, masses, &self.bandwidths, &Cloud::new(at), self.accuracy)
    }
}

/// Each group's integral estimator, all at one set of bandwidths.
pub struct SharedCurves {
    pub curves: Vec<Vec<f64>>,
    /// For each case group.
    pub differences: Vec<Vec<f64>>,
    pub approximate: bool,
}

fn shared_at(fitted: &Fitted, comparison: &Comparison, at: &[&[f64]]) -> SharedCurves {
    let (curves, approximate) = comparison.curves(&fitted.model, &fitted.model.masses, at);
    let differences =
        fitted.study().cases().map(|group| minus(&curves[group], &curves[curves.len() - 1])).collect();
    SharedCurves { curves, differences, approximate }
}

pub fn along_line(analysis: &Analysis) -> Rc<SharedCurves> {
    analysis.fitted.cached((), Comparison::of(analysis), |fitted, (), comparison| {
        shared_at(fitted, comparison, &slices(&comparison.line.columns()))
    })
}

/// At the median of the axis, with the rows of each group near there.
pub fn at_centre(analysis: &Analysis) -> (Rc<SharedCurves>, Rc<Vec<f64>>) {
    let comparison = Comparison::of(analysis);
    let near =
        analysis.fitted.cached((), comparison.line.point_at(comparison.centre), |fitted, (), point| {
            let at: Vec<&[f64]> = point.chunks(1).collect();
            fitted.study().groups().map(|group| rows_near(&fitted.model, group, &at)[0]).collect()
        });
    let means = analysis.fitted.cached((), comparison, |fitted, (), comparison| {
        shared_at(fitted, comparison, &Vec::from_iter(comparison.line.point_at(comparison.centre).chunks(1)))
    });
    (means, near)
}

/// Wide enough for the gap at default bandwidths and its likely bands, whatever the sliders say.
pub fn frame(analysis: &Analysis, group: usize) -> [f64; 2] {
    let bandwidths = analysis.model().amise(analysis.study().reference()).to_vec();
    *analysis.fitted.cached(
        group,
        Comparison { bandwidths, ..Comparison::of(analysis) },
        |fitted, group, comparison| {
            let (study, support) = (fitted.study(), comparison.line.support(fitted));
            let (reference, response) = (study.reference(), study.covariates.len());
            let gaps =
                shared_at(fitted, comparison, &slices(&comparison.line.columns())).differences.remove(group);
            let firm = (0..gaps.len())
                .filter(|&at| support[group][at].min(support[reference][at]) >= SUPPORTING_ROWS);
            let [low, high] = extent(firm.map(|at| gaps[at]).chain([0.0]));
            let scale = deviation(study.values(reference, response))
                .min(2.0 * fitted.extent(response).location.spread);
            let margin =
                scale * (9.0 / study.subjects(group).min(study.subjects(reference)).sqrt()).max(0.15);
            [low - margin, high + margin]
        },
    )
}

/// Along the line, and last at the summary's point.
pub struct Banded {
    pub curves: Vec<Bands>,
    pub differences: Vec<Bands>,
}

/// A unit is a draw.
#[derive(Clone, Serialize, Deserialize)]
pub struct BandsJob {
    comparison: Comparison,
    draws: usize,
    seed: u64,
}

impl BandsJob {
    pub(super) fn new(analysis: &Analysis) -> Self {
        Self {
            comparison: Comparison::of(analysis),
            draws: analysis.settings.draws,
            seed: analysis.settings.seed,
        }
    }
}

impl Job for BandsJob {
    /// Each group's curve.
    type Unit = Vec<Vec<f64>>;
    /// None while there are too few draws.
    type Output = Option<Banded>;

    fn kind(&self) -> JobKind {
        JobKind::Bands
    }

    fn units(&self) -> usize {
        self.draws
    }

    fn subject(&self, _: &Fitted) -> u64 {
        fingerprint(self.comparison.line.along)
    }

    fn runner(self, model: Option<Model>) -> Option<UnitRunner<Self::Unit>> {
        let (model, columns) = (model?, self.comparison.columns());
        let refitter = Refitter::new(&model);
        Some(Box::new(move |draw, _| {
            let masses =
                refitter.masses(&model, &redraw(&model.study, &mut draw_of_rows(self.seed, draw)))?;
            Some(self.comparison.curves(&model, &masses, &slices(&columns)).0)
        }))
    }

    fn combiner(self, fitted: &Fitted) -> Combiner<Self> {
        let (columns, reference) = (self.comparison.columns(), fitted.study().reference());
        let estimate = shared_at(fitted, &self.comparison, &slices(&columns));
        let support = |group| band_support(&rows_near(&fitted.model, group, &slices(&columns)));
        let supported: Vec<Vec<bool>> = fitted.study().groups().map(support).collect();
        Box::new(move |units| {
            let draws: Vec<_> = units.iter().flatten().collect();
            let curve = |g: usize| {
                Bands::new(
                    &estimate.curves[g],
                    &Vec::from_iter(draws.iter().map(|draw| draw[g].clone())),
                    &supported[g],
                )
            };
            let difference = |g: usize| {
                let both: Vec<bool> =
                    supported[g].iter().zip(&supported[reference]).map(|(a, b)| a & b).collect();
                let gaps: Vec<_> = draws.iter().map(|draw| minus(&draw[g], &draw[reference])).collect();
                Bands::new(&estimate.differences[g], &gaps, &both)
            };
            (draws.len() >= FEWEST_DRAWS).then(|| Banded {
                curves: (0..=reference).map(curve).collect(),
                differences: (0..reference).map(difference).collect(),
            })
        })
    }
}

pub fn bands(analysis: &Analysis) -> JobResult<Option<Banded>> {
    analysis.job_result(&BandsJob::new(analysis))
}
