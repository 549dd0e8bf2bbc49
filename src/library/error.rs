//! Why a call has no answer.

use crate::model::error::FitError;
use crate::model::study::Study;
use crate::model::terms::term::Term;

/// Why a study cannot be made or fitted, or an estimate cannot be given. Groups and rows count from 0.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    #[error("a study needs at least 2 groups, and has {0}")]
    FewGroups(usize),
    #[error("a study needs 1 to {limit} variables, and has {found}")]
    VariableCount { found: usize, limit: usize },
    #[error("row {row} of group {group} has {found} values, and there are {expected} variables")]
    RowLength { group: usize, row: usize, found: usize, expected: usize },
    #[error("{variable} is not a finite number in row {row} of group {group}")]
    NotFinite { group: usize, row: usize, variable: String },
    #[error("group {group} has {rows} rows, and needs at least 2")]
    SmallGroup { group: usize, rows: usize },
    #[error("{rows} rows are too few for {coefficients} coefficients")]
    FewRows { rows: usize, coefficients: usize },
    #[error("the basis has {coefficients} coefficients, and the limit is {limit}")]
    LargeBasis { coefficients: usize, limit: usize },
    #[error("{term} is constant")]
    Constant { term: String },
    #[error("{variable} must be below 1e24 and vary by more than 1e-18")]
    OutOfRange { variable: String },
    #[error("{term} is a linear combination of other terms")]
    Collinear { term: String },
    #[error("the groups are separated, so the coefficients are infinite")]
    Separated,
    #[error("the fit did not converge")]
    NoConvergence,
    #[error("there is no group {group}, since the study has {groups}")]
    NoSuchGroup { group: usize, groups: usize },
    #[error("a curve needs a covariate besides the response")]
    NoCovariate,
    #[error("{expected} bandwidths are needed, each positive and finite")]
    Bandwidths { expected: usize },
    #[error("point {point} needs {expected} finite values")]
    Point { point: usize, expected: usize },
}

impl Error {
    pub(super) fn of_fit(error: FitError, study: &Study) -> Self {
        let name = |term: Term| term.named(study).label();
        match error {
            FitError::SmallGroup { group, rows } => Self::SmallGroup { group, rows },
            FitError::FewRows { rows, columns } => Self::FewRows { rows, coefficients: columns },
            FitError::TooManyColumns { columns, limit } => Self::LargeBasis { coefficients: columns, limit },
            FitError::Constant(term) => Self::Constant { term: name(term) },
            FitError::Magnitude { variable } => Self::OutOfRange { variable: study.name(variable).into() },
            FitError::Collinear { term, .. } => Self::Collinear { term: name(term) },
            FitError::Separated { .. } => Self::Separated,
            // The other causes need a design, a category or a basis that the library does not offer.
            _ => Self::NoConvergence,
        }
    }
}
