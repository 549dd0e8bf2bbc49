//! One term of the tilt. It may have many columns.

use serde::{Deserialize, Serialize};

use crate::model::study::Study;

/// A term over variables that are named (in settings) or numbered (in a model).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Term<V = usize> {
    /// A measurement itself, or a 0/1 column for each level of a category but its baseline.
    Linear(V),
    Square(V),
    Log(V),
    Root(V),
    /// Each column of one variable's linear term times each column of the other's.
    Product(V, V),
    /// The columns that bend a measurement's linear term into a natural cubic spline.
    Spline(V),
    /// The one bend of a spline with three knots.
    Bend(V),
    /// That bend of the first measurement, times the second less its median. Without the median, the model would
    /// depend on where the second one's scale has its zero.
    BendProduct(V, V),
    /// Each column of a measurement's own terms but the linear one, times each of a variable that has levels. With
    /// their product, it gives every level a curve of its own.
    CurveProduct(V, V),
}

impl<V: PartialEq> Term<V> {
    /// The two factors of a product, or the one variable twice.
    pub fn variables(&self) -> [&V; 2] {
        match self {
            Self::Product(first, second)
            | Self::BendProduct(first, second)
            | Self::CurveProduct(first, second) => [first, second],
            Self::Linear(only)
            | Self::Square(only)
            | Self::Log(only)
            | Self::Root(only)
            | Self::Spline(only)
            | Self::Bend(only) => [only, only],
        }
    }

    pub fn holds(&self, variable: &V) -> bool {
        self.variables().contains(&variable)
    }

    pub fn is_product(&self) -> bool {
        matches!(self, Self::Product(..) | Self::BendProduct(..) | Self::CurveProduct(..))
    }

    /// Whether it makes this measurement's effect other than a straight line.
    pub fn curves(&self, measurement: &V) -> bool {
        self.holds(measurement) && !self.is_product() && !matches!(self, Self::Linear(_))
    }

    /// The measurement that the term has knots in, if it has any.
    pub fn splined(&self) -> Option<&V> {
        matches!(self, Self::Spline(_) | Self::Bend(_) | Self::BendProduct(..)).then(|| self.variables()[0])
    }

    /// Equal, or the same product with its factors the other way round.
    pub fn is_same(&self, other: &Self) -> bool {
        self == other
            || matches!((self, other), (Self::Product(a, b), Self::Product(c, d)) if a == d && b == c)
    }

    /// The same term with its variables referred to in another way, such as by name for number.
    pub fn map<W>(&self, rename: impl Fn(&V) -> W) -> Term<W> {
        match self {
            Self::Linear(variable) => Term::Linear(rename(variable)),
            Self::Square(variable) => Term::Square(rename(variable)),
            Self::Log(variable) => Term::Log(rename(variable)),
            Self::Root(variable) => Term::Root(rename(variable)),
            Self::Product(first, second) => Term::Product(rename(first), rename(second)),
            Self::Spline(variable) => Term::Spline(rename(variable)),
            Self::Bend(variable) => Term::Bend(rename(variable)),
            Self::BendProduct(first, second) => Term::BendProduct(rename(first), rename(second)),
            Self::CurveProduct(first, second) => Term::CurveProduct(rename(first), rename(second)),
        }
    }
}

impl Term<String> {
    /// The term as a user reads it, such as "age × height".
    pub fn label(&self) -> String {
        match self {
            Self::Linear(name) => name.clone(),
            Self::Square(name) => format!("{name}²"),
            Self::Log(name) => format!("log {name}"),
            Self::Root(name) => format!("√{name}"),
            Self::Product(first, second) => format!("{first} × {second}"),
            Self::Spline(name) => format!("spline of {name}"),
            Self::Bend(name) => format!("bend in {name}"),
            Self::BendProduct(first, second) => format!("bend in {first} × {second}"),
            Self::CurveProduct(first, second) => format!("curve of {first} × {second}"),
        }
    }

    /// As it is typed on the command line.
    pub fn formula(&self) -> String {
        match self {
            Self::Linear(name) => name.clone(),
            Self::Square(name) => format!("{name}^2"),
            Self::Log(name) => format!("log({name})"),
            Self::Root(name) => format!("sqrt({name})"),
            Self::Product(first, second) => format!("{first}*{second}"),
            Self::Spline(name) => format!("spline({name})"),
            Self::Bend(name) => format!("bend({name})"),
            Self::BendProduct(first, second) => format!("bend({first})*{second}"),
            Self::CurveProduct(first, second) => format!("curve({first})*{second}"),
        }
    }
}

impl Term {
    pub fn named(self, study: &Study) -> Term<String> {
        self.map(|&variable| study.name(variable).to_owned())
    }

    /// Every term that the study's variables allow, in the order in which a tilt lists them.
    pub fn all(study: &Study) -> Vec<Self> {
        let mut terms: Vec<Self> = study.variables().map(Self::Linear).collect();
        for form in [Self::Square, Self::Log, Self::Root, Self::Spline] {
            terms.extend(study.variables().filter(|&variable| study.category(variable).is_none()).map(form));
        }
        for second in study.variables() {
            terms.extend((0..second).map(|first| Self::Product(first, second)));
        }
        if let Some(response) = study.response_number() {
            terms.push(Self::Bend(response));
            terms.extend(study.covariate_numbers().map(|covariate| Self::BendProduct(covariate, response)));
        }
        let (leveled, measured): (Vec<usize>, Vec<usize>) =
            study.variables().partition(|&variable| study.as_levels(variable).is_some());
        for second in leveled {
            terms.extend(measured.iter().map(|&first| Self::CurveProduct(first, second)));
        }
        terms
    }
}
