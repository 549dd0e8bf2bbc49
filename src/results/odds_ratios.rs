//! Odds ratios, crude and adjusted, as logarithms; and the tests of whole variables.

use std::f64::consts::LN_2;
use std::rc::Rc;

use super::contrasts::{Change, Contrast, Effect, starting_value};
use super::counts::from_counts;
use super::tilt::odds_betas;
use crate::analysis::Analysis;
use crate::model::fit::fitter::Specification;
use crate::model::fit::inference::{self, Inferred, Test};
use crate::model::fit::tilt::{Estimate, Tilt};
use crate::model::study::Study;
use crate::model::terms::basis::in_order;
use crate::model::terms::column::Factor;
use crate::model::terms::term::Term;
use crate::numeric::summary::grid;

const CURVE_POINTS: usize = 61;

/// A fit, with the interval of each β.
pub struct OddsFit {
    pub tilt: Rc<Tilt>,
    betas: Rc<Vec<Vec<Inferred>>>,
}

impl OddsFit {
    /// A fit that is wanted for one `variable`'s odds ratios. An empty cell costs only its own.
    pub fn new(study: &Study, specification: &Specification, variable: usize) -> Option<Self> {
        Some(Self::of(study, Tilt::limit(study, specification).ok()?, variable))
    }

    pub fn of(study: &Study, tilt: Tilt, variable: usize) -> Self {
        Self {
            betas: inference::betas_profiling(study, &tilt, |term| term.holds(&variable)).into(),
            tilt: tilt.into(),
        }
    }

    /// None where the fit does not determine it, or a term has no value at either end of the contrast.
    pub fn log_odds_ratio(
        &self,
        analysis: &Analysis,
        effect: &Effect,
        contrast: Contrast,
        group: usize,
    ) -> Option<Inferred> {
        self.between(effect.variable, contrast.change, &effect.points(analysis, contrast), group)
    }

    /// That of a rise of 1 in a measurement of the `study` that was fitted.
    pub fn slope(&self, study: &Study, measurement: usize, group: usize) -> Option<Inferred> {
        self.between(measurement, Change::Units(1.0), &unit_rise(study.point(0), measurement), group)
    }

    fn between(
        &self,
        variable: usize,
        change: Change,
        [point, against]: &[Vec<f64>; 2],
        group: usize,
    ) -> Option<Inferred> {
        let estimate = self.tilt.log_odds_ratio(group, point, against);
        match self.single_beta(variable, change).filter(|_| !estimate.value.is_nan()) {
            Some((column, multiple)) => Some(scaled(self.betas[group][column], multiple)),
            None => estimate.is_determined().then(|| inference::wald(&self.tilt, estimate)),
        }
    }

    /// The column, if the change is a multiple of one β. Its interval then serves, which may be a profile's.
    fn single_beta(&self, variable: usize, change: Change) -> Option<(usize, f64)> {
        let layout = &self.tilt.layout;
        let terms = self.tilt.specification.terms.iter().filter(|term| !self.tilt.matched_on.contains(term));
        if terms.filter(|term| term.holds(&variable)).count() > 1 {
            return None;
        }
        let measured = Factor::measured(variable);
        let (shape, multiple) = match change {
            Change::Level(level) => (Term::Linear(Factor { variable, level: Some(level) }), 1.0),
            Change::Units(units) | Change::Deviation(units) => (Term::Linear(measured), units),
            Change::Doubling => (Term::Log(measured), LN_2),
            Change::Between { .. } => return None,
        };
        Some(((0..layout.width()).find(|&column| layout.column(column).shape == shape)?, multiple))
    }
}

/// A point that is higher by 1 in a measurement, and the `point` itself.
pub fn unit_rise(point: Vec<f64>, measurement: usize) -> [Vec<f64>; 2] {
    let mut points = [point.clone(), point];
    points[0][measurement] += 1.0;
    points
}

/// A β's estimate and interval, for a `multiple` of it.
pub fn scaled(beta: Inferred, multiple: f64) -> Inferred {
    let Estimate { value, standard_error } = beta.estimate;
    let [first, second] = beta.interval.map(|end| multiple * end);
    Inferred {
        estimate: Estimate { value: multiple * value, standard_error: multiple.abs() * standard_error },
        interval: [first.min(second), first.max(second)],
        ..beta
    }
}

/// Whether the model's odds ratios of an effect can differ from the crude ones.
pub fn is_adjusted(analysis: &Analysis, effect: &Effect) -> bool {
    analysis.study().variables().len() > 1 + usize::from(effect.modifier.is_some())
}

/// The log odds ratio of a case group against the reference, under the whole model. An infinite one has an
/// interval only where nothing is adjusted for.
pub fn adjusted(analysis: &Analysis, effect: &Effect, contrast: Contrast, group: usize) -> Option<Inferred> {
    let fit = OddsFit { tilt: analysis.fitted.odds_tilt.clone(), betas: odds_betas(analysis) };
    let unadjusted =
        || (!is_adjusted(analysis, effect)).then(|| infinite(analysis, effect, contrast, group))?;
    fit.log_odds_ratio(analysis, effect, contrast, group).or_else(unadjusted)
}

