//! Small, degenerate and wild data.

use super::*;
use proptest::{prop_assert, proptest};

#[test]
fn unusable_data_give_no_fit() {
    for form in FORMS {
        assert!(Gam::fit(form, &[&[]], &[]).is_none());
        assert!(Gam::fit(form, &[&[1.0, 2.0]], &[1.0]).is_none());
        assert!(Gam::fit(form, &[&[1.0, f64::NAN]], &[1.0, 2.0]).is_none());
        assert!(Gam::fit(form, &[&[1.0, 2.0]], &[1.0, f64::INFINITY]).is_none());
    }
    let wide = Sample::curved(1, 200, 5);
    assert!(Gam::fit(GamForm::Tensor, &slices(&wide.covariates), &wide.response).is_none());
}

#[test]
fn few_rows_give_a_line_or_the_mean() {
    let cases: [(&[f64], &[f64], f64, f64); 4] = [
        (&[1.0], &[5.0], 5.0, 1.0),
        (&[1.0, 2.0], &[5.0, 7.0], 6.0, 1.0),
        (&[0.0, 1.0, 2.0], &[0.0, 3.0, 3.0], 15.5, 2.0),
        (&[0.0, 1.0, 2.0, 3.0], &[0.1; 4], 0.1, 1.0),
    ];
    for form in FORMS {
        for (x, y, at_ten, freedom) in cases {
            let gam = Gam::fit(form, &[x], y).unwrap();
            assert!((gam.predict(&[&[10.0]])[0] - at_ten).abs() < 1e-7);
            assert!((gam.degrees_of_freedom() - freedom).abs() < 1e-7);
        }
    }
}

#[test]
fn an_exact_plane_is_fitted_as_a_plane() {
    let mut sample = Sample::curved(2, 200, 2);
    sample.response =
        (0..200).map(|i| 1.0 + 2.0 * sample.covariates[0][i] - sample.covariates[1][i]).collect();
    for (form, unpenalised) in [(GamForm::Additive, 3.0), (GamForm::Tensor, 4.0)] {
        let gam = sample.fit(form);
        assert!((gam.predict(&[&[10.0], &[-20.0]])[0] - 41.0).abs() < 1e-6);
        assert!((gam.degrees_of_freedom() - unpenalised).abs() < 0.01);
    }
}

#[test]
fn many_rows_and_many_covariates_recover_the_truth() {
    for (form, rows, count, error) in [
        (GamForm::Additive, 20_000, 2, 0.02),
        (GamForm::Additive, 1000, 11, 0.12),
        (GamForm::Tensor, 1000, 3, 0.2),
        (GamForm::Tensor, 1000, 4, 0.6),
    ] {
        let sample = Sample::curved(3, rows, count);
        assert!(distance(&sample.fitted(form), &sample.truth()) < error, "{form:?} of {count}");
    }
}

#[test]
fn predictions_are_linear_beyond_the_data_and_always_finite() {
    let sample = Sample::curved(4, 200, 2);
    for form in FORMS {
        let gam = sample.fit(form);
        for side in [-1.0, 1.0] {
            let far = gam.predict(&[&[5.0 * side, 10.0 * side, 15.0 * side], &[0.3; 3]]);
            assert!((far[0] - 2.0 * far[1] + far[2]).abs() < 1e-9);
        }
        let wild = [f64::MAX, f64::MIN, f64::INFINITY, f64::NAN];
        assert!(gam.predict(&[&wild, &wild]).iter().all(|y| y.is_finite()));
    }
}

