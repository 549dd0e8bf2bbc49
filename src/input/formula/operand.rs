//! The result of one part of a formula, and the checks that it is of the kind that the next part needs.

use std::ops::{Range, RangeInclusive};

use super::series::Series;
use super::text::TextSeries;
use super::values::{Computed, Values};
use super::wording::mistake;

/// The four kinds of result.
pub enum Typed {
    Numbers(Series<f64>),
    Condition(Series<bool>),
    Text(TextSeries),
    /// As counts of days.
    Dates(Series<f64>),
}

impl Typed {
    pub fn presence(&self) -> Series<bool> {
        match self {
            Self::Numbers(numbers) | Self::Dates(numbers) => numbers.presence(),
            Self::Condition(condition) => condition.presence(),
            Self::Text(text) => text.codes.presence(),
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
            Typed::Dates(Series::Constant(_)) => format!("the date {written}"),
            Typed::Dates(_) => format!("the dates of “{written}”"),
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
            Typed::Text(_) | Typed::Dates(_) => Err(self.unexpected("a number")),
        }
    }

    /// The operand as counts of days, or an error that shows how to write a date.
    pub fn into_days(self) -> Result<Series<f64>, String> {
        match self.value {
            Typed::Dates(days) => Ok(days),
            _ => Err(self.unexpected("a date, such as 2020-01-31,")),
        }
    }

    /// As a new column of so many `rows`. A condition becomes the labels "no" and "yes".
    pub fn into_computed(self, rows: usize) -> Result<Computed, String> {
        let text = match self.value {
            Typed::Text(text) => text,
            Typed::Condition(condition) => TextSeries::of_condition(&condition),
            Typed::Numbers(_) | Typed::Dates(_) => {
                let numbers = self.into_numbers()?;
                let values =
                    Values::Numbers((0..rows).map(|row| numbers.at(row).unwrap_or(f64::NAN)).collect());
                return Ok(Computed { undefined: numbers.undefined(rows), values });
            }
        };
        Ok(Computed { undefined: text.codes.undefined(rows), values: text.into_values(rows) })
    }

    /// The operand as a condition, or an error that shows how to write one.
    pub fn condition(&self) -> Result<&Series<bool>, String> {
        match &self.value {
            Typed::Condition(condition) => Ok(condition),
            Typed::Numbers(_) | Typed::Dates(_) => Err(self.unexpected("a condition, such as x = 1,")),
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