/// The same from the variable alone, on the same rows and under the same design. With a modifier, it is the crude
/// odds ratio within each of its levels.
pub fn crude(analysis: &Analysis, effect: &Effect, contrast: Contrast, group: usize) -> Option<Inferred> {
    let alone = analysis.fitted.once((effect.variable, effect.modifier), |fitted, (variable, modifier)| {
        let study = fitted.study();
        OddsFit::new(
            study,
            &crude_specification(study, &fitted.odds_tilt.specification, variable, modifier),
            variable,
        )
    });
    let finite = Option::as_ref(&alone).and_then(|fit| fit.log_odds_ratio(analysis, effect, contrast, group));
    finite.or_else(|| infinite(analysis, effect, contrast, group))
}

/// The terms of the `whole` that hold only the variable, in each level of any modifier.
pub fn crude_specification(
    study: &Study,
    whole: &Specification,
    variable: usize,
    modifier: Option<usize>,
) -> Specification {
    let mut terms = whole.without(|term| term.variables() != [&variable; 2]).terms;
    if terms.is_empty() {
        terms.push(Term::Linear(variable));
    }
    if let Some(modifier) = modifier {
        terms.push(Term::Linear(modifier));
        terms.extend(whole.terms.iter().filter(|term| term.holds(&variable) && term.holds(&modifier)));
    }
    whole.with_terms(in_order(study, &terms))
}

/// The crude odds ratio of an empty cell, with its one-sided interval.
fn infinite(analysis: &Analysis, effect: &Effect, contrast: Contrast, group: usize) -> Option<Inferred> {
    from_counts(analysis, effect, contrast, group).filter(|found| found.estimate.value.is_infinite())
}

/// Along a measurement: x, the odds ratio against its starting value, and the ends of the 95% CI.
pub fn curve(analysis: &Analysis, effect: &Effect, among: Option<u16>, group: usize) -> Vec<[f64; 4]> {
    let (tilt, from) = (analysis.odds_tilt(), starting_value(analysis, effect.variable));
    let range = analysis.fitted.extent(effect.variable).range;
    let mut xs = grid(range, CURVE_POINTS);
    if range[0] < from && from < range[1] {
        // The band closes there.
        xs.insert(xs.partition_point(|&x| x < from), from);
        xs.dedup();
    }
    let at = |to: f64| {
        let [point, against] =
            effect.points(analysis, Contrast { change: Change::Between { from, to }, among });
        let Inferred { estimate, interval: [low, high], .. } =
            inference::wald(tilt, tilt.log_odds_ratio(group, &point, &against));
        let [ratio, low, high] = [estimate.value, low, high].map(|log| log.clamp(-300.0, 300.0).exp());
        ratio.is_finite().then_some([to, ratio, low, high])
    };
    xs.into_iter().filter_map(at).collect()
}

/// The test that a variable adds nothing to the rest, over all its terms and all the groups.
/// A single β keeps the test that goes with its interval. None if the variable has no β.
pub fn variable_test(analysis: &Analysis, variable: usize) -> Option<Test> {
    let (columns, found) =
        (analysis.odds_tilt().layout.columns_where(|term| term.holds(&variable)), odds_betas(analysis));
    if let ([column], [betas]) = (&columns[..], &found[..])
        && analysis.study().survey().is_none()
        && analysis.odds_tilt().limit.is_none()
    {
        let Inferred {
            estimate: Estimate { value, standard_error }, p_value, kind, likelihood_ratio, ..
        } = betas[*column];
        let statistic = likelihood_ratio.unwrap_or((value / standard_error).powi(2));
        return Some(Test { kind, statistic, degrees: 1, p_value });
    }
    *analysis.fitted.once(variable, |fitted, variable| {
        inference::joint_test(fitted.study(), &fitted.odds_tilt, &|term| term.holds(&variable))
    })
}

pub fn product_tests(analysis: &Analysis) -> Rc<Vec<(Term, Test)>> {
    analysis.fitted.once((), |fitted, ()| {
        let tilt = &fitted.odds_tilt;
        // A curve in each level is one interaction with its line.
        let whole = |term: Term| match term {
            Term::CurveProduct(first, second) => Term::Product(first.min(second), first.max(second)),
            other => other,
        };
        let mut products = Vec::new();
        for product in tilt.specification.terms.iter().copied().filter(Term::is_product).map(whole) {
            if !products.contains(&product) {
                products.push(product);
            }
        }
        let test = |product| {
            Some((product, inference::joint_test(fitted.study(), tilt, &|term| whole(term) == product)?))
        };
        products.into_iter().filter_map(test).collect()
    })
}
