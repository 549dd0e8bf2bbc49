//! Formulas for new columns, such as `weight / (height / 100)²` or `if(age >= 65, "old", "young")`.
//!
//! From the loosest to the tightest, the operators are `or`, `and`, `not`, comparisons, `+ -`, `* /`, a sign,
//! and `^`. The functions are in `operation::FUNCTIONS`.

mod arithmetic;
mod column_names;
mod evaluate;
mod grammar;
mod intervals;
mod logic;
mod operand;
mod operation;
mod parsed;
mod scanner;
mod series;
#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests;
mod text;
mod values;
mod wording;

pub use parsed::Formula;
pub use values::Values;
