//! What weights must and must not change.

use std::sync::Arc;

use rand::RngExt;

use super::{assert_near, category, linear, random_study};
use crate::model::estimate::bandwidth::Criterion;
use crate::model::estimate::density::densities;
use crate::model::estimate::describe::{ByGroup, describe};
use crate::model::estimate::errors::Errors;
use crate::model::estimate::model::Model;
use crate::model::estimate::regression::{Estimator, Regression, rows_near};
use crate::model::fit::fitter::{Fitter, Specification};
use crate::model::fit::inference::{betas, equality_by_likelihood, equality_by_wald, joint_test};
use crate::model::fit::tilt::Tilt;
use crate::model::resample::draws::redraw;
use crate::model::resample::folds::Fold;
use crate::model::resample::model_test::ModelTest;
use crate::model::study::{Groups, Measurement, Sampling, Study, Survey, Weights};
use crate::model::terms::basis::Basis;
use crate::model::terms::term::Term;
use crate::numeric::gauss::Accuracy;
use crate::numeric::probability::random;
use crate::numeric::summary::{deviation, dot, mean};

fn splined(study: &Study) -> Specification {
    Specification::new(study, Basis::Spline.terms(study))
}

fn uneven(seed: u64, rows: usize, most: u32) -> Vec<f64> {
    let mut random = random(seed, &[1]);
    (0..rows).map(|_| f64::from(random.random_range(1..=most))).collect()
}

fn descriptions(study: &Study) -> Vec<Vec<f64>> {
    let numbers = |variable| {
        let description = describe(study, variable);
        let mut numbers: Vec<f64> = description.differences.into_iter().flatten().collect();
        match description.groups {
            ByGroup::Measurement(groups) => numbers.extend(
                groups.iter().flat_map(|own| [own.mean, own.deviation].into_iter().chain(own.quartiles)),
            ),
            ByGroup::Category(groups) => {
                numbers.extend(groups.concat().iter().flat_map(|own| [own.count, own.share]))
            }
        }
        numbers
    };
    study.variables().map(numbers).collect()
}

/// Errors, intervals and tests.
fn inferences(study: &Study, tilt: &Tilt) -> Vec<Vec<f64>> {
    let mut numbers = Vec::new();
    for beta in betas(study, tilt).concat() {
        numbers.push(vec![
            beta.estimate.value,
            beta.estimate.standard_error,
            beta.interval[0],
            beta.interval[1],
            beta.p_value,
        ]);
    }
    numbers.extend(tilt.alphas.iter().flatten().map(|alpha| vec![alpha.value, alpha.standard_error]));
    let tests = [
        equality_by_likelihood(tilt),
        equality_by_wald(study, tilt),
        joint_test(study, tilt, &|term| term.holds(&0)),
    ];
    numbers.extend(tests.into_iter().flatten().map(|test| vec![test.statistic, test.p_value]));
    numbers.push([tilt.aic(), tilt.bic()].into_iter().flatten().collect());
    numbers
}

/// Every kind of estimate, for the first group.
fn estimates(model: &Model) -> Vec<Vec<f64>> {
    let (study, bandwidths, accuracy) = (&*model.study, model.amise(0), Accuracy::Exact);
    let mut numbers = descriptions(study);
    numbers.extend([
        model.masses[0].clone(),
        bandwidths.to_vec(),
        vec![model.effective_size(0), study.subjects(0)],
    ]);
    numbers.push(model.tilt.betas[0].iter().map(|beta| beta.value).collect());

    let agreement = &model.distributions().groups[0];
    let fit = agreement.goodness(0.9, 2.0);
    numbers.extend([
        agreement.model.clone(),
        agreement.empirical.clone(),
        vec![model.distributions().statistic()],
    ]);
    numbers.push(vec![fit.r2_alpha_k, fit.r2_3, fit.r2_3_median, fit.r2_3_mean_square]);
    for criterion in [Criterion::LeaveOneOut, Criterion::Simplified] {
        numbers.push(vec![model.bandwidth_problem(0, accuracy).value(criterion, bandwidths)]);
    }

    let at: [&[f64]; 1] = [&[-1.0, 0.0, 1.0]];
    let density = densities(model, 0, &[0], &bandwidths[..1], &at, accuracy);
    numbers.extend([density.pooled, density.single, density.error, rows_near(model, 0, &at)]);
    let regression = Regression { model, group: 0, bandwidths, accuracy };
    for fitted in regression.fitted(&Estimator::ALL).columns.into_iter().map(Option::unwrap) {
        let errors = Errors::of_group(study, 0, &fitted);
        numbers.extend([fitted, vec![errors.mse, errors.mae, errors.r2_1, errors.r2_2]]);
    }
    let held_out = Fold::new(model, 1, 0).unwrap().errors(0, bandwidths, &[Estimator::Integral], accuracy);
    numbers.extend(held_out[0].means().map(Vec::from));
    numbers
}

