//! Firth's penalty where the plain fit does not exist, or a far row misleads it.

use std::sync::Arc;

use rand::RngExt;

use super::{assert_near, random_study, table};
use crate::model::estimate::model::Model;
use crate::model::fit::fitter::Specification;
use crate::model::fit::inference::{TestKind, betas, equality_by_likelihood, joint_test};
use crate::model::fit::tilt::Tilt;
use crate::model::resample::draws::{Refitter, redraw};
use crate::model::study::{Groups, Measurement, Study, Variable};
use crate::model::terms::basis::Basis;
use crate::numeric::probability::random;
use crate::numeric::summary::{extent, grid};

fn penalised(study: &Study) -> Specification {
    Specification { firth: true, ..Specification::new(study, Basis::Linear.terms(study)) }
}

#[test]
fn in_a_table_the_penalty_adds_a_half_to_every_cell() {
    let cells: [&[f64]; 3] = [&[4.0, 0.0, 2.0], &[0.0, 7.0, 1.0], &[3.0, 5.0, 0.0]];
    let study = table(&cells);
    let tilt = Tilt::new(&study, &penalised(&study)).unwrap();
    let log_odds = |group: usize, level: usize| ((cells[group][level] + 0.5) / (cells[2][level] + 0.5)).ln();
    for group in study.cases() {
        let expected = [1, 2].map(|level| log_odds(group, level) - log_odds(group, 0));
        assert_near(&Vec::from_iter(tilt.betas[group].iter().map(|beta| beta.value)), &expected, 1e-9);
    }
    assert_eq!((tilt.aic(), tilt.bic()), (None, None));
}

#[test]
fn separated_groups_have_a_fit_with_intervals_and_draws() {
    for seed in 0..60 {
        let sizes = [4 + seed as usize, 12, 30];
        let mut study = random_study(seed, &sizes[..2 + seed as usize % 2]);
        for row in study.rows(0) {
            study.covariates[0].values[row] += 8.0;
        }
        let specification = penalised(&study);
        assert!(Tilt::new(&study, &Specification { firth: false, ..specification.clone() }).is_err());
        let model = Model::new(Arc::new(study), &specification).unwrap();
        let (study, tilt) = (&model.study, &model.tilt);

        for beta in betas(study, tilt).concat() {
            let [low, high] = beta.interval;
            assert_eq!(beta.kind, TestKind::LikelihoodRatio, "seed {seed}");
            assert!(low < beta.estimate.value && beta.estimate.value < high, "seed {seed}: {beta:?}");
            assert_eq!(beta.p_value < 0.05, low > 0.0 || high < 0.0, "seed {seed}: {beta:?}");
        }
        let statistics = [equality_by_likelihood(tilt), joint_test(study, tilt, &|_| true)];
        assert_near(&[statistics[0].unwrap().statistic], &[statistics[1].unwrap().statistic], 1e-9);

        let refitter = Refitter::new(&model);
        for draw in 0..20 {
            let masses =
                refitter.masses(study, &redraw(study, &mut random(seed, &[draw])), &mut None).unwrap();
            masses.iter().for_each(|mass| assert_near(&[mass.iter().sum()], &[1.0], 1e-9));
        }
    }
}

fn with_noise(mut study: Study, columns: usize) -> Study {
    let mut random = random(1, &[]);
    for column in 0..columns {
        let values = (0..study.len()).map(|_| random.random()).collect();
        study.adjustments.push(Variable::Measurement(Measurement { name: format!("z{column}"), values }));
    }
    study
}

#[test]
fn a_study_too_large_to_profile_says_that_its_intervals_are_walds() {
    let study = with_noise(random_study(1, &[2000, 8000]), 30);
    let tilt = Tilt::new(&study, &penalised(&study)).unwrap();
    assert!(betas(&study, &tilt)[0].iter().all(|beta| beta.kind == TestKind::Wald));
}

/// ℓ* of one covariate, from its definition.
fn by_definition(study: &Study, [alpha, beta]: [f64; 2]) -> f64 {
    let (mut likelihood, mut moments) = (0.0, [0.0; 3]);
    for (row, &x) in study.column(0).iter().enumerate() {
        let odds = (alpha + beta * x).exp();
        likelihood += (if study.group_of(row) == 0 { odds } else { 1.0 } / (1.0 + odds)).ln();
        let variance = odds / (1.0 + odds).powi(2);
        (0..3).for_each(|power| moments[power] += variance * x.powi(power as i32));
    }
    likelihood + 0.5 * (moments[0] * moments[2] - moments[1].powi(2)).ln()
}

#[test]
fn with_a_far_row_no_point_of_a_grid_is_higher_than_the_fit() {
    for seed in 0..6 {
        let mut random = random(seed, &[]);
        let mut values =
            Vec::from_iter((0..120).map(|row| random.random::<f64>() * 4.0 + f64::from(row < 50)));
        values[0] = 40.0 * (seed + 1) as f64;
        let study = Study::of_measurements(
            vec![Measurement { name: "x".into(), values }],
            Groups::of_sizes([50, 70]),
        );
        let beta = Tilt::new(&study, &penalised(&study)).unwrap().betas[0][0].value;
        let alphas = grid([-6.0, 1.0], 141);
        let profile = |beta| extent(alphas.iter().map(|&alpha| by_definition(&study, [alpha, beta])))[1];
        let highest = extent(grid([0.0, 1.4], 141).into_iter().map(profile))[1];
        // The grid of intercepts can miss the peak by this much.
        assert!(profile(beta) > highest - 0.01, "seed {seed}: β = {beta}");
    }
}
