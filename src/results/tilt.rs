//! The tilt's coefficients, its tests, and the fitted ratio along each variable.

use std::rc::Rc;

use crate::analysis::Analysis;
use crate::analysis::fitted::{Deferred, Fitted};
use crate::model::fit::curvature::{Curvature, curvature, curvature_in};
use crate::model::fit::inference::{self, Inferred, Test};
use crate::model::terms::basis::Basis;
use crate::model::terms::term::Term;
use crate::numeric::summary::{dot, grid};
use crate::simulation::scenario::Truth;

const RATIO_POINTS: usize = 61;

/// α and β with their intervals.
pub struct Coefficients {
    /// The name of each column.
    pub names: Vec<String>,
    /// For each case group, if the likelihood has an intercept.
    pub alphas: Option<Vec<Inferred>>,
    /// For each case group, and then each column.
    pub betas: Vec<Vec<Inferred>>,
}

/// The tilt's α and β with their errors, under their columns' names.
pub fn coefficients(analysis: &Analysis) -> Rc<Coefficients> {
    analysis.fitted.once((), |fitted, ()| {
        let (study, tilt) = (fitted.study(), &fitted.model.tilt);
        Coefficients {
            names: (0..tilt.layout.width()).map(|column| tilt.layout.column(column).name(study)).collect(),
            alphas: tilt
                .alphas
                .as_ref()
                .map(|alphas| alphas.iter().map(|&alpha| inference::wald(tilt, alpha)).collect()),
            betas: if fitted.is_enlarged() || !fitted.has_tilt() {
                inference::betas(study, tilt)
            } else {
                betas_of_odds(fitted).to_vec()
            },
        }
    })
}

/// The βs of the fit that odds ratios come from, for each case group and then each column.
pub fn odds_betas(analysis: &Analysis) -> Rc<Vec<Vec<Inferred>>> {
    betas_of_odds(&analysis.fitted)
}

fn betas_of_odds(fitted: &Fitted) -> Rc<Vec<Vec<Inferred>>> {
    fitted.once((), |fitted, ()| inference::betas(fitted.study(), &fitted.odds_tilt))
}

/// The name of the tilt's basis: the user's, or the one that the ladder took.
pub fn basis_used<'a>(analysis: &'a Analysis) -> &'a Basis {
    analysis.fitted.ladder.as_ref().map_or(&analysis.settings.basis, |ladder| &ladder.basis)
}

/// The measurements that the tilt has a spline or a bend of.
pub fn splined(fitted: &Fitted) -> Vec<usize> {
    let terms = fitted.model.tilt.terms();
    fitted
        .study()
        .variables()
        .filter(|variable| terms.iter().any(|term| term.splined() == Some(variable)))
        .collect()
}

/// For each of those, the test of all the tilt's terms that hold it.
pub fn deferred_spline_tests(fitted: &Rc<Fitted>) -> Deferred<Vec<(usize, Option<Test>)>> {
    fitted.deferred((), (), |fitted, (), ()| {
        let test = |variable| {
            inference::joint_test(fitted.study(), &fitted.model.tilt, &|term| term.holds(&variable))
        };
        splined(fitted).into_iter().map(|variable| (variable, test(variable))).collect()
    })
}

/// Along a measurement, with the others held: x, the tilt over that at its held value, and the ends of the 95% CI.
pub fn relative_tilt(analysis: &Analysis, measurement: usize, group: usize) -> Vec<[f64; 4]> {
    let tilt = &analysis.model().tilt;
    let against = Vec::from_iter(analysis.study().variables().map(|variable| analysis.held(variable)));
    let at = |x: f64| {
        let mut point = against.clone();
        point[measurement] = x;
        let Inferred { estimate, interval: [low, high], .. } =
            inference::wald(tilt, tilt.log_odds_ratio(group, &point, &against));
        let [ratio, low, high] = [estimate.value, low, high].map(|log| log.clamp(-300.0, 300.0).exp());
        ratio.is_finite().then_some([x, ratio, low, high])
    };
    grid(analysis.fitted.extent(measurement).range, RATIO_POINTS).into_iter().filter_map(at).collect()
}

