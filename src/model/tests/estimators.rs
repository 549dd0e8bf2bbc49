//! What follows from the masses, against R and closed forms.

use std::f64::consts::{PI, SQRT_2, TAU};

use super::*;
use crate::model::estimate::conditional::Conditionals;
use crate::model::estimate::density::densities;
use crate::model::estimate::errors::Errors;
use crate::model::estimate::marginal::{Ranking, area_under};
use crate::model::estimate::regression::Estimator;
use crate::model::resample::bands::{Bands, band_support, p_value};
use crate::model::resample::draws::{Refitter, redraw};
use crate::model::resample::few_rows::FewRows;
use crate::model::resample::folds::{ErrorTotals, FOLDS, Fold, HeldOutError};
use crate::numeric::gauss::Accuracy::{Exact, Fastest};
use crate::numeric::probability::random;
use crate::numeric::summary::{deviation, dot, grid, mesh};
use crate::numeric::weighted::RowWeights;
use crate::simulation::experiment::fit_run;
use crate::simulation::scenario::Scenario;

fn simulated(number: usize, run: usize) -> Model {
    fit_run(&Scenario::numbered(number).unwrap(), 1, run).unwrap()
}

fn each(key: &str, function: impl Fn(f64) -> f64) -> Vec<f64> {
    from_r(key).into_iter().map(function).collect()
}

#[test]
fn masses_and_conditional_distributions_match_r() {
    let model = small_model();
    assert_near(&model.masses[0], &from_r("mass"), 1e-10);
    let given = Conditionals::new(&model).at(0, &from_r("h"), &[2.2], Exact);
    assert_near(&each("levels", |level| given.quantile(level)), &from_r("conditional_quantiles"), 1e-7);
    assert_near(&each("at", |y| given.density(y)), &from_r("conditional_density"), 1e-10);
}

#[test]
fn merging_near_responses_moves_the_conditional_distribution_by_under_1e_5() {
    let conditionals = Conditionals::new(&simulated(2, 0));
    let [exact, merged] = [Exact, Fastest].map(|accuracy| conditionals.at(0, &[0.5, 0.8], &[0.3], accuracy));
    let cdfs =
        [merged, exact].map(|given| Vec::from_iter(grid([-6.0, 6.0], 50).into_iter().map(|y| given.cdf(y))));
    assert_near(&cdfs[0], &cdfs[1], 1e-5);
}

#[test]
fn far_from_all_rows_the_conditional_distribution_is_the_nearest_rows_kernel() {
    let given = Conditionals::new(&small_model()).at(0, &[0.9, 0.6], &[1e6], Exact);
    assert_near(&[given.cdf(3.5), given.cdf(3.5 + 0.6 * 1.959_963_985)], &[0.5, 0.975], 1e-7);
    assert_near(&[given.quantile(0.975)], &[3.5], 1e-7);
}

#[test]
fn marginal_densities_match_r() {
    let found = densities(&small_model(), 0, &[1], &from_r("h")[1..], &[&from_r("at")], Exact);
    assert_near(&found.pooled, &from_r("pooled_density"), 1e-5);
    assert_near(&found.single, &from_r("single_density"), 1e-5);
    assert_near(&found.error, &from_r("density_error"), 1e-5);
}

#[test]
fn the_densitys_standard_error_tends_to_the_papers_formula() {
    let mut scenario = Scenario::numbered(2).unwrap();
    scenario.groups.iter_mut().for_each(|group| group.size = 50_000);
    let (h, [xs, ys]) = (0.2, mesh(&[-1.0, 1.0], &[-1.0, 1.0]));
    let found = densities(&fit_run(&scenario, 1, 0).unwrap(), 0, &[0, 1], &[h, h], &[&xs, &ys], Exact).error;
    for (at, found) in found.into_iter().enumerate() {
        let [cases, controls] = [0, 1].map(|group| scenario.density(group, [xs[at], ys[at]]));
        let variance = cases * cases / cases.midpoint(controls) / (4.0 * PI * 100_000.0 * h * h);
        assert_near(&[found], &[variance.sqrt()], 0.05);
    }
}

#[test]
fn quantiles_and_roc_areas_match_r_despite_ties() {
    let model = small_model();
    let (ranking, masses) = (Ranking::new(model.study.column(1)), &model.masses);
    for (weights, key) in [(&masses[0][..], "model_quantiles"), (model.own_weights(0), "empirical_quantiles")]
    {
        assert_eq!(each("levels", |level| ranking.quantile(&ranking.cdf(weights), level)), from_r(key));
    }
    let curves =
        [ranking.roc(&masses[0], &masses[1]), ranking.roc(model.own_weights(0), model.own_weights(1))];
    assert_near(&curves.map(|curve| area_under(&curve)), &from_r("areas"), 1e-10);
}

