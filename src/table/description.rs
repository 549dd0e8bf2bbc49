//! What a file says about a column, beside its name and its cells.

use serde::{Deserialize, Serialize};

/// Empty for most text files and workbooks.
#[derive(Clone, Default)]
pub struct ColumnMetadata {
    pub label: Option<String>,
    pub storage: Option<Storage>,
    /// Codes, spelled as the cells are, with their labels. A label may be empty.
    pub value_labels: Vec<(String, String)>,
    /// Whether SPSS gives the variable's level of measurement as nominal.
    pub is_nominal: bool,
}

/// The columns by which a statistical file says that its rows were sampled or are to be weighted.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct StatedDesign {
    pub weights: Option<String>,
    /// SPSS's weights are meant to be counts, but are used for sampling weights too.
    pub may_be_counts: bool,
    pub strata: Option<String>,
    pub clusters: Option<String>,
}

/// The type that a statistical file gives a variable.
#[derive(Clone, Copy, PartialEq)]
pub enum Storage {
    Number,
    Text,
    /// A date or a time, spelled out in the cells.
    Date,
    /// A number of weeks, months, quarters or years from some day.
    Period,
}
