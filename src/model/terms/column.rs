//! The columns that a term stands for. Each has one β.

use super::spline;
use super::term::Term;
use crate::model::study::Study;

/// A measurement's value, or whether a category has one level.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Factor {
    pub variable: usize,
    pub level: Option<u16>,
}

impl Factor {
    /// A measurement, which has no level.
    pub fn measured(variable: usize) -> Self {
        Self { variable, level: None }
    }

    /// The factor, where its variable is `number`: a value, or a level's code.
    pub fn at(self, number: f64) -> f64 {
        self.level.map_or(number, |level| f64::from(number == f64::from(level)))
    }

    /// The factors of a variable's linear term.
    fn all(study: &Study, variable: usize) -> Vec<Self> {
        match study.category(variable) {
            Some(category) => {
                category.contrasted().map(|level| Self { variable, level: Some(level) }).collect()
            }
            None => vec![Self::measured(variable)],
        }
    }

    /// Given what its `variable` is called.
    fn name(self, study: &Study, variable: &str) -> String {
        match study.category(self.variable).zip(self.level) {
            Some((category, level)) => format!("{variable}={}", category.levels[usize::from(level)]),
            None => variable.to_owned(),
        }
    }
}

/// One column of b(t).
#[derive(Clone, Debug, PartialEq)]
pub struct TermColumn {
    /// The term, narrowed to one level of each category in it.
    pub shape: Term<Factor>,
    /// A spline's knots, and which of its bends this is.
    pub bend: Option<(Vec<f64>, usize)>,
    /// The level outside which the column is zero.
    pub within: Option<Factor>,
}

impl TermColumn {
    /// The columns of one of a model's `terms`. A spline has up to `knot_count` knots, and no column if it cannot bend.
    pub fn all(study: &Study, term: Term, terms: &[Term], knot_count: usize) -> Vec<Self> {
        let plain = |shape| Self { shape, bend: None, within: None };
        match term {
            Term::Linear(variable) => {
                Factor::all(study, variable).into_iter().map(Term::Linear).map(plain).collect()
            }
            Term::Product(first, second) => {
                let mut columns = Vec::new();
                for second in Factor::all(study, second) {
                    let firsts = Factor::all(study, first).into_iter();
                    columns.extend(firsts.map(|first| plain(Term::Product(first, second))));
                }
                columns
            }
            Term::CurveProduct(measurement, category) => {
                let curved = terms.iter().filter(|own| own.curves(&measurement));
                let own = Vec::from_iter(curved.flat_map(|&own| Self::all(study, own, terms, knot_count)));
                let in_level =
                    |level| own.iter().map(move |column| Self { within: Some(level), ..column.clone() });
                Factor::all(study, category).into_iter().flat_map(in_level).collect()
            }
            Term::Spline(_) | Term::Bend(_) | Term::BendProduct(..) => {
                let knots = spline::knots_of(study, term, knot_count).unwrap_or_default();
                let shape = term.map(|&variable| Factor::measured(variable));
                let pieces = 0..knots.len().saturating_sub(2);
                pieces.map(|piece| Self { bend: Some((knots.clone(), piece)), ..plain(shape) }).collect()
            }
            Term::Square(_) | Term::Log(_) | Term::Root(_) => {
                vec![plain(term.map(|&variable| Factor::measured(variable)))]
            }
        }
    }

    pub fn term(&self) -> Term {
        let own = self.shape.map(|factor| factor.variable);
        self.within.map_or(own, |level| Term::CurveProduct(*own.variables()[0], level.variable))
    }

    /// Such as `age`, `sex=male`, `sex=male × age` or `age spline 2`.
    pub fn name(&self, study: &Study) -> String {
        self.named_by(study, |variable| study.name(variable))
    }

    /// The same, with other names for the variables.
    pub fn named_by<'a>(&self, study: &Study, name_of: impl Fn(usize) -> &'a str) -> String {
        let name = |factor: &Factor| factor.name(study, name_of(factor.variable));
        let own = match (&self.shape, &self.bend) {
            (Term::Spline(factor), Some((_, piece))) => format!("{} spline {}", name(factor), piece + 1),
            _ => self.shape.map(name).label(),
        };
        self.within.map_or(own.clone(), |level| format!("{own} × {}", name(&level)))
    }
}
