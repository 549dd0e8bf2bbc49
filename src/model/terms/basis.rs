//! Which terms the tilt has.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::spline;
use super::term::Term;
use crate::model::study::Study;
use crate::numeric::summary::has_distinct;

/// A rule that gives every variable its terms.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Basis {
    /// The least of `fit::ladder`'s bases that the data allow. Its own terms are the linear ones, which it starts from.
    #[default]
    Auto,
    Linear,
    Quadratic,
    Log,
    /// Linear terms, and each covariate times the response: the least that lets two groups' curves cross.
    Crossing,
    /// Linear terms, squares and the smoothed variables' products: exact for normal groups with any covariances.
    SecondOrder,
    /// A spline of each covariate and measured adjustment variable. The response stays linear.
    Spline,
    /// A spline of each covariate and a bend in the response, each pair of covariates, and the response times each
    /// covariate and its bend. Adjustment variables stay linear.
    Flexible,
    /// A term of some other variable is passed over, and an adjustment variable with no term is linear.
    Terms(Vec<Term<String>>),
}

/// How one measurement enters the tilt.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum VariableForm {
    Linear,
    Log,
    Quadratic,
    Spline,
}

impl VariableForm {
    /// In the order of the menu.
    pub const ALL: [Self; 4] = [Self::Linear, Self::Log, Self::Quadratic, Self::Spline];

    pub fn terms(self, variable: usize) -> Vec<Term> {
        match self {
            Self::Linear => vec![Term::Linear(variable)],
            Self::Log => vec![Term::Log(variable)],
            Self::Quadratic => vec![Term::Linear(variable), Term::Square(variable)],
            Self::Spline => vec![Term::Linear(variable), Term::Spline(variable)],
        }
    }
}

impl Basis {
    /// The fixed bases that have a name, in the order of the menu.
    pub const NAMED: [Self; 7] = [
        Self::Linear,
        Self::Quadratic,
        Self::Log,
        Self::Crossing,
        Self::SecondOrder,
        Self::Spline,
        Self::Flexible,
    ];

    /// Its name in menus and tables.
    pub fn label(&self) -> &'static str {
        match self {
            Self::Auto => "Automatic",
            Self::Linear => "Linear",
            Self::Quadratic => "Quadratic",
            Self::Log => "Log",
            Self::Crossing => "Linear with x·y products",
            Self::SecondOrder => "Quadratic with all products",
            Self::Spline => "Splines",
            Self::Flexible => "Flexible",
            Self::Terms(_) => "Chosen terms",
        }
    }

    /// The terms of this basis alone.
    pub fn terms(&self, study: &Study) -> Vec<Term> {
        self.terms_with(study, &BTreeMap::new(), &[])
    }

    /// The terms, where `forms` overrules the basis for some measurements and `products` are added to it.
    pub fn terms_with(
        &self,
        study: &Study,
        forms: &BTreeMap<String, VariableForm>,
        products: &[[String; 2]],
    ) -> Vec<Term> {
        let mut wanted = self.products(study);
        for variable in study.variables() {
            let form = forms.get(study.name(variable)).filter(|_| study.category(variable).is_none());
            wanted.extend(form.map_or_else(|| self.own_terms(study, variable), |form| form.terms(variable)));
        }
        for [first, second] in products {
            if let (Some(first), Some(second)) = (study.variable_named(first), study.variable_named(second)) {
                wanted.push(interaction(study, &in_order(study, &wanted), [first, second]));
            }
        }
        in_order(study, &wanted)
    }

    /// The terms that hold `variable` and no other.
    fn own_terms(&self, study: &Study, variable: usize) -> Vec<Term> {
        let is_adjustment = study.adjustment_numbers().contains(&variable);
        // Every form of a variable with two values is the same model, and only the linear one always exists.
        let can_bend =
            !is_adjustment || study.measurement(variable).is_some_and(|m| has_distinct(&m.values, 3));
        let form = match self {
            Self::Terms(chosen) => {
                let own = numbered(chosen, study).filter(|term| term.variables() == [&variable; 2]);
                let mut own: Vec<Term> = own.collect();
                if own.contains(&Term::Spline(variable)) || (own.is_empty() && is_adjustment) {
                    own.push(Term::Linear(variable));
                }
                return own;
            }
            Self::Flexible if study.response_number() == Some(variable) => {
                return vec![Term::Linear(variable), Term::Bend(variable)];
            }
            Self::Flexible if !is_adjustment => VariableForm::Spline,
            Self::Quadratic | Self::SecondOrder if can_bend => VariableForm::Quadratic,
            Self::Log if can_bend => VariableForm::Log,
            Self::Spline if can_bend && study.response_number() != Some(variable) => VariableForm::Spline,
            _ => VariableForm::Linear,
        };
        form.terms(variable)
    }

    fn products(&self, study: &Study) -> Vec<Term> {
        let with_earlier = |second: usize| (0..second).map(move |first| Term::Product(first, second));
        match self {
            Self::Crossing => study.response_number().into_iter().flat_map(with_earlier).collect(),
            Self::SecondOrder => study.smoothed().flat_map(with_earlier).collect(),
            Self::Flexible => {
                let response = study.covariates.len();
                let bent = study.covariate_numbers().map(|covariate| Term::BendProduct(covariate, response));
                study.smoothed().flat_map(with_earlier).chain(bent).collect()
            }
            Self::Terms(chosen) => numbered(chosen, study).filter(Term::is_product).collect(),
            _ => Vec::new(),
        }
    }
}