#[test]
fn held_out_errors_match_refitting_in_r() {
    let (model, widths) = (small_model(), from_r("h"));
    let estimators = [Estimator::Integral, Estimator::NadarayaWatson, Estimator::LeastSquares];
    let mut totals = [ErrorTotals::default(); 3];
    for fold in 0..FOLDS {
        let errors = Fold::new(&model, 7, fold).unwrap().errors(0, &widths, &estimators, Exact);
        totals.iter_mut().zip(errors).for_each(|(total, errors)| total.add(errors));
    }
    assert_eq!(totals.map(|total| total.weight), [5.0; 3]);
    assert_near(&totals.map(|total| total.squared / 5.0), &from_r("held_out_mse"), 1e-5);
    assert_near(&totals.map(|total| total.absolute / 5.0), &from_r("held_out_mae"), 1e-5);
    let criterion = HeldOutError::new(&model, 7).unwrap().value(0, &widths, Exact);
    assert_near(&[criterion], &from_r("held_out_mse")[..1], 1e-5);
}

#[test]
fn the_held_out_selector_is_no_worse_than_a_grid_around_it() {
    for (number, group) in [(1, 0), (2, 0), (2, 1), (5, 0)] {
        let model = simulated(number, 0);
        let error = HeldOutError::new(&model, 1).unwrap();
        let chosen = error.select(&model, group, false, Exact, &mut |_| {}).bandwidths;
        let at = |factor: f64| error.value(group, &[chosen[0] * factor, chosen[1]], Exact);
        let best = grid([-1.0, 1.0], 21).into_iter().map(|log| at(log.exp())).fold(f64::MAX, f64::min);
        assert!(at(1.0) <= best * (1.0 + 1e-4), "simulation {number}: {} against {best}", at(1.0));
        assert_eq!(chosen[1], model.amise(group)[1]);
    }
}

#[test]
fn errors_follow_their_definitions() {
    let Errors { mse, mae, r2_1, r2_2 } =
        Errors::weighted(&[1.0, 2.0, 6.0], &[2.0, 2.0, 4.0], RowWeights::equal(3));
    assert_near(&[mse, mae, r2_1, r2_2], &[5.0 / 3.0, 1.0, 3.0 / 14.0, 27.0 / 28.0], 1e-14);
}

#[test]
fn resampled_means_vary_as_a_sample_mean_does() {
    let model = simulated(2, 0);
    let refitter = Refitter::new(&model);
    let draw = |draw| {
        dot(
            &refitter
                .masses(&model.study, &redraw(&model.study, &mut random(1, &[draw])), &mut None)
                .unwrap()[0],
            model.study.column(1),
        )
    };
    let spread = deviation(&Vec::from_iter((0..800).map(draw)));
    assert_near(&[spread], &[deviation(model.study.values(0, 1)) / 200_f64.sqrt()], 0.08);
}

#[test]
fn p_values_and_bands_follow_their_definitions() {
    const SIDAK_FOR_TWO: f64 = 2.236_477; // qnorm((1 + sqrt(0.95)) / 2)
    assert_eq!(p_value(2.0, &[1.0, 2.0, 3.0, 0.5]), 0.6);
    // Round a circle, the two coordinates are uncorrelated, and each has a variance of half the squared radius.
    let draws =
        Vec::from_iter(grid([0.0, TAU], 20_001).into_iter().map(|a| vec![a.cos(), 3.0 * a.sin(), 9.0 * a]));
    let bands = Bands::widened(&[0.0; 3], &draws, &[Some(FewRows::AMPLE), Some(FewRows::AMPLE), None]);
    let (pointwise, simultaneous) = (3.0 * (0.025 * PI).cos(), 3.0 / SQRT_2 * SIDAK_FOR_TWO);
    assert_near(&bands.pointwise[1].unwrap(), &[-pointwise, pointwise], 1e-4);
    // The reach is simulated, with a standard error of 1.2%.
    assert_near(&bands.simultaneous[1].unwrap(), &[-simultaneous, simultaneous], 0.03);
    assert_eq!([bands.pointwise[2], bands.simultaneous[2]], [None; 2]);
}

#[test]
fn a_band_reaches_where_smoothing_has_pulled_a_trend_from() {
    // The line 2x, as a smoother gives it that leans a quarter of the way in.
    let (places, centres, estimate) = ([-1.0, 0.0, 1.0], [-0.75, 0.0, 0.75], [-1.5, 0.0, 1.5]);
    let band = Vec::from_iter(estimate.map(|value| Some([value - 0.125, value + 0.125])));
    let bands = Bands { pointwise: band.clone(), simultaneous: band };
    let bands = bands.of_a_trend(&estimate, &[1.0; 3], &places, &centres);
    assert_eq!(bands.pointwise, [[-2.0, -1.375], [-0.125, 0.125], [1.375, 2.0]].map(Some));
    assert_eq!(bands.simultaneous, bands.pointwise);
}

#[test]
fn bands_stop_in_thin_tails() {
    assert_eq!(band_support(&[1.9, 2.0, 8.0]), [false, true, true]);
    assert_eq!(band_support(&[4.9, 5.0, 40.0]), [false, true, true]);
    assert_eq!(band_support(&[9.9, 10.0, 5000.0]), [false, true, true]);
}
