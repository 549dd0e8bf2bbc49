//! Why a study cannot be fitted.

use super::terms::term::Term;

/// A level of a category, or a pair of levels of two, at which a group has no rows.
#[derive(Clone, Debug, PartialEq)]
pub struct EmptyCell {
    /// Each category, with its level.
    pub levels: Vec<(usize, u16)>,
    pub group: usize,
}

/// The cause of a refusal.
#[derive(Clone, Debug, PartialEq)]
pub enum FitError {
    NoTerms,
    TooManyColumns {
        columns: usize,
        limit: usize,
    },
    SmallGroup {
        group: usize,
        rows: usize,
    },
    FewRows {
        rows: usize,
        columns: usize,
    },
    Constant(Term),
    /// The variable's size or spread is beyond what products of several such variables can hold.
    Magnitude {
        variable: usize,
    },
    /// The term has no value at this pooled row.
    Domain {
        term: Term,
        row: usize,
    },
    Collinear {
        term: Term,
        with: Vec<Term>,
    },
    /// The odds ratio of these levels is zero or infinite.
    EmptyCells(Vec<EmptyCell>),
    /// A plane in `terms` divides each of the `pairs` of groups, `wholly` or with ties on the plane.
    Separated {
        terms: Vec<Term>,
        pairs: Vec<[usize; 2]>,
        wholly: bool,
    },
    NoConvergence,
}
