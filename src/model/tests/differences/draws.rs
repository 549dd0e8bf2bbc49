//! Draws of the differences, and what is made of them.

use super::studies::{at_xs, fit, repeated, simulated};
use crate::model::estimate::difference::{
    AdjustedDifferences, BalancedSmoothing, Both, Curves, overall_difference,
};
use crate::model::resample::bands::{Bands, FEWEST_DRAWS, pooled_band_support, widened_interval};
use crate::model::resample::difference_bands::{Support, agreement, difference_bands, overall_intervals};
use crate::model::resample::difference_draws::{CurveDraw, DifferenceSampler, OverallDraw};
use crate::model::resample::draws::redraw;
use crate::model::resample::few_rows::FewRows;
use crate::model::study::{GroupWeights, Study};
use crate::model::terms::basis::Basis;
use crate::model::tests::{assert_near, overall_and_curves};
use crate::numeric::gauss::{Accuracy, Cloud};
use crate::numeric::probability::random;
use crate::numeric::summary::{deviation, grid};

#[test]
fn a_draw_is_the_estimate_on_the_drawn_rows() {
    // Too few values for a spline, whose knots would move with the rows.
    let mut study = simulated(7);
    study.covariates[0].values.iter_mut().for_each(|x| *x = x.round().clamp(-2.0, 2.0));
    let targets = Cloud::new(&[&[-1.0, 0.5]]);
    let smoothing = BalancedSmoothing::new(&targets, &[0.7], Accuracy::Exact);
    for basis in [Basis::Linear, Basis::Quadratic] {
        let model = fit(study.clone(), &basis);
        let sampler = DifferenceSampler::new(&model, &AdjustedDifferences::new(&model).unwrap());
        let weights = redraw(&study, &mut random(3, &[])).by_group;
        let counts = Vec::from_iter(weights[0].iter().zip(&weights[1]).map(|(case, control)| case + control));
        let drawn = fit(repeated(&study, &counts), &basis);
        let expected = AdjustedDifferences::new(&drawn).unwrap();

        let (OverallDraw(overall), CurveDraw(curves)) =
            overall_and_curves(&sampler, &model, smoothing, &mut random(3, &[]));
        overall
            .zip(expected.overall())
            .map(|(found, expected)| assert_near(&[found.unwrap()], &[expected], 1e-9));
        let pairs = curves.zip(expected.curves(&drawn, smoothing).curves);
        pairs.map(|(found, expected)| assert_near(&found.unwrap().0.concat(), &expected.0.concat(), 1e-5));
    }
}

#[test]
fn a_draw_that_a_spline_divides_falls_back_on_linear_terms() {
    // Only the last case lies among the controls, and the draw leaves it out.
    let cases = [grid([0.0, 1.0], 10), grid([4.0, 5.0], 10), vec![2.5]].concat();
    let model = fit(at_xs(&cases, &grid([2.0, 3.0], 20)), &Basis::Linear);
    let differences = AdjustedDifferences::new(&model).unwrap();
    assert_eq!(differences.direct.fit.knots(), Some(3));
    let mut weights = model.study.group_weights().by_group;
    weights[0][20] = 0.0;
    let masses = DifferenceSampler::new(&model, &differences)
        .masses(&model.study, GroupWeights::new(weights), &mut Default::default())
        .direct
        .unwrap();

    let rest = fit(model.study.filtered(|row| row != 20), &Basis::Linear);
    let expected = AdjustedDifferences::new(&rest).unwrap().direct;
    assert_eq!(expected.fit.knots(), None);
    assert_near(&[overall_difference(&model.study, &masses)], &[expected.difference], 1e-9);
}

#[test]
fn with_a_response_alone_the_interval_is_welchs() {
    let model = fit(Study { covariates: Vec::new(), ..simulated(1) }, &Basis::Linear);
    let (study, differences) = (&model.study, AdjustedDifferences::new(&model).unwrap());
    let sampler = DifferenceSampler::new(&model, &differences);
    let draws = Vec::from_iter(
        (0..10_000).map(|draw| sampler.overall(&model, &mut random(1, &[draw]), &mut Default::default()).0),
    );
    let variance = |group: usize| deviation(study.values(group, 0)).powi(2) / study.size(group) as f64;
    // Student's t is 2.00 at about 60 degrees of freedom. The draws give the width to about 1%.
    let width = 2.0 * 2.0 * (variance(0) + variance(1)).sqrt();
    overall_intervals(study, &differences, &draws).map(|intervals| {
        let [low, high] = intervals.unwrap().interval;
        assert_near(&[high - low], &[width], 0.03);
    });
}

#[test]
fn one_estimators_failed_draws_leave_the_others_interval() {
    let model = fit(simulated(2), &Basis::Linear);
    let differences = AdjustedDifferences::new(&model).unwrap();
    let draw = |number: usize| Both { pooled: (number > 0).then_some(0.0), direct: Some(number as f64) };
    let draws = Vec::from_iter((0..FEWEST_DRAWS).map(draw).map(OverallDraw));
    let found = overall_intervals(&model.study, &differences, &draws);
    assert_eq!((found.pooled, found.direct.unwrap().draws), (None, FEWEST_DRAWS));
}