/// The tests that every β is zero. One that has no meaning for this fit is None.
#[derive(Clone, Copy)]
pub struct EqualityTests {
    pub likelihood_ratio: Option<Test>,
    pub wald: Option<Test>,
}

impl EqualityTests {
    /// The better one first.
    pub fn available(self) -> Vec<Test> {
        [self.likelihood_ratio, self.wald].into_iter().flatten().collect()
    }
}

/// The likelihood ratio and Wald tests that all groups are alike.
pub fn equality_tests(analysis: &Analysis) -> EqualityTests {
    *analysis.fitted.once((), |fitted, ()| EqualityTests {
        likelihood_ratio: inference::equality_by_likelihood(&fitted.model.tilt).filter(|_| fitted.has_tilt()),
        wald: fitted
            .has_tilt()
            .then(|| inference::equality_by_wald(fitted.study(), &fitted.model.tilt))
            .flatten(),
    })
}

/// The test of the odds ratios' terms against splines. None when there is nothing to add, or the larger fit does not exist.
pub fn basis_test(analysis: &Analysis) -> Option<Curvature> {
    Option::clone(&deferred_basis_test(&analysis.fitted).now())
}

pub fn deferred_basis_test(fitted: &Rc<Fitted>) -> Deferred<Option<Curvature>> {
    fitted.deferred((), (), |fitted, (), ()| curvature(fitted.study(), &fitted.odds_tilt))
}

/// The same for the response alone, which that test leaves linear. None unless it was named as the exposure.
pub fn exposure_linearity(analysis: &Analysis) -> Option<Curvature> {
    Option::clone(&deferred_exposure_linearity(analysis)?.now())
}

pub fn deferred_exposure_linearity(analysis: &Analysis) -> Option<Deferred<Option<Curvature>>> {
    let response = analysis.study().response_number().filter(|_| analysis.inputs.data.is_about_exposure())?;
    Some(analysis.fitted.deferred(response, (), |fitted, response, ()| {
        curvature_in(fitted.study(), &fitted.odds_tilt, |variable| variable == response)
    }))
}

/// A simulation's true α and then each variable's β, if its linear tilt holds.
fn true_tilt(analysis: &Analysis) -> Option<Vec<f64>> {
    let scenario = analysis.settings.data.simulation?;
    match scenario.truth {
        Truth::Confounded(confounded) if !confounded.unadjusted => Some(confounded.tilt().to_vec()),
        _ => scenario.tilt().map(Vec::from),
    }
}

/// The same, when those are the coefficients that were fitted.
pub fn true_coefficients(analysis: &Analysis) -> Option<Vec<f64>> {
    let is_linear =
        analysis.model().tilt.terms().into_iter().eq(analysis.study().variables().map(Term::Linear));
    true_tilt(analysis).filter(|_| is_linear)
}

/// The density ratio w along one measurement, with the other variables held.
pub struct RatioCurves {
    /// For each case group.
    pub fitted: Vec<Vec<[f64; 2]>>,
    pub truth: Option<Vec<[f64; 2]>>,
}

/// The density ratios along one measurement, with the other variables held.
pub fn ratio_curves(analysis: &Analysis, measurement: usize) -> RatioCurves {
    let curve = |log_ratio: &dyn Fn(&[f64]) -> f64| {
        let mut point: Vec<f64> =
            analysis.study().variables().map(|variable| analysis.held(variable)).collect();
        let mut curve = Vec::new();
        for x in grid(analysis.fitted.extent(measurement).range, RATIO_POINTS) {
            point[measurement] = x;
            curve.push([x, log_ratio(&point).clamp(-300.0, 300.0).exp()]);
        }
        curve.retain(|[_, ratio]| ratio.is_finite());
        curve
    };
    RatioCurves {
        fitted: analysis
            .study()
            .cases()
            .map(|group| curve(&|t| analysis.model().tilt.log_ratio(group, t)))
            .collect(),
        truth: true_tilt(analysis).map(|truth| curve(&|t| truth[0] + dot(&truth[1..], t))),
    }
}
