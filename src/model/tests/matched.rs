//! Matched sets: their probabilities, draws, folds and refusals.

use std::collections::BTreeSet;
use std::sync::Arc;

use rand::RngExt;

use super::{assert_near, category, linear, random_study};
use crate::model::error::FitError;
use crate::model::estimate::model::Model;
use crate::model::fit::fitter::{Fitter, Purpose, Specification};
use crate::model::fit::tilt::Tilt;
use crate::model::resample::draws::{Refitter, redraw};
use crate::model::resample::folds::{FOLDS, Fold, deal};
use crate::model::study::{GroupWeights, Groups, Measurement, Sampling, Sets, Study, Variable, Weights};
use crate::model::terms::term::Term;
use crate::numeric::probability::random;
use crate::numeric::summary::{dot, mean};

/// Each group's rows are dealt in turn to this many `sets`.
fn matched(seed: u64, sizes: &[usize], sets: usize) -> Study {
    let mut study = random_study(seed, sizes);
    let labels = sizes.iter().flat_map(|&size| (0..size).map(|row| (row % sets) as u32));
    study.sampling = Sampling::Matched(Sets::new(labels.collect()));
    study
}

fn set_of(study: &Study, row: usize) -> u32 {
    let Sampling::Matched(sets) = &study.sampling else { panic!("not matched") };
    sets.label(row)
}

/// Pairs in which neither, only the control, only the case, and both are exposed.
fn pairs(counts: [usize; 4]) -> Study {
    let kinds: Vec<u16> = (0..4).flat_map(|kind| vec![kind; counts[usize::from(kind)]]).collect();
    let codes = kinds.iter().map(|kind| kind / 2).chain(kinds.iter().map(|kind| kind % 2));
    let mut study = Study::of_measurements(Vec::new(), Groups::of_sizes([kinds.len(); 2]));
    study.adjustments = vec![category(2, codes.collect())];
    study.sampling = Sampling::Matched(Sets::new(Vec::from_iter(0..kinds.len() as u32).repeat(2)));
    study
}

fn refusal(study: &Study) -> Option<FitError> {
    Model::new(Arc::new(study.clone()), &linear(study)).err()
}

#[test]
fn pairs_give_mcnemars_odds_ratio() {
    for seed in 0..30 {
        let mut random = random(seed, &[]);
        let counts = [0; 4].map(|_| random.random_range(1..60));
        let study = pairs(counts);
        let tilt = Tilt::new(&study, &linear(&study)).unwrap();
        let (beta, [_, control, case, _]) = (tilt.betas[0][0], counts.map(|count| count as f64));
        assert_near(
            &[beta.value.exp(), beta.standard_error.powi(2)],
            &[case / control, 1.0 / case + 1.0 / control],
            1e-9,
        );
        assert!(tilt.alphas.is_none());
    }
}

#[test]
fn probabilities_are_those_of_a_list_of_every_choice() {
    let study = matched(1, &[23, 40], 7);
    let (tilt, masses) = Tilt::with_masses(&study, &linear(&study)).unwrap();
    let mut expected = vec![0.0; study.len()];
    for rows in study.usable_sets() {
        let choices =
            (0..1_u32 << rows.len()).filter(|bits| bits.count_ones() as usize == study.cases_among(rows));
        let mut total = 0.0;
        for bits in choices {
            let chosen = (0..rows.len()).filter(|place| bits >> place & 1 == 1).map(|place| rows[place]);
            let odds = chosen.clone().map(|row| tilt.log_ratio(0, &study.point(row))).sum::<f64>().exp();
            chosen.for_each(|row| expected[row] += odds);
            total += odds;
        }
        rows.iter().for_each(|&row| expected[row] /= total);
    }
    assert_near(&masses[0], &Vec::from_iter(expected.iter().map(|probability| probability / 23.0)), 1e-10);
    assert_near(
        &masses[1],
        &Vec::from_iter(expected.iter().map(|probability| (1.0 - probability) / 40.0)),
        1e-10,
    );
}