#[track_caller]
fn assert_all_near(found: &[Vec<f64>], expected: &[Vec<f64>]) {
    assert_eq!(found.len(), expected.len());
    found.iter().zip(expected).for_each(|(found, expected)| assert_near(found, expected, 1e-6));
}

fn model_with(study: &Study, weights: Weights) -> Model {
    let study = Study { weights, ..study.clone() };
    let specification = splined(&study);
    Model::new(Arc::new(study), &specification).unwrap()
}

/// A [`random_study`] with these `counts`, and the same with each row listed that often.
fn counted_and_repeated(mut counted: Study, counts: Vec<f64>) -> [Study; 2] {
    let rows: Vec<usize> = (0..counted.len()).flat_map(|row| vec![row; counts[row] as usize]).collect();
    counted.weights = Weights::Counts(counts);
    let repeat = |variable: usize| Measurement {
        name: counted.name(variable).into(),
        values: rows.iter().map(|&row| counted.column(variable)[row]).collect(),
    };
    let groups = Groups::of_sizes(counted.groups().map(|group| counted.subjects(group) as usize));
    let mut repeated = Study::of_measurements(vec![repeat(0), repeat(1)], groups);
    let codes = &counted.category(2).unwrap().codes;
    repeated.adjustments = vec![category(3, rows.iter().map(|&row| codes[row]).collect())];
    [counted, repeated]
}

#[test]
fn counts_equal_repeated_rows() {
    for seed in 0..12 {
        let study = random_study(seed, &[25, 40, 30][..2 + seed as usize % 2]);
        let counts = uneven(seed, study.len(), 1 + seed as u32);
        let [found, expected] = counted_and_repeated(study, counts).each_ref().map(|study| {
            let tilt = Tilt::new(study, &Specification { firth: seed % 3 == 0, ..splined(study) }).unwrap();
            [inferences(study, &tilt), descriptions(study)].concat()
        });
        assert_all_near(&found, &expected);
    }
}

#[test]
fn a_design_too_large_to_keep_fits_as_its_counted_rows_do() {
    let studies = counted_and_repeated(random_study(3, &[41, 60]), vec![701.0; 101]);
    let [expected, found] = studies.each_ref().map(|study| {
        let mut specification = splined(study);
        specification.terms.extend([Term::Log(1), Term::Product(1, 2)]);
        inferences(study, &Tilt::new(study, &specification).unwrap())
    });
    assert_all_near(&found, &expected);
}

#[test]
fn a_draw_of_counts_is_a_draw_of_individuals() {
    let mut study = random_study(1, &[4, 3]);
    study.weights = Weights::Counts(vec![10.0, 60.0, 1.0, 29.0, 5.0, 1e9, 5.0]);
    let draws: Vec<_> = (0..4000).map(|draw| redraw(&study, &mut random(1, &[draw]))).collect();
    assert!(draws.iter().all(|draw| draw.totals == [100.0, 1e9 + 10.0]));
    let second: Vec<f64> = draws.iter().map(|draw| draw.by_group[0][1]).collect();
    assert_near(&[mean(&second)], &[60.0], 0.005);
    assert_near(&[deviation(&second)], &[f64::sqrt(100.0 * 0.6 * 0.4)], 0.04);
}