/// That of two variables, in a model with these `terms`. Where a measurement is curved, each level of the other gets a
/// whole curve, as `log(x) * level` gives it in R.
fn interaction(study: &Study, terms: &[Term], [first, second]: [usize; 2]) -> Term {
    let is_curved_by_level = |&[measurement, levels]: &[usize; 2]| {
        terms.iter().any(|term| term.curves(&measurement))
            && study.as_levels(levels).is_some()
            && study.as_levels(measurement).is_none()
    };
    match [[first, second], [second, first]].into_iter().find(is_curved_by_level) {
        Some([measurement, levels]) => Term::CurveProduct(measurement, levels),
        None => Term::Product(first, second),
    }
}

/// Those of the `chosen` terms that the study's variables allow.
fn numbered<'a>(chosen: &'a [Term<String>], study: &'a Study) -> impl Iterator<Item = Term> + 'a {
    chosen.iter().filter_map(|term| {
        let is_known = term.variables().iter().all(|name| study.variable_named(name).is_some());
        let term = is_known.then(|| term.map(|name| study.variable_named(name).unwrap_or(0)))?;
        let needs_measurement = !matches!(term, Term::Linear(_) | Term::Product(..));
        (!needs_measurement || study.category(*term.variables()[0]).is_none()).then_some(term)
    })
}

/// The `wanted` terms in their usual order, once each, and without those that have no columns.
/// A curve in each level brings that level's own intercept, and its line if the curve has one.
pub fn in_order(study: &Study, wanted: &[Term]) -> Vec<Term> {
    let can_bend = |term: &Term| term.splined().is_none_or(|&variable| spline::can_bend(study, variable));
    let mut kept = Vec::new();
    for &term in wanted.iter().filter(|term| can_bend(term)) {
        let Term::CurveProduct(measurement, levels) = term else {
            kept.push(term);
            continue;
        };
        if wanted.iter().any(|own| own.curves(&measurement) && can_bend(own)) {
            kept.extend([term, Term::Linear(levels)]);
        }
        kept.extend(
            wanted.contains(&Term::Linear(measurement)).then_some(Term::Product(measurement, levels)),
        );
    }
    Term::all(study).into_iter().filter(|term| kept.iter().any(|own| own.is_same(term))).collect()
}
