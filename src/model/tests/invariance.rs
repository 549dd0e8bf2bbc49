//! Properties of the fit on random studies.

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;
use rand::RngExt;
use rand::seq::SliceRandom;
use rand_distr::StandardNormal;

use super::*;
use crate::model::estimate::regression::{Estimator, Regression};
use crate::model::fit::inference::{equality_by_likelihood, equality_by_wald};
use crate::numeric::gauss::Accuracy;
use crate::numeric::probability::random;
use crate::numeric::summary::{dot, mean};

/// Groups of rows of positive values.
type GroupedRows = Vec<Vec<Vec<f64>>>;

prop_compose! {
    fn studies()(seed: u64, sizes in prop::collection::vec(40..80_usize, 2..=4), variables in 1..=3_usize) -> GroupedRows {
        let mut random = random(seed, &[]);
        let mut value = |group: usize| (0.3 * random.sample::<f64, _>(StandardNormal) + 0.08 * group as f64).exp();
        let rows = |(group, size)| (0..size).map(|_| (0..variables).map(|_| value(group)).collect()).collect();
        sizes.into_iter().enumerate().map(rows).collect()
    }
}

fn fit(groups: &GroupedRows, basis: &Basis) -> Model {
    let column = |variable: usize| groups.iter().flatten().map(|row| row[variable]).collect();
    let sizes: Vec<usize> = groups.iter().map(Vec::len).collect();
    model_of((0..groups[0][0].len()).map(column).collect(), &sizes, basis)
}

/// Compares everything about a group that does not name the reference. The values of `other` are
/// `factor` times those of `model`, plus `shift`.
fn assert_same_results(
    (model, group): (&Model, usize),
    (other, other_group): (&Model, usize),
    [factor, shift]: [f64; 2],
) {
    let results = |model: &Model, group: usize, factor: f64, shift: f64| {
        let goodness = model.distributions().groups[group].goodness(0.05, 2.0);
        let [ratio, wald] =
            [equality_by_likelihood(&model.tilt), equality_by_wald(&model.study, &model.tilt)]
                .map(|test| test.unwrap().statistic);
        let measures =
            [goodness.r2_3, goodness.r2_3_median, goodness.r2_alpha_k, model.distributions().statistic()];
        let bandwidths = model.amise(group);
        let mut smooth = vec![Vec::from_iter(bandwidths.iter().map(|width| width / factor))];
        if !model.study.covariates.is_empty() {
            let at = vec![[0.9, 1.1, 1.3].map(|x| x * factor + shift); model.study.covariates.len()];
            let regression = Regression { model, group, bandwidths, accuracy: Accuracy::Exact };
            let is_closed_form =
                |estimator: &Estimator| !matches!(estimator, Estimator::Gam | Estimator::GamTensor);
            let estimators = Vec::from_iter(Estimator::ALL.into_iter().filter(is_closed_form));
            let curves = regression.predict(&estimators, &Vec::from_iter(at.iter().map(|x| &x[..])));
            let restored = |curve: Vec<f64>| curve.iter().map(|y| (y - shift) / factor).collect();
            smooth.extend(curves.columns.into_iter().flatten().map(restored));
        }
        ([ratio, wald, model.effective_size(group)], measures, smooth.concat())
    };
    let (expected, found) = (results(model, group, 1.0, 0.0), results(other, other_group, factor, shift));
    assert_near(&found.0, &expected.0, 1e-8);
    assert_near(&found.1, &expected.1, 1e-8);
    assert_near(&found.2, &expected.2, 1e-5);
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 48,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn masses_sum_to_one_and_reproduce_each_groups_means(groups in studies(), basis in select(&Basis::NAMED[..])) {
        let model = fit(&groups, &basis);
        let Model { study, tilt, masses, .. } = &model;
        for (group, mass) in masses.iter().enumerate() {
            assert_near(&[mass.iter().sum()], &[1.0], 1e-12);
            for term in tilt.terms() {
                let value = |row: usize| match term.map(|&variable| study.column(variable)[row]) {
                    Term::Linear(x) => x,
                    Term::Square(x) => x * x,
                    Term::Log(x) => x.ln(),
                    Term::Root(x) => x.sqrt(),
                    Term::Product(x, y) | Term::BendProduct(x, y) | Term::CurveProduct(x, y) => x * y,
                    Term::Spline(x) | Term::Bend(x) => x,
                };
                let values = Vec::from_iter((0..study.len()).map(value));
                prop_assert!((dot(mass, &values) - mean(&values[study.rows(group)])).abs() < 1e-11);
            }
        }
    }

    #[test]
    fn row_order_changes_nothing(groups in studies(), basis in select(&Basis::NAMED[..]), seed: u64) {
        let mut shuffled = groups.clone();
        shuffled.iter_mut().for_each(|rows| rows.shuffle(&mut random(seed, &[])));
        let [model, other] = [groups, shuffled].map(|groups| fit(&groups, &basis));
        assert_same_results((&model, 0), (&other, 0), [1.0, 0.0]);
    }

    #[test]
    fn units_change_only_the_scale(groups in studies(), basis in select(&Basis::NAMED[..]), power in -9..9, offset in 0.0..1e4) {
        let factor = 2.54 * 10_f64.powi(power);
        let shift = if basis == Basis::Log { 0.0 } else { offset * factor };
        let mut converted = groups.clone();
        converted.iter_mut().flatten().flatten().for_each(|value| *value = *value * factor + shift);
        let [model, other] = [groups, converted].map(|groups| fit(&groups, &basis));
        assert_same_results((&model, 0), (&other, 0), [factor, shift]);
        if basis == Basis::Linear {
            let (before, after) = (model.tilt.betas[0][0], other.tilt.betas[0][0]);
            assert_near(&[after.value * factor, after.standard_error * factor], &[before.value, before.standard_error], 1e-8);
        }
    }

    #[test]
    fn the_reference_changes_only_what_is_relative_to_it(groups in studies(), basis in select(&Basis::NAMED[..])) {
        let (mut swapped, last) = (groups.clone(), groups.len() - 1);
        swapped.swap(0, last);
        let [model, other] = [groups, swapped].map(|groups| fit(&groups, &basis));
        assert_same_results((&model, 0), (&other, last), [1.0, 0.0]);
        let estimates = |model: &Model| [&model.tilt.alphas.as_ref().unwrap()[..1], &model.tilt.betas[0]].concat();
        for (before, after) in estimates(&model).iter().zip(&estimates(&other)) {
            assert_near(&[-after.value, after.standard_error], &[before.value, before.standard_error], 1e-8);
        }
    }
}