#[test]
fn large_sets_reproduce_each_groups_means() {
    let study = matched(1, &[1500, 1500], 2);
    let masses = Tilt::with_masses(&study, &linear(&study)).unwrap().1;
    for group in study.groups() {
        assert_near(&[dot(&masses[group], study.column(1))], &[mean(study.values(group, 1))], 1e-9);
    }
}

#[test]
fn terms_that_were_matched_on_have_no_beta() {
    let mut study = matched(1, &[30, 70], 20);
    study.covariates[0].values = (0..100).map(|row| f64::from(set_of(&study, row)) / 7.0).collect();
    let terms = vec![Term::Linear(0), Term::Linear(1), Term::Spline(0)];
    let tilt = Tilt::new(&study, &Specification::new(&study, terms)).unwrap();
    assert_eq!(
        (tilt.terms(), tilt.matched_on),
        (vec![Term::Linear(1)], vec![Term::Linear(0), Term::Spline(0)])
    );

    // With no column left, a row's probability is its set's share of cases.
    let only = Specification::new(&study, vec![Term::Linear(0)]);
    let (fitter, weights) = (Fitter::new(&study, &only).unwrap(), study.group_weights());
    let shares =
        Vec::from_iter((0..100).map(|row| if set_of(&study, row) < 10 { 2.0 / 6.0 } else { 1.0 / 4.0 }));
    for purpose in [Purpose::Coefficients, Purpose::Probabilities(&[0.0])] {
        assert_near(&fitter.fit(&study, &weights, purpose).unwrap().probabilities[0], &shares, 1e-12);
    }
    let refused = Model::new(Arc::new(study), &only).err();
    assert_eq!(refused, Some(FitError::OnlyMatchedTerms(vec![Term::Linear(0)])));
}

#[test]
fn a_category_with_one_level_matched_on_is_named() {
    for level in [0, 2] {
        let mut study = matched(1, &[30, 90], 30);
        let code = |row: usize| {
            if set_of(&study, row) < 8 { level } else { (level + 1 + u16::from(row % 7 < 3)) % 3 }
        };
        study.adjustments = vec![category(3, (0..120).map(code).collect())];
        assert_eq!(refusal(&study), Some(FitError::PartlyMatched(Term::Linear(2))));
    }
}

#[test]
fn a_set_without_a_case_changes_no_beta() {
    let study = matched(1, &[30, 80], 40);
    let usable: Vec<usize> = study.usable_sets().flatten().copied().collect();
    assert_eq!(study.len() - usable.len(), 20);
    let [found, expected] = [study.filtered(|row| usable.contains(&row)), study].map(|study| {
        Vec::from_iter(Tilt::new(&study, &linear(&study)).unwrap().betas[0].iter().map(|beta| beta.value))
    });
    assert_near(&found, &expected, 1e-10);
}

#[test]
fn separation_within_sets_is_named() {
    let separated = |variable, wholly| {
        Some(FitError::Separated { terms: vec![Term::Linear(variable)], pairs: vec![[0, 1]], wholly })
    };
    assert_eq!(refusal(&pairs([5, 0, 4, 3])), separated(0, false));

    // The groups overlap, but each case is above its own controls.
    let mut study = matched(1, &[30, 60], 30);
    let above = |row: usize| f64::from(set_of(&study, row)) + f64::from(row < 30) + 0.1 * (row as f64).sin();
    study.covariates[0].values = (0..90).map(above).collect();
    study.adjustments.clear();
    assert_eq!(refusal(&study), separated(0, true));
}

#[test]
fn sets_that_cannot_be_fitted_are_named() {
    assert_eq!(refusal(&matched(1, &[9, 9, 9], 9)), Some(FitError::SetsNeedTwoGroups { groups: 3 }));
    let large = FitError::LargeSet { set: 0, cases: 3000, controls: 4000, limit: 10_000_000 };
    assert_eq!(refusal(&matched(1, &[3000, 4000], 1)), Some(large));

    let study = matched(1, &[20, 20], 20);
    let penalised = Specification { firth: true, ..linear(&study) };
    assert_eq!(Tilt::new(&study, &penalised).err(), Some(FitError::FirthWithDesign));
    let counted = Study { weights: Weights::Counts(vec![2.0; 40]), ..study.clone() };
    assert_eq!(refusal(&counted), Some(FitError::WeightedSets));
    let apart = Study { sampling: Sampling::Matched(Sets::new((0..40).collect())), ..study };
    assert_eq!(refusal(&apart), Some(FitError::NoUsableSet { sets: 40 }));
}

