//! A formula that has been read, and can be computed.

use super::operation::{Operation, Operator};
use super::values::{Computed, Values};
use super::{evaluate, grammar};
use crate::sorting::{Arrange, SortedMap};

/// A well-formed formula. Whether its columns are of the right kinds shows only when it is evaluated.
#[derive(Clone, Debug)]
pub struct Formula {
    text: String,
    operations: Vec<Operation>,
}

impl Formula {
    /// Reads `text`, in which the names of `columns` may appear. An error is a sentence for the user.
    pub fn parse(text: &str, columns: &[String]) -> Result<Self, String> {
        Ok(Self { text: text.into(), operations: grammar::parse(text, columns)? })
    }

    /// The columns that it uses, by their places in the list given to `parse`: ascending, and each once.
    pub fn columns(&self) -> Vec<usize> {
        let mut used = Vec::new();
        for operation in &self.operations {
            if let Operator::Column(column) = operation.operator {
                used.push(column);
            }
        }
        used.arrange_by(usize::cmp);
        used.dedup();
        used
    }

    /// Computes every row. `column` is asked once for each of `columns()`, and must give `rows` values.
    /// An error of its own is passed on unchanged.
    pub fn evaluate(
        &self,
        rows: usize,
        column: &mut dyn FnMut(usize) -> Result<Values, String>,
    ) -> Result<Computed, String> {
        let mut columns = SortedMap::new();
        for index in self.columns() {
            let values = column(index)?;
            let length = match &values {
                Values::Numbers(numbers) => numbers.len(),
                Values::Labels { codes, .. } => codes.len(),
            };
            assert_eq!(length, rows, "a column has a value for each row");
            columns.insert(index, values);
        }
        Ok(evaluate::evaluate(&self.text, &self.operations, &columns)?.into_computed(rows))
    }
}
