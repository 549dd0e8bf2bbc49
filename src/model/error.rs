//! Why a study cannot be fitted.

use super::terms::term::Term;

/// A level of a category, or a pair of levels of two, at which a group has no rows.
#[derive(Clone, Debug, PartialEq)]
pub struct EmptyCell {
    /// Each category, with its level.
    pub levels: Vec<(usize, u16)>,
    pub group: usize,
}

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
    /// Firth's penalty is for independent rows, not for matched sets or a survey.
    FirthWithDesign,
    SetsNeedTwoGroups {
        groups: usize,
    },
    /// Matched sets cannot have counts or survey weights.
    WeightedSets,
    /// None of this many sets has both a case and a control.
    NoUsableSet {
        sets: usize,
    },
    /// In the set with this label, cases times controls is above `limit`.
    LargeSet {
        set: u32,
        cases: usize,
        controls: usize,
        limit: usize,
    },
    /// Every term is constant within every set, so nothing has a β.
    OnlyMatchedTerms(Vec<Term>),
    /// The term differs within sets, but too little for all of its βs, as when some of its levels were matched on.
    PartlyMatched(Term),
    /// The strata with these labels have one cluster each, which gives no variance.
    LoneClusters {
        strata: Vec<u32>,
    },
    /// A survey's degrees of freedom, its clusters minus its strata, must be more than its number of βs.
    FewDegrees {
        degrees: usize,
        slopes: usize,
    },
}