#[test]
fn the_interval_of_199_draws_is_the_fifth_from_each_end() {
    assert_near(&widened_interval(100.0, grid([199.0, 1.0], 199), FewRows::AMPLE), &[5.0, 195.0], 1e-12);
}

#[test]
fn few_rows_give_students_intervals() {
    // Student's quantiles at 97.5% and 99.5%, for 4, 8 and again 4 degrees of freedom.
    for (rows, quantiles) in [
        (&[5.0][..], [2.776445, 4.604095]),
        (&[5.0, 5.0], [2.306004, 3.355387]),
        (&[5.0, 1e9], [2.776445, 4.604095]),
    ] {
        let few_rows = FewRows::new(rows.iter().copied());
        for (z, t) in [1.959964, 2.575829].into_iter().zip(quantiles) {
            let reach = 1.25_f64.sqrt() * t;
            assert_near(&[z * few_rows.widening(z), few_rows.normal_distance(reach)], &[reach, z], 1e-6);
        }
    }
    assert_eq!([FewRows::AMPLE.widening(3.0), FewRows::AMPLE.normal_distance(3.0)], [1.0, 3.0]);
}

#[test]
fn the_band_of_a_variance_stretches_away_from_zero_by_that_variances_share() {
    // With 8 rows, an estimate of 2 has all of an error of 1 from its variance, so the error at 4 is twice that.
    let stretched = |estimate: f64, rows: f64| {
        let band = vec![Some([estimate - 2.0, estimate + 2.0])];
        let bands = Bands { pointwise: band.clone(), simultaneous: band };
        bands.of_a_variance(&[estimate], &[1.0], &[rows]).simultaneous[0].unwrap()
    };
    assert_near(&[stretched(2.0, 8.0), stretched(-2.0, 8.0)].concat(), &[0.0, 6.0, -6.0, 0.0], 1e-12);
    assert_near(&stretched(2.0, 1e15), &[0.0, 4.0], 1e-12);
}

#[test]
fn widening_is_finite_and_falls_as_the_rows_grow() {
    for z in [0.0, 1e-9, 0.5, 1.96, 3.2, 6.0, 50.0] {
        let factors = Vec::from_iter((0..100).map(|step| FewRows::new([1.12_f64.powi(step)]).widening(z)));
        assert!(factors.iter().all(|factor| factor.is_finite() && *factor >= 1.0), "{z}: {factors:?}");
        assert!(z < 0.5 || factors.is_sorted_by(|fewer, more| more <= fewer), "{z}: {factors:?}");
    }
}

#[test]
fn bands_stop_where_a_group_runs_out_of_rows() {
    let model = fit(at_xs(&grid([0.0, 5.0], 100), &grid([0.0, 10.0], 200)), &Basis::Linear);
    let (differences, xs) = (AdjustedDifferences::new(&model).unwrap(), [2.0, 9.0, 20.0]);
    let targets = Cloud::new(&[&xs]);
    let smoothing = BalancedSmoothing::new(&targets, &[0.5], Accuracy::Exact);
    let (sampler, support) =
        (DifferenceSampler::new(&model, &differences), Support::new(&model, &differences, &[&xs], &[0.5]));
    let draws = Vec::from_iter(
        (0..40)
            .map(|draw| sampler.curves(&model, smoothing, &mut random(1, &[draw]), &mut Default::default())),
    );
    let curves = differences.curves(&model, smoothing).curves;
    let (bands, curve) =
        (difference_bands(&curves, &draws, &support).direct.unwrap(), curves.direct.difference());
    for band in [bands.pointwise, bands.simultaneous] {
        let around = band.iter().zip(&curve).map(|(band, &at)| band.map(|[low, high]| low < at && at < high));
        assert_eq!(Vec::from_iter(around), [Some(true), None, None]);
    }
}

#[test]
fn a_pooled_band_needs_ample_rows_in_all_and_one_of_its_own() {
    let found = pooled_band_support(&[200.0, 60.0, 60.0, 40.0], &[100.0, 1.5, 0.5, 20.0]);
    assert_eq!(found, [true, true, false, false]);
}

#[test]
fn agreement_counts_the_draws_that_stray_as_far() {
    // One target, where the pooled difference is `pooled` and all else is zero.
    let curves = |pooled: f64| {
        Both { pooled, direct: 0.0 }.map(|difference| Curves(vec![vec![difference], vec![0.0]]))
    };
    let draws = Vec::from_iter((-49..=49).map(|step| CurveDraw(curves(39.5 + f64::from(step)).map(Some))));
    let ample = vec![vec![1e9]; 2];
    let effective_rows = Both { pooled: ample.clone(), direct: ample };
    let has_band = Both { pooled: vec![vec![true]; 2], direct: vec![vec![true]; 2] };
    let (own_rows, places, centres) = (vec![1e9; 2], vec![0.0], vec![0.0]);
    let mut support = Support { has_band, effective_rows, own_rows, design_degrees: None, places, centres };
    // Twenty draws are 40 or more from the estimate.
    assert_eq!(agreement(&curves(39.5), &draws, &support), Some(21.0 / 100.0));
    support.has_band.direct[1][0] = false;
    assert_eq!(agreement(&curves(39.5), &draws, &support), None);
}
