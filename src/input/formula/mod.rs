//! The one language of filters, probability boxes and new columns: `sex = Male, 20 <= age < 40`, or
//! `weight / (height / 100)²`. A filter or a box is a formula whose value is true, false or missing.
//!
//! From the loosest to the tightest, the operators are `, ;`, `or`, `and &`, `not`, comparisons, `+ -`, `* /`,
//! a sign, and `^`. The functions are in `operation::FUNCTIONS`.

mod arithmetic;
mod bare_labels;
mod column_names;
mod comparison;
mod dates;
mod evaluate;
mod grammar;
mod intervals;
mod logic;
mod operand;
mod operation;
mod parsed;
mod scanner;
mod series;
mod shown_labels;
mod source;
mod study_source;
mod study_variables;
#[cfg(all(test, not(target_arch = "wasm32")))]
pub mod tests;
mod text;
mod values;
mod wording;
mod writing;

pub use dates::ambiguous_date;
pub use operation::{Mention, Operator, Use};
pub use parsed::Formula;
pub use source::{FormulaSource, NumberColumns};
pub use study_source::{StudySource, uses};
pub use study_variables::StudyVariables;
pub use values::{Undefined, Values};
pub use writing::{backticked, quoted_label, reworded, written_name};