#[test]
fn equal_survey_weights_change_no_estimate() {
    for seed in 0..8 {
        let study = random_study(seed, &[50, 70, 60][..2 + seed as usize % 2]);
        let weights = Weights::survey(&vec![[1.0, 0.1][seed as usize / 4]; study.len()]);
        assert_all_near(
            &estimates(&model_with(&study, weights)),
            &estimates(&model_with(&study, Weights::Equal)),
        );
    }
}

#[test]
fn scaling_survey_weights_changes_nothing() {
    for seed in 0..8 {
        let mut study = random_study(seed, &[90, 120, 100][..2 + seed as usize % 2]);
        let labels: Vec<[u32; 2]> = (0..study.len() as u32).map(|row| [row % 4, row % 36]).collect();
        study.sampling = Sampling::Survey(Survey::new([], &labels));
        let [plain, tiny, huge] = [1.0, 1.3e-200, 0.7e200].map(|scale| {
            let weights = Vec::from_iter(uneven(seed, study.len(), 9).iter().map(|weight| weight * scale));
            let model = model_with(&study, Weights::survey(&weights));
            let drawn = ModelTest::new(&model).draw(&model, &mut random(seed, &[])).unwrap();
            [estimates(&model), inferences(&model.study, &model.tilt), vec![vec![drawn]]].concat()
        });
        assert_all_near(&tiny, &plain);
        assert_all_near(&huge, &plain);
    }
}

#[test]
fn weights_enter_the_empirical_function_the_regressions_and_their_errors() {
    let mut study = random_study(3, &[80, 90]);
    let raw = uneven(3, study.len(), 20);
    study.weights = Weights::survey(&raw);
    let specification = linear(&study);
    let model = Model::new(Arc::new(study), &specification).unwrap();
    let (x, y, weights) = (model.study.values(0, 0), model.study.values(0, 1), &raw[..80]);
    let total: f64 = weights.iter().sum();
    assert_near(&[model.study.subjects(0)], &[total * total / dot(weights, weights)], 1e-12);
    assert_near(&[dot(&model.masses[0], model.study.column(1))], &[dot(weights, y) / total], 1e-9);

    let below = |at: usize| (0..80).filter(move |&row| x[row] <= x[at] && y[row] <= y[at]);
    let empirical: Vec<f64> = (0..80).map(|at| below(at).map(|row| weights[row] / total).sum()).collect();
    assert_near(&model.distributions().groups[0].empirical, &empirical, 1e-12);

    // No penalty falls on a line, so the weighted residuals of each are orthogonal to 1 and to x.
    let regression =
        Regression { model: &model, group: 0, bandwidths: model.amise(0), accuracy: Accuracy::Exact };
    let estimators = [Estimator::LeastSquares, Estimator::Gam, Estimator::GamTensor];
    for fitted in regression.fitted(&estimators).columns.into_iter().map(Option::unwrap) {
        let moments = |values: &[f64]| {
            [dot(weights, values), (0..80).map(|row| weights[row] * x[row] * values[row]).sum()]
        };
        assert_near(&moments(&fitted), &moments(y), 1e-7);
        let squares: f64 = (0..80).map(|row| weights[row] * (y[row] - fitted[row]).powi(2)).sum();
        assert_near(&[Errors::of_group(&model.study, 0, &fitted).mse], &[squares / total], 1e-12);
    }
}

#[test]
fn a_bend_is_multiplied_by_the_response_less_the_median_of_the_subjects() {
    let rows = 0..200;
    let column = |name: &str, value: &dyn Fn(usize) -> f64| Measurement {
        name: name.into(),
        values: rows.clone().map(value).collect(),
    };
    let (x, y) = (column("x", &|row| (row * 37 % 101) as f64), column("y", &|row| (row % 100) as f64));
    let mut study = Study::of_measurements(vec![x, y], Groups::of_sizes([100, 100]));
    // Of 400 subjects, the 200th and the 201st have y = 99.
    study.weights = Weights::Counts(rows.map(|row| if row == 99 { 201.0 } else { 1.0 }).collect());
    let terms = vec![Term::Linear(0), Term::Linear(1), Term::BendProduct(0, 1)];
    let fitter = Fitter::new(&study, &Specification::new(&study, terms)).unwrap();
    assert_eq!(fitter.design.layout.origins(2)[1], 99.0);
}
