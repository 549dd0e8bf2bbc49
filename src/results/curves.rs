//! Regressions at the data's rows and along the chosen axis, kept between slider moves.

use std::rc::Rc;
use std::sync::Arc;

use rand::RngExt;
use serde::{Deserialize, Serialize};

use crate::analysis::Analysis;
use crate::analysis::fitted::Fitted;
use crate::cache::Entry;
use crate::model::estimate::errors::Errors;
use crate::model::estimate::regression::{Estimator, Predictions, Regression, rows_near};
use crate::model::study::Study;
use crate::numeric::gauss::Accuracy;
use crate::numeric::probability::random;
use crate::numeric::spline::GamForm;
use crate::numeric::summary::{grid, slices};

const CURVE_POINTS: usize = 81;
/// With more covariates than this no grid serves, and kernel sums at every row are quadratic.
const GRID_COVARIATES: usize = 3;
const ALWAYS_WHOLE: usize = 10_000;
/// About this many rows of each group stand in for a larger one.
const SUBSET_ROWS: usize = 1_500;

/// Where curves are drawn: along one covariate, with the others held.
#[derive(Clone, Serialize, Deserialize)]
pub struct CurveLine {
    pub along: usize,
    pub range: [f64; 2],
    /// Every covariate's value. That of `along` is not used.
    held: Vec<f64>,
}

impl CurveLine {
    /// The line that the settings ask for: along one covariate, with the others held.
    pub fn of(analysis: &Analysis) -> Self {
        let along = analysis.along();
        let held = |variable| if variable == along { 0.0 } else { analysis.held(variable) };
        Self {
            along,
            range: analysis.fitted.extent(along).range,
            held: analysis.study().covariate_numbers().map(held).collect(),
        }
    }

    /// The evenly spaced places at which curves are computed.
    pub fn xs(&self) -> Vec<f64> {
        grid(self.range, CURVE_POINTS)
    }

    /// Every covariate's value where the axis is at `x`.
    pub fn point_at(&self, x: f64) -> Vec<f64> {
        let mut point = self.held.clone();
        point[self.along] = x;
        point
    }

    /// The points of the curve, as a column for each covariate.
    pub fn columns(&self) -> Vec<Vec<f64>> {
        let mut columns: Vec<Vec<f64>> = self.held.iter().map(|&value| vec![value; CURVE_POINTS]).collect();
        columns[self.along] = self.xs();
        columns
    }

    /// For each group, about how many of its rows are near each point of the curve.
    pub fn support(&self, fitted: &Fitted) -> Rc<Vec<Vec<f64>>> {
        fitted.cached((), self.clone(), |fitted, (), line| {
            let columns = line.columns();
            fitted.study().groups().map(|group| rows_near(&fitted.model, group, &slices(&columns))).collect()
        })
    }
}

/// Whose points the rows are counted near. Each keeps its own counts.
#[derive(Clone, Copy, Serialize)]
pub(super) enum SupportOf {
    Surface,
    Predictions,
}

/// About how many of a group's rows are near each of the points `at`. No slider changes that.
pub(super) fn support(fitted: &Fitted, of: SupportOf, group: usize, at: Vec<Vec<f64>>) -> Rc<Vec<f64>> {
    fitted.cached((of, group), at, |fitted, (_, group), at| rows_near(&fitted.model, group, &slices(at)))
}

/// Whether an estimate with this many rows near it is an extrapolation.
pub fn is_far(rows_near: f64) -> bool {
    rows_near < 0.5
}

/// An estimator with all that decides its values, and no bandwidth that does not reach it.
#[derive(Clone, Serialize)]
pub struct Smoothing {
    pub estimator: Estimator,
    widths: Vec<f64>,
    accuracy: Accuracy,
}

impl Smoothing {
    /// An estimator with the group's bandwidths in force.
    pub fn of(analysis: &Analysis, group: usize, estimator: Estimator) -> Self {
        Self::with_widths(analysis, analysis.bandwidths(group), estimator)
    }

    /// Bandwidths that the estimator does not use are set to 1, so that moving them keeps its cached results.
    pub(super) fn with_widths(analysis: &Analysis, bandwidths: &[f64], estimator: Estimator) -> Self {
        let mut widths = bandwidths.to_vec();
        match estimator {
            Estimator::Published => {}
            _ if estimator.uses_bandwidths() => widths[analysis.response()] = 1.0,
            _ => widths.fill(1.0),
        }
        Self { estimator, widths, accuracy: analysis.settings.accuracy() }
    }

    pub(super) fn predict(&self, fitted: &Fitted, group: usize, at: &[Vec<f64>]) -> Predicted {
        let regression =
            Regression { model: &fitted.model, group, bandwidths: &self.widths, accuracy: self.accuracy };
        let mut predictions = regression.predict(&[self.estimator], &slices(at));
        Predicted { values: predictions.columns.remove(0), approximate: predictions.approximate }
    }
}

/// An estimator's values at some points.
pub struct Predicted {
    /// None for a GAM that the data cannot support.
    pub values: Option<Vec<f64>>,
    pub approximate: bool,
}

pub struct RowFit {
    pub values: Vec<f64>,
    pub errors: Errors,
    pub approximate: bool,
}

impl RowFit {
    fn new(rows: &Study, group: usize, Predicted { values, approximate }: Predicted) -> Option<Self> {
        values.map(|values| Self { errors: Errors::of_group(rows, group, &values), values, approximate })
    }
}

/// Several estimators at once, since most of a kernel sum's work serves any number of them.
fn predict_together(
    analysis: &Analysis,
    group: usize,
    estimators: &[Estimator],
    at: &[&[f64]],
) -> Vec<Predicted> {
    apart(regression(analysis, group).predict(estimators, at), estimators)
}

