//! Against the values that `scripts/expected/reference_gaps.py` writes.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use serde::Deserialize;

use super::studies::fit;
use crate::model::estimate::balance::{overlap, standardised_differences};
use crate::model::estimate::difference::{AdjustedDifferences, BalancedSmoothing, Both, Curves};
use crate::model::estimate::model::Model;
use crate::model::estimate::quantile_gap::RankedResponse;
use crate::model::fit::curvature::curvature;
use crate::model::resample::marginal_draws::StudiedMarker;
use crate::model::study::{Category, Groups, Measurement, Study, Variable};
use crate::model::terms::basis::Basis;
use crate::numeric::gauss::{Accuracy, Cloud};
use crate::numeric::summary::{deviation, dot, slices};

type Row = BTreeMap<String, String>;

#[derive(Deserialize)]
struct Case {
    files: Vec<String>,
    covariates: Vec<String>,
    response: String,
    group_column: Option<String>,
    levels: Vec<String>,
    measured: Vec<String>,
    categories: Vec<String>,
    basis: Basis,
}

#[derive(Deserialize)]
struct Expected {
    quantile_gaps: Both<Vec<f64>>,
    delong_error: f64,
    figures: Both<Vec<f64>>,
    case: Case,
    knots: Option<usize>,
    at: Vec<Vec<f64>>,
    bandwidths: Vec<f64>,
    overall: Both<f64>,
    curves: Both<Vec<f64>>,
    before: Vec<f64>,
    after: Both<Vec<f64>>,
    effective_rows: Vec<f64>,
    curvature: Option<f64>,
}

impl Case {
    /// Each group's complete rows.
    fn groups(&self) -> Vec<Vec<Row>> {
        let read = |file: &String| -> Vec<Row> {
            let mut reader =
                csv::Reader::from_path(Path::new(env!("CARGO_MANIFEST_DIR")).join(file)).unwrap();
            reader.deserialize().map(Result::unwrap).collect()
        };
        let mut groups: Vec<Vec<Row>> = self.files.iter().map(read).collect();
        if let Some(column) = &self.group_column {
            let at_level =
                |level: &String| groups[0].iter().filter(|row| row[column] == *level).cloned().collect();
            groups = self.levels.iter().map(at_level).collect();
        }
        for name in
            self.covariates.iter().chain([&self.response]).chain(&self.measured).chain(&self.categories)
        {
            groups.iter_mut().for_each(|rows| rows.retain(|row| !row[name].is_empty()));
        }
        groups
    }

    fn study(&self) -> Study {
        let groups = self.groups();
        let rows = groups.concat();
        let measurement = |name: &String| Measurement {
            name: name.clone(),
            values: rows.iter().map(|row| row[name].parse().unwrap()).collect(),
        };
        let category = |name: &String| {
            let levels = Vec::from_iter(BTreeSet::from_iter(rows.iter().map(|row| row[name].clone())));
            let codes = rows.iter().map(|row| levels.binary_search(&row[name]).unwrap() as u16).collect();
            Variable::Category(Category { name: name.clone(), levels, baseline: 0, codes })
        };
        let smoothed = self.covariates.iter().chain([&self.response]).map(measurement).collect();
        let mut study = Study::of_measurements(smoothed, Groups::of_sizes(groups.iter().map(Vec::len)));
        study.adjustments.extend(self.measured.iter().map(measurement).map(Variable::Measurement));
        study.adjustments.extend(self.categories.iter().map(category));
        study
    }
}

fn cases() -> impl Iterator<Item = (Model, AdjustedDifferences, Expected)> {
    let all: Vec<Expected> =
        serde_json::from_str(include_str!("../../../../tests/expected/gaps.json")).unwrap();
    all.into_iter().map(|expected| {
        let model = fit(expected.case.study(), &expected.case.basis);
        let differences = AdjustedDifferences::new(&model).unwrap();
        (model, differences, expected)
    })
}

#[track_caller]
fn assert_within(found: &[f64], expected: &[f64], room: f64) {
    let near = found.iter().zip(expected).all(|(found, expected)| (found - expected).abs() <= room);
    assert!(near && found.len() == expected.len(), "found {found:?}, expected {expected:?}");
}

#[test]
fn overall_differences_match() {
    for (_, differences, expected) in cases() {
        assert_eq!(differences.direct.fit.knots(), expected.knots);
        differences
            .overall()
            .zip(expected.overall)
            .map(|(found, expected)| assert_within(&[found], &[expected], 1e-6));
    }
}

