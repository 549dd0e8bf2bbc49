//! The result of one part of a formula, and the checks that it is of the kind that the next part needs.

use std::ops::{Range, RangeInclusive};

use super::arithmetic::finite;
use super::series::{Absence, Series};
use super::text::TextSeries;
use super::values::{Computed, Values};
use super::wording::mistake;

/// The three kinds of result.
pub enum Typed {
    Numbers(Series<f64>),
    Condition(Series<bool>),
    Text(TextSeries),
}

impl Typed {
    /// A column as a formula sees it.
    pub fn of_column(values: &Values) -> Self {
        match values {
            Values::Numbers(numbers) => {
                let read =
                    |&number: &f64| if number.is_nan() { Err(Absence::MissingInput) } else { finite(number) };
                Self::Numbers(Series::Rows(numbers.iter().map(read).collect()))
            }
            Values::Labels { labels, codes, ordered } => {
                let codes =
                    Series::Rows(codes.iter().map(|code| code.ok_or(Absence::MissingInput)).collect());
                Self::Text(TextSeries { labels: labels.clone(), codes, ordered: *ordered })
            }
        }
    }

    /// Whether each row has a value.
    pub fn presence(&self) -> Series<bool> {
        match self {
            Self::Numbers(numbers) => numbers.presence(),
            Self::Condition(condition) => condition.presence(),
            Self::Text(text) => text.codes.presence(),
        }
    }

    /// As a whole formula's result.
    pub fn into_computed(self, rows: usize) -> Computed {
        match self {
            Self::Numbers(numbers) => Computed {
                undefined: numbers.undefined(rows),
                values: Values::Numbers((0..rows).map(|row| numbers.at(row).unwrap_or(f64::NAN)).collect()),
            },
            Self::Condition(condition) => {
                Self::Text(TextSeries::of_condition(&condition)).into_computed(rows)
            }
            Self::Text(text) => {
                Computed { undefined: text.codes.undefined(rows), values: text.into_values(rows) }
            }
        }
    }
}

/// A result, with the part of the formula that gave it.
pub struct Operand<'a> {
    pub value: Typed,
    pub formula: &'a str,
    pub span: Range<usize>,
}

impl Operand<'_> {
    /// The error for finding this in place of what was `expected`.
    pub fn unexpected(&self, expected: &str) -> String {
        let written = &self.formula[self.span.clone()];
        let found = match &self.value {
            Typed::Numbers(Series::Constant(_))
            | Typed::Text(TextSeries { codes: Series::Constant(_), .. }) => written.into(),
            Typed::Numbers(_) => format!("the numbers of “{written}”"),
            Typed::Condition(_) => format!("the condition “{written}”"),
            Typed::Text(_) => format!("the text of “{written}”"),
        };
        mistake(self.formula, self.span.start, expected, &found)
    }

    /// A condition counts as 0 or 1.
    pub fn into_numbers(self) -> Result<Series<f64>, String> {
        match self.value {
            Typed::Numbers(numbers) => Ok(numbers),
            Typed::Condition(condition) => Ok(condition.map(|holds| Ok(f64::from(holds)))),
            Typed::Text(_) => Err(self.unexpected("a number")),
        }
    }

    /// The operand as a condition, or an error that shows how to write one.
    pub fn condition(&self) -> Result<&Series<bool>, String> {
        match &self.value {
            Typed::Condition(condition) => Ok(condition),
            Typed::Numbers(_) => Err(self.unexpected("a condition, such as x = 1,")),
            Typed::Text(_) => Err(self.unexpected("a condition, such as x = \"yes\",")),
        }
    }

    /// The operand as text, or an error that shows how to write some.
    pub fn text(&self) -> Result<&TextSeries, String> {
        match &self.value {
            Typed::Text(text) => Ok(text),
            _ => Err(self.unexpected("text, such as a label in quotes,")),
        }
    }

    /// A number that is the same for every row.
    pub fn fixed_number(&self) -> Option<f64> {
        match self.value {
            Typed::Numbers(Series::Constant(number)) => number.ok(),
            _ => None,
        }
    }

    /// The operand as a fixed whole number in the `allowed` range, or an error that gives the range.
    pub fn whole_number(&self, allowed: RangeInclusive<i32>) -> Result<i32, String> {
        match self.fixed_number() {
            Some(number) if number.fract() == 0.0 && allowed.contains(&(number as i32)) => Ok(number as i32),
            _ => {
                Err(self.unexpected(&format!("a whole number from {} to {}", allowed.start(), allowed.end())))
            }
        }
    }
}
