//! A formula that has been read, and can be computed.

use super::evaluate::{evaluate, stack_after};
use super::grammar;
use super::operation::{Mention, Operation, Operator};
use super::source::FormulaSource;
use super::values::{Computed, Undefined};

/// A well-formed formula. Whether its parts are of the right kinds shows only when it is computed.
pub struct Formula<'a> {
    text: &'a str,
    source: &'a dyn FormulaSource,
    operations: Vec<Operation>,
}

impl<'a> Formula<'a> {
    /// Reads `text`, in which the columns of `source` may appear. An error is a sentence for the user.
    pub fn parse(text: &'a str, source: &'a dyn FormulaSource) -> Result<Self, String> {
        Ok(Self { text, source, operations: grammar::parse(text, source)? })
    }

    /// Each after its inputs.
    pub fn operations(&self) -> &[Operation] {
        &self.operations
    }

    /// Each place where the text names a column, from left to right.
    pub fn mentions(&self) -> Vec<&Mention> {
        let mut mentions = Vec::from_iter(self.operations.iter().filter_map(|each| each.operator.mention()));
        mentions.sort_by_key(|mention| mention.span.start);
        mentions.dedup_by_key(|mention| mention.span.start);
        mentions
    }

    /// Computes every row, for a new column.
    pub fn evaluate(&self) -> Result<Computed, String> {
        evaluate(self.text, &self.operations, self.source)?.into_computed(self.source.rows())
    }

    /// If it cuts a measurement into levels: the text of that measurement, and its value in every row.
    pub fn cut_measurement(&self) -> Option<(String, Vec<f64>)> {
        use Operator::{ControlQuantiles, Cut, PlainQuantiles, Quantiles};
        let (last, inputs) = self.operations.split_last()?;
        matches!(last.operator, Cut | Quantiles | ControlQuantiles | PlainQuantiles).then_some(())?;
        let first = stack_after(self.text, inputs, self.source).ok()?.into_iter().next()?;
        let (text, numbers) = (self.text[first.span.clone()].into(), first.into_numbers().ok()?);
        Some((text, (0..self.source.rows()).map(|row| numbers.at(row).unwrap_or(f64::NAN)).collect()))
    }

    /// Whether each row meets the condition, and the rows that do not because it is undefined there.
    pub fn holds(&self) -> Result<(Vec<bool>, Vec<Undefined>), String> {
        let result = evaluate(self.text, &self.operations, self.source)?;
        let (condition, rows) = (result.condition()?, self.source.rows());
        Ok(((0..rows).map(|row| condition.at(row) == Ok(true)).collect(), condition.undefined(rows)))
    }
}