#[test]
fn the_diabetes_files_have_their_known_differences_and_ample_overlap() {
    let (model, differences, _) = cases().next().unwrap();
    let Both { pooled, direct } = differences.overall();
    assert_within(&[direct, pooled], &[10.318477, 10.594261], 1e-6);
    assert!(overlap(&model.study, &differences).iter().all(|group| !group.is_too_little));
}

/// The kernel means under `masses`, term by term in double precision.
fn plain_curves(study: &Study, masses: &[Vec<f64>], Expected { at, bandwidths, .. }: &Expected) -> Curves {
    let mean = |mass: &[f64], target: usize| {
        let mut weights = mass.to_vec();
        for variable in study.covariate_numbers() {
            for (weight, x) in weights.iter_mut().zip(study.column(variable)) {
                *weight *= (-0.5 * ((x - at[variable][target]) / bandwidths[variable]).powi(2)).exp();
            }
        }
        dot(&weights, study.response_at(0..study.len())) / weights.iter().sum::<f64>()
    };
    Curves(masses.iter().map(|mass| (0..at[0].len()).map(|target| mean(mass, target)).collect()).collect())
}

#[test]
fn the_masses_give_the_difference_curves_in_double_precision() {
    for (model, differences, expected) in cases().filter(|(.., expected)| !expected.at.is_empty()) {
        differences.as_ref().zip(expected.curves.as_ref()).map(|(difference, curves)| {
            let found = plain_curves(&model.study, &difference.masses, &expected);
            assert_within(&found.difference(), curves, 1e-6);
        });
    }
}

/// Gauss sums are in single precision, so the unit of their error is the response's standard deviation.
#[test]
fn difference_curves_match() {
    for (model, differences, expected) in cases().filter(|(.., expected)| !expected.at.is_empty()) {
        let (study, targets) = (&model.study, &Cloud::new(&slices(&expected.at)));
        let smoothing = BalancedSmoothing::new(targets, &expected.bandwidths, Accuracy::Exact);
        let (found, room) =
            (differences.curves(&model, smoothing), 1e-6 * deviation(study.response_at(0..study.len())));
        assert!(!found.approximate);
        let pairs = found.curves.zip(expected.curves);
        pairs.map(|(found, expected)| assert_within(&found.difference(), &expected, room));
    }
}

#[test]
fn balance_and_overlap_match() {
    for (model, differences, expected) in cases() {
        let found = standardised_differences(&model.study, &differences);
        assert_within(&Vec::from_iter(found.iter().map(|row| row.before)), &expected.before, 1e-6);
        assert_within(
            &Vec::from_iter(found.iter().map(|row| row.after.pooled)),
            &expected.after.pooled,
            1e-6,
        );
        assert_within(
            &Vec::from_iter(found.iter().map(|row| row.after.direct)),
            &expected.after.direct,
            1e-6,
        );
        let rows =
            Vec::from_iter(overlap(&model.study, &differences).iter().map(|group| group.effective_rows));
        assert_within(&rows, &expected.effective_rows, 1e-6);
    }
}

#[test]
fn the_statistic_of_curvature_matches() {
    for (model, _, expected) in cases() {
        let found = curvature(&model.study, &model.tilt).map(|curvature| curvature.test.statistic);
        assert_within(found.as_slice(), expected.curvature.as_slice(), 1e-6);
    }
}

#[test]
fn the_differences_at_each_quantile_match() {
    for (model, differences, expected) in cases() {
        let found = differences.as_ref().map(|balanced| RankedResponse::of(&model).gaps(&balanced.masses));
        found.zip(expected.quantile_gaps).map(|(found, expected)| assert_within(&found, &expected, 1e-6));
    }
}

#[test]
fn the_marker_matches() {
    for (model, _, expected) in cases() {
        let StudiedMarker { marker, curves, .. } = StudiedMarker::of(&model).unwrap();
        assert_within(&[marker.delong_error(&model.study, &curves.direct)], &[expected.delong_error], 1e-9);
        curves.zip(expected.figures).map(|(curve, expected)| {
            let [sensitivity, specificity] = curve.at(curve.youden()).shares();
            assert_within(
                &[curve.area(), marker.cutoff_at(curve.youden()), sensitivity, specificity],
                &expected,
                1e-6,
            );
        });
    }
}