fn regression<'a>(analysis: &'a Analysis, group: usize) -> Regression<'a> {
    let (bandwidths, accuracy) = (analysis.bandwidths(group), analysis.settings.accuracy());
    Regression { model: analysis.model(), group, bandwidths, accuracy }
}

fn apart(predictions: Predictions, estimators: &[Estimator]) -> Vec<Predicted> {
    let predicted = |(values, estimator): (_, &Estimator)| Predicted {
        values,
        approximate: predictions.approximate && estimator.uses_bandwidths(),
    };
    predictions.columns.into_iter().zip(estimators).map(predicted).collect()
}

/// The rows at which the page evaluates its regressions, where all would be quadratic in many rows: a seeded
/// subset of each group. The estimators themselves always use every row.
pub fn evaluated_row_numbers(fitted: &Fitted, accuracy: Accuracy) -> Option<Rc<Vec<u32>>> {
    let study = fitted.study();
    if accuracy == Accuracy::Exact || study.covariates.len() <= GRID_COVARIATES || study.len() <= ALWAYS_WHOLE
    {
        return None;
    }
    Some(fitted.once((), |fitted, ()| {
        let (study, mut random) = (fitted.study(), random(0, &[]));
        let is_kept = |&row: &usize| random.random_range(0..study.size(study.group_of(row))) < SUBSET_ROWS;
        (0..study.len()).filter(is_kept).map(|row| row as u32).collect()
    }))
}

/// Those rows as a study, or else all rows.
pub fn evaluated_rows(fitted: &Fitted, accuracy: Accuracy) -> Arc<Study> {
    let Some(numbers) = evaluated_row_numbers(fitted, accuracy) else { return fitted.model.study.clone() };
    let subset = fitted.cached((), numbers, |fitted, (), numbers| {
        Arc::new(fitted.study().filtered(|row| numbers.binary_search(&(row as u32)).is_ok()))
    });
    Arc::clone(&subset)
}

/// Every estimator at every row of the group, for export. Never cached, so that no earlier view can change a
/// digit. Nothing without a covariate.
pub fn all_row_fits(analysis: &Analysis, group: usize) -> Vec<(Estimator, Option<RowFit>)> {
    if !analysis.has_curves() {
        return Vec::new();
    }
    let study = analysis.study();
    let predicted =
        predict_together(analysis, group, &Estimator::ALL, &study.covariates_at(study.rows(group)));
    Estimator::ALL
        .into_iter()
        .zip(predicted.into_iter().map(|found| RowFit::new(study, group, found)))
        .collect()
}

/// Every estimator along the curves' line, for export, and so never cached either.
pub fn fresh_curves(analysis: &Analysis, group: usize) -> Vec<Predicted> {
    predict_together(analysis, group, &Estimator::ALL, &slices(&CurveLine::of(analysis).columns()))
}

fn row_fit_entry<'a>(
    analysis: &'a Analysis,
    group: usize,
    estimator: Estimator,
) -> Entry<'a, Option<Rc<RowFit>>> {
    analysis.fitted.cache.entry::<RowFit, _>((group, estimator), Smoothing::of(analysis, group, estimator))
}

/// Those of `estimators` whose values at the group's rows are not known under these settings.
pub fn unfitted_estimators(analysis: &Analysis, group: usize, estimators: &[Estimator]) -> Vec<Estimator> {
    let is_unknown = |&estimator: &Estimator| row_fit_entry(analysis, group, estimator).known().is_none();
    estimators.iter().copied().filter(is_unknown).collect()
}

/// At the evaluated rows.
pub fn row_fits(analysis: &Analysis, group: usize, estimators: &[Estimator]) -> Vec<Option<Rc<RowFit>>> {
    let missing = unfitted_estimators(analysis, group, estimators);
    let rows = evaluated_rows(&analysis.fitted, analysis.settings.accuracy());
    let predictions = if rows.len() == analysis.study().len() {
        regression(analysis, group).fitted(&missing)
    } else {
        regression(analysis, group).predict(&missing, &rows.covariates_at(rows.rows(group)))
    };
    for (found, &estimator) in apart(predictions, &missing).into_iter().zip(&missing) {
        row_fit_entry(analysis, group, estimator).or_make(|| RowFit::new(&rows, group, found).map(Rc::new));
    }
    let known = |&estimator| Option::clone(&*row_fit_entry(analysis, group, estimator).known()?);
    estimators.iter().map(known).collect()
}

/// One estimator's fitted values and errors at a group's rows, if it can be fitted.
pub fn row_fit(analysis: &Analysis, group: usize, estimator: Estimator) -> Option<Rc<RowFit>> {
    row_fits(analysis, group, &[estimator]).remove(0)
}

pub fn curves(analysis: &Analysis, group: usize, estimators: &[Estimator]) -> Vec<Rc<Predicted>> {
    let line = CurveLine::of(analysis);
    let entry = |estimator| {
        let input = (Smoothing::of(analysis, group, estimator), &line);
        analysis.fitted.cache.entry::<CurveLine, _>((group, estimator), input)
    };
    let missing = Vec::from_iter(estimators.iter().copied().filter(|&each| entry(each).known().is_none()));
    for (curve, &estimator) in
        predict_together(analysis, group, &missing, &slices(&line.columns())).into_iter().zip(&missing)
    {
        entry(estimator).or_make(|| curve);
    }
    estimators.iter().filter_map(|&estimator| entry(estimator).known()).collect()
}

/// The degrees of freedom of a group's additive GAM and of its tensor GAM.
pub fn gam_freedom(analysis: &Analysis, group: usize) -> [Option<f64>; 2] {
    [GamForm::Additive, GamForm::Tensor]
        .map(|form| Some(analysis.model().gam(group, form)?.degrees_of_freedom()))
}
