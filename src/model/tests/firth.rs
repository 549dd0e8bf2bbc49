//! Firth's penalty where the plain fit does not exist.

use std::sync::Arc;

use rand::RngExt;

use super::{assert_near, random_study, table};
use crate::model::estimate::model::Model;
use crate::model::fit::fitter::Specification;
use crate::model::fit::inference::{TestKind, betas, equality_by_likelihood, joint_test};
use crate::model::fit::tilt::Tilt;
use crate::model::resample::draws::{Refitter, redraw};
use crate::model::study::{Measurement, Study, Variable};
use crate::model::terms::basis::Basis;
use crate::numeric::probability::random;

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