/// Turns a normal column into one of several awkward kinds.
fn spoil(column: &mut [f64], first: &[f64], rng: &mut Pcg64) {
    let kind = rng.random_range(0..11);
    for (row, value) in column.iter_mut().enumerate() {
        *value = match kind {
            0..3 => (row % (kind + 1)) as f64,
            3 => first[row] / 2.0,
            4 => *value / rng.sample::<f64, _>(StandardNormal),
            5 if row == 0 => 1e6,
            6 => *value + 1e6 * (row % 2) as f64,
            7 => value.round() + 1e-15 * *value,
            8 => (20.0 * *value).exp(),
            9 => value.tanh() * f64::MAX,
            _ => *value,
        };
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn any_mix_of_awkward_columns_fits_no_worse_than_the_mean(seed: u64, rows in 1..80usize, count in 1..5usize) {
        let mut rng = Pcg64::seed_from_u64(seed);
        let mut sample = Sample::curved(seed, rows, count);
        for i in 0..count {
            let first = sample.covariates[0].clone();
            spoil(&mut sample.covariates[i], &first, &mut rng);
        }
        spoil(&mut sample.response, &sample.covariates[0], &mut rng);
        let largest = sample.response.iter().fold(1.0, |most, y| y.abs().max(most));
        let shrink = |values: &[f64]| values.iter().map(|y| y / largest).collect::<Vec<f64>>();
        let response = shrink(&sample.response);
        for form in FORMS {
            let gam = sample.fit(form);
            let fitted = shrink(&gam.predict(&slices(&sample.covariates)));
            prop_assert!(distance(&fitted, &response) <= deviation(&response) + 1e-9);
            prop_assert!((0.999..=rows as f64).contains(&gam.degrees_of_freedom()));
        }
    }
}

proptest! {
    #![proptest_config(seeded(16))]

    #[test]
    fn two_or_three_distinct_values_give_their_means(seed: u64, levels in 2..4usize) {
        let x: Vec<f64> = (0..60).map(|row| (row % levels) as f64).collect();
        let means: Vec<f64> = x.iter().map(|x| 5.0 * x * x).collect();
        let noise = normals(&mut Pcg64::seed_from_u64(seed), 60);
        // Opposite errors in the two halves leave each level's mean exact.
        let error = |row: usize| if row < 30 { noise[row] } else { -noise[row - 30] };
        let response = (0..60).map(|row| means[row] + 0.01 * error(row)).collect();
        let sample = Sample { covariates: vec![x], response };
        for form in FORMS {
            prop_assert!(distance(&sample.fitted(form), &means) < 1e-4);
        }
    }

    #[test]
    fn a_repeated_covariate_adds_nothing(seed: u64) {
        let single = Sample::curved(seed, 300, 1);
        let mut double = single.clone();
        double.covariates.push(single.covariates[0].iter().map(|x| 3.0 - 2.0 * x).collect());
        prop_assert!(distance(&double.fitted(GamForm::Additive), &single.fitted(GamForm::Additive)) < 1e-3);
        prop_assert!(distance(&double.fitted(GamForm::Tensor), &single.truth()) < NOISE / 2.0);
    }

    #[test]
    fn one_far_row_does_not_spoil_the_others(seed: u64, power in 6..13, above: bool) {
        let sample = Sample::curved(seed, 400, 2);
        let others = |form, power| {
            let mut moved = sample.clone();
            moved.covariates[0][0] = 10f64.powi(power) * if above { 1.0 } else { -1.0 };
            moved.fitted(form).split_off(1)
        };
        // The far row takes one of a tensor margin's five knots, as it does in mgcv.
        for (form, error) in [(GamForm::Additive, NOISE / 2.0), (GamForm::Tensor, NOISE)] {
            let fitted = others(form, power);
            prop_assert!(distance(&fitted, &sample.truth()[1..]) < error);
            prop_assert!(distance(&fitted, &others(form, 5)) < NOISE / 10.0);
        }
    }

    #[test]
    fn a_trend_is_found_through_cauchy_tails(seed: u64) {
        let mut rng = Pcg64::seed_from_u64(seed);
        let [top, bottom, noise] = [(); 3].map(|()| normals(&mut rng, 500));
        let x: Vec<f64> = top.iter().zip(&bottom).map(|(a, b)| a / b).collect();
        let response = x.iter().zip(&noise).map(|(x, e)| x + NOISE * e).collect();
        let sample = Sample { covariates: vec![x.clone()], response };
        for form in FORMS {
            prop_assert!(distance(&sample.fitted(form), &x) < NOISE / 3.0);
        }
    }
}
