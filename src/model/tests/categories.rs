//! Levels that are rare or absent, in the data and in a draw.

use std::sync::Arc;

use super::cases::{HEALTH_SURVEY, shipped};
use super::{assert_near, category, linear, random_study, table};
use crate::model::error::{EmptyCell, FitError};
use crate::model::estimate::model::Model;
use crate::model::fit::fitter::{Fitter, Purpose, Specification};
use crate::model::fit::tilt::Tilt;
use crate::model::study::{GroupWeights, Study};
use crate::model::terms::spline::knots;
use crate::model::terms::term::Term;
use crate::numeric::summary::dot;

#[test]
fn an_empty_cell_is_named() {
    let study = table(&[&[4.0, 0.0, 2.0], &[3.0, 5.0, 6.0]]);
    let cell = EmptyCell { levels: vec![(0, 1)], group: 0 };
    assert_eq!(Tilt::new(&study, &linear(&study)).err(), Some(FitError::EmptyCells(vec![cell])));
}

#[test]
fn an_empty_cell_of_a_product_is_named() {
    let mut study = table(&[&[4.0, 1.0, 2.0, 3.0], &[3.0, 5.0, 0.0, 6.0]]);
    let cells = study.category(0).unwrap().codes.clone();
    let factor = |code: fn(u16) -> u16| category(2, cells.iter().copied().map(code).collect());
    study.adjustments = vec![factor(|cell| cell / 2), factor(|cell| cell % 2)];
    assert!(Tilt::new(&study, &linear(&study)).is_ok());
    let crossed = Specification::new(&study, vec![Term::Linear(0), Term::Linear(1), Term::Product(0, 1)]);
    let cell = EmptyCell { levels: vec![(0, 1), (1, 0)], group: 1 };
    assert_eq!(Tilt::new(&study, &crossed).err(), Some(FitError::EmptyCells(vec![cell])));
}

/// The masses when the rows of the `lost` groups at one level of variable 2 have no weight.
fn masses_without(study: &Study, specification: &Specification, level: u16, lost: &[usize]) -> Vec<Vec<f64>> {
    let mut by_group = study.group_weights().by_group;
    for &group in lost {
        let rows = by_group[group].iter_mut().zip(&study.category(2).unwrap().codes);
        rows.filter(|(_, code)| **code == level).for_each(|(weight, _)| *weight = 0.0);
    }
    let (weights, start) = (GroupWeights::new(by_group), Tilt::new(study, specification).unwrap().theta);
    let fitter = Fitter::new(study, specification).unwrap();
    let solution = fitter.fit(study, &weights, Purpose::Probabilities(&start));
    weights.masses(solution.unwrap().probabilities)
}

/// The study without one of the three levels of variable 2, and the pooled rows that it keeps.
fn without_level(study: &Study, level: u16) -> (Study, Vec<usize>) {
    let codes = &study.category(2).unwrap().codes;
    let rows: Vec<usize> = (0..study.len()).filter(|&row| codes[row] != level).collect();
    let mut rest = study.filtered(|row| codes[row] != level);
    rest.adjustments[0] =
        category(2, rows.iter().map(|&row| codes[row] - u16::from(codes[row] > level)).collect());
    (rest, rows)
}

#[test]
fn a_draw_that_lacks_a_level_has_the_masses_of_the_study_without_it() {
    for seed in 0..24 {
        let (level, firth) = ((seed % 3) as u16, seed % 2 == 0);
        let study = random_study(seed, &[60, 80, 3000][..2 + usize::from(seed >= 18)]);
        let terms = vec![Term::Linear(0), Term::Linear(1), Term::Linear(2), Term::Product(0, 2)];
        let specification = Specification { firth, ..Specification::new(&study, terms) };
        let found = masses_without(&study, &specification, level, &Vec::from_iter(study.groups()));
        let (rest, rows) = without_level(&study, level);
        for (found, expected) in found.iter().zip(Tilt::with_masses(&rest, &specification).unwrap().1) {
            assert_near(&Vec::from_iter(rows.iter().map(|&row| found[row])), &expected, 1e-7);
        }
    }
}

/// In the limit the level's rows belong to their own group for certain, and say nothing about the other βs.
#[test]
fn a_draw_with_a_level_in_one_group_has_the_limiting_masses() {
    for seed in 0..48 {
        let (level, lost) = ((seed % 3) as u16, seed as usize % 2);
        let study = random_study(seed, if seed < 36 { &[60, 80] } else { &[2000, 5000] });
        let mut specification = linear(&study);
        specification.terms.extend((seed % 12 < 6).then_some(Term::Product(0, 2)));
        let found = masses_without(&study, &specification, level, &[lost]);
        let (rest, rows) = without_level(&study, level);
        let masses = Tilt::with_masses(&rest, &specification).unwrap().1;
        for group in study.groups() {
            let mut expected = if group == lost { vec![0.0; study.len()] } else { study.own_weights(group) };
            for (&row, mass) in rows.iter().zip(&masses[group]) {
                expected[row] = mass * rest.total_weight(group);
            }
            let total: f64 = expected.iter().sum();
            expected.iter_mut().for_each(|mass| *mass /= total);
            assert_near(&found[group], &expected, 1e-6);
        }
    }
}

/// With a product of the level and a variable, the masses at that level reproduce each group's mean there.
#[test]
fn the_masses_at_a_level_reproduce_its_means() {
    let study = Arc::new(random_study(1, &[50, 60, 70]));
    let mut specification = linear(&study);
    specification.terms.push(Term::Product(1, 2));
    let model = Model::new(study.clone(), &specification).unwrap();
    for level in 0..3 {
        let part = model.at_level(2, level).unwrap();
        for group in study.groups() {
            let rows = study.rows(group).filter(|&row| study.category(2).unwrap().codes[row] == level);
            let own: Vec<f64> = rows.map(|row| study.column(1)[row]).collect();
            assert_eq!(part.study.values(group, 1), own);
            let mean = own.iter().sum::<f64>() / own.len() as f64;
            assert_near(&[dot(&part.masses[group], part.study.column(1))], &[mean], 1e-9);
        }
    }
}

#[test]
fn a_heap_is_one_knot_and_the_other_rows_place_the_rest() {
    let mut study = random_study(1, &[200, 201]);
    let mut knots_of = |value: &dyn Fn(f64) -> f64| {
        study.covariates[0].values = (0..401).map(|rank| value(f64::from(rank))).collect();
        knots(&study, 0, 5).unwrap()
    };
    // The others are 1 to 81, whose quantile at p is 1 + 80 p.
    assert_near(&knots_of(&|rank| (rank - 319.0).max(0.0)), &[0.0, 23.0, 41.0, 59.0, 77.0], 1e-12);
    assert_near(&knots_of(&|rank| (rank + 1.0).min(82.0)), &[5.0, 23.0, 41.0, 59.0, 82.0], 1e-12);
    let two_heaps = |rank: f64| if rank < 240.0 { 0.0 } else { (rank - 390.0).max(1.0) };
    assert!(knots_of(&two_heaps).len() >= 3);
}

#[test]
fn columns_are_named_by_their_levels() {
    let case = &shipped()["products"];
    let study = case.study(HEALTH_SURVEY);
    let tilt = Tilt::new(&study, &case.specification(&study)).unwrap();
    let names = [0, 2, 10].map(|column| tilt.layout.column(column).name(&study));
    assert_eq!(
        (study.len(), names),
        (4923, ["sex=male", "ethnicity=Black", "sex=male × ethnicity=Black"].map(String::from))
    );
}
