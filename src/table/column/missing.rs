//! The codes that the user declares to stand for a missing value, or to be real values.

use crate::table::number::{self, Number};
use crate::table::options::items;

/// The label of the box in which they are typed.
pub const LABEL: &str = "Codes for missing values, separated by ;";

/// A list of texts and numbers, for one column.
#[derive(Clone)]
pub struct Codes<'a> {
    texts: Vec<&'a str>,
    numbers: Vec<f64>,
}

impl<'a> Codes<'a> {
    /// Those in any of the `lists`. A labelled code may be declared by its label.
    pub fn new(lists: impl IntoIterator<Item = &'a str>, value_labels: &'a [(String, String)]) -> Self {
        let mut texts: Vec<_> = lists.into_iter().flat_map(items).collect();
        for (code, label) in value_labels {
            if texts.iter().any(|declared| declared.eq_ignore_ascii_case(label)) {
                texts.push(code);
            }
        }
        let numbers = texts.iter().filter_map(|code| number::parse(code)).filter(|code| code.unit.is_empty());
        Self { numbers: numbers.map(Number::value).collect(), texts }
    }

    pub fn is_empty(&self) -> bool {
        self.texts.is_empty()
    }

    /// −99 also matches -99.0.
    pub fn has(&self, text: &str, number: Option<Number>) -> bool {
        // 9.999 may be either of two numbers until the decimal mark is known.
        let is_clear = |number: &Number| number.point.min(number.comma) == number.point.max(number.comma);
        !self.is_empty()
            && (self.texts.iter().any(|code| code.eq_ignore_ascii_case(text))
                || number.filter(is_clear).is_some_and(|number| self.has_value(number.value())))
    }

    pub fn has_value(&self, value: f64) -> bool {
        self.numbers.contains(&value)
    }
}
