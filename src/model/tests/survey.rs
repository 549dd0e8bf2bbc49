//! Strata and clusters: their errors, draws, folds and refusals.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::{assert_near, linear, random_study};
use crate::model::error::FitError;
use crate::model::estimate::model::Model;
use crate::model::fit::fitter::Specification;
use crate::model::fit::tilt::Tilt;
use crate::model::resample::draws::redraw;
use crate::model::resample::folds::{FOLDS, Fold, deal};
use crate::model::study::{Sampling, Study, Survey, Weights};
use crate::numeric::probability::{f_tail, random, t_quantile};
use crate::numeric::summary::{deviation, mean};

fn weight(row: usize) -> f64 {
    (1 + row % 7) as f64
}

/// Row i is in the stratum and cluster `labels(i)`, and `unseen` clusters have no rows.
fn surveyed(sizes: &[usize], labels: impl Fn(u32) -> [u32; 2], unseen: &[[u32; 2]]) -> Study {
    let mut study = random_study(1, sizes);
    let labels: Vec<[u32; 2]> = (0..study.len() as u32).map(labels).collect();
    study.sampling = Sampling::Survey(Survey::new(unseen.iter().copied(), &labels));
    study.weights = Weights::survey(&Vec::from_iter((0..study.len()).map(weight)));
    study
}

/// The variance of one value for each cluster, in strata of these `sizes`.
fn design_variance(mut values: &[f64], sizes: &[usize]) -> f64 {
    let of_stratum = |&size: &usize| size as f64 * deviation(values.split_off(..size).unwrap()).powi(2);
    sizes.iter().map(of_stratum).sum()
}

/// svyglm has neither α nor more than two groups, so each cluster's influence is found by moving its weight.
#[test]
fn the_errors_of_alpha_and_of_three_groups_are_those_of_linearisation() {
    let study = surveyed(&[60, 70, 80], |row| [row % 2, row % 12], &[[1, 99]]);
    let estimates = |study: &Study| {
        let tilt = Tilt::new(study, &linear(study)).unwrap();
        [tilt.alphas.unwrap(), tilt.betas.concat()].concat()
    };
    let clusters = study.survey().unwrap().clusters().to_vec();
    let moved = |cluster: usize, by: f64| {
        let weights =
            (0..study.len()).map(|row| weight(row) * (1.0 + by * f64::from(clusters[row] == cluster)));
        estimates(&Study { weights: Weights::survey(&Vec::from_iter(weights)), ..study.clone() })
    };
    let changes: Vec<_> = (0..13).map(|cluster| [moved(cluster, 1e-4), moved(cluster, -1e-4)]).collect();
    for (j, estimate) in estimates(&study).into_iter().enumerate() {
        let influences =
            Vec::from_iter(changes.iter().map(|[up, down]| (up[j].value - down[j].value) / 2e-4));
        assert_near(&[estimate.standard_error], &[design_variance(&influences, &[6, 7]).sqrt()], 1e-6);
    }
}

#[test]
fn drawn_totals_have_the_designs_mean_and_variance() {
    let study = surveyed(&[20, 30], |row| [u32::from(row > 12), row % 2 + row / 40 * 2], &[[1, 99]]);
    let mut totals = vec![0.0; 7];
    for (row, &cluster) in study.survey().unwrap().clusters().iter().enumerate().take(20) {
        totals[cluster] += study.weights.of(row);
    }
    let drawn: Vec<f64> = (0..20_000).map(|draw| redraw(&study, &mut random(1, &[draw])).totals[0]).collect();
    assert_near(&[mean(&drawn)], &[study.total_weight(0)], 0.01);
    assert_near(&[deviation(&drawn)], &[design_variance(&totals, &[2, 5]).sqrt()], 0.02);
}

#[test]
fn folds_hold_whole_clusters_and_need_no_degrees_of_freedom() {
    let study = surveyed(&[100, 150], |row| [row % 5, row % 10], &[]);
    let dealt: BTreeSet<_> =
        study.survey().unwrap().clusters().iter().copied().zip(deal(&study, 1)).collect();
    assert_eq!(dealt.len(), 10);
    assert_eq!(BTreeSet::from_iter(dealt.iter().map(|pair| pair.1)).len(), FOLDS);

    let specification = linear(&study);
    let model = Model::new(Arc::new(study), &specification).unwrap();
    assert_eq!((model.tilt.degrees_of_freedom, model.tilt.aic()), (Some(1), None));
    assert!((0..FOLDS).all(|fold| Fold::new(&model, 1, fold).is_some()));
}

#[test]
fn a_design_that_gives_no_errors_is_named() {
    let refusal = |study: &Study| Tilt::new(study, &linear(study)).err();
    let labels = |row: u32| if row < 5 { [70, 1] } else { [3, row % 9] };
    let lone = surveyed(&[50, 50], labels, &[]);
    assert_eq!(refusal(&lone), Some(FitError::LoneClusters { strata: vec![70] }));
    assert_eq!(refusal(&lone.filtered(|row| row >= 5)), None);
    assert_eq!(refusal(&surveyed(&[50, 50], labels, &[[70, 2]])), None);

    let few = surveyed(&[50, 50], |row| [0, row % 5], &[[0, 8]]);
    assert_eq!(refusal(&few), Some(FitError::FewDegrees { degrees: 4, slopes: 4 }));
    let penalised = Specification { firth: true, ..linear(&few) };
    assert_eq!(Tilt::new(&few, &penalised).err(), Some(FitError::FirthWithDesign));
}

#[test]
fn students_t_has_its_closed_forms() {
    let z: f64 = 1.959_963_984_540_054;
    assert_near(&[t_quantile(1)], &[(0.475 * std::f64::consts::PI).tan()], 1e-10);
    assert_near(&[t_quantile(2)], &[0.95 * f64::sqrt(2.0 / (1.0 - 0.95 * 0.95))], 1e-10);
    assert_near(&[t_quantile(1_000_000)], &[z + (z.powi(3) + z) / 4e6], 1e-8);
    for below in [3, 1_000_000] {
        let expected = (-0.5 * below as f64 * (6.0 / below as f64).ln_1p()).exp();
        assert_near(&[f_tail(3.0, 2, below)], &[expected], 1e-7);
    }
}
