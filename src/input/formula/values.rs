//! What comes out of a formula.

#[derive(Clone, Debug, PartialEq)]
pub enum Values {
    /// NaN is missing.
    Numbers(Vec<f64>),
    /// Each row's place in `labels`. An ordered result keeps labels that no row has.
    Labels { labels: Vec<String>, codes: Vec<Option<u32>>, ordered: bool },
}

#[derive(Clone, Debug, PartialEq)]
pub struct Computed {
    pub values: Values,
    /// The rows that had every input but no finite result, by cause, in order of their first rows.
    pub undefined: Vec<Undefined>,
}

/// The rows that one cause left without a value.
#[derive(Clone, Debug, PartialEq)]
pub struct Undefined {
    /// Such as "a division by zero".
    pub cause: &'static str,
    pub count: usize,
    /// From zero.
    pub first_row: usize,
}