#[test]
fn a_draw_is_the_study_of_its_drawn_sets() {
    let study = matched(2, &[60, 130], 40);
    let model = Model::new(Arc::new(study.clone()), &linear(&study)).unwrap();
    let drawn = redraw(&study, &mut random(1, &[]));
    let times = drawn.of_rows();
    assert!(study.usable_sets().all(|rows| rows.iter().all(|&row| times[row] == times[rows[0]])));
    assert_eq!(study.usable_sets().map(|rows| times[rows[0]]).sum::<f64>(), 40.0);

    let copies: Vec<(usize, u32)> =
        (0..190).flat_map(|row| (0..times[row] as u32).map(move |n| (row, n))).collect();
    let copied = |variable: usize| Measurement {
        name: study.name(variable).into(),
        values: copies.iter().map(|&(row, _)| study.numbers(variable)[row]).collect(),
    };
    let sizes = drawn.totals.iter().map(|&total| total as usize);
    let mut listed = Study::of_measurements(vec![copied(0), copied(1)], Groups::of_sizes(sizes));
    listed.adjustments = vec![category(3, copied(2).values.iter().map(|&code| code as u16).collect())];
    let labels = copies.iter().map(|&(row, copy)| 40 * copy + set_of(&study, row));
    listed.sampling = Sampling::Matched(Sets::new(labels.collect()));

    let mut expected = vec![0.0; 190];
    for (&(row, _), mass) in copies.iter().zip(&Tilt::with_masses(&listed, &linear(&listed)).unwrap().1[0]) {
        expected[row] += mass;
    }
    assert_near(&Refitter::new(&model).masses(&model.study, &drawn, &mut None).unwrap()[0], &expected, 1e-9);
}

#[test]
fn a_draw_without_some_discordant_pairs_has_the_limiting_probabilities() {
    // Pairs 0 to 11 are concordant or have only the control exposed, 12 to 16 only the case, and the rest both.
    let mut study = pairs([10, 2, 5, 8]);
    let values = (0..50).map(|row| (f64::from(row) * 1.7).sin()).collect();
    study.adjustments.push(Variable::Measurement(Measurement { name: "z".into(), values }));
    let start = Tilt::new(&study, &linear(&study)).unwrap().theta;
    let concordant = study.filtered(|row| !(10..17).contains(&(row % 25)));
    let expected = Tilt::with_masses(&concordant, &linear(&concordant)).unwrap().1;

    for lost in [10..12, 10..17] {
        let mut by_group = study.group_weights().by_group;
        lost.clone().for_each(|pair| (by_group[0][pair], by_group[1][25 + pair]) = (0.0, 0.0));
        let fitter = Fitter::new(&study, &linear(&study)).unwrap();
        let probabilities = fitter
            .fit(&study, &GroupWeights::new(by_group), Purpose::Probabilities(&start))
            .unwrap()
            .probabilities;
        assert_near(&probabilities[0][12..17], &[1.0; 5], 1e-7);
        assert_near(
            &probabilities[0][..10],
            &Vec::from_iter(expected[0][..10].iter().map(|mass| 18.0 * mass)),
            1e-7,
        );
    }
}

#[test]
fn folds_hold_whole_sets() {
    let study = matched(1, &[50, 120], 40);
    let dealt: BTreeSet<_> = (0..170).map(|row| set_of(&study, row)).zip(deal(&study, 1)).collect();
    assert_eq!(dealt.len(), 40);
    assert!((0..FOLDS).all(|fold| dealt.iter().filter(|pair| pair.1 == fold).count() == 4));
    let model = Model::new(Arc::new(study.clone()), &linear(&study)).unwrap();
    assert!((0..FOLDS).all(|fold| Fold::new(&model, 1, fold).is_some()));
}
