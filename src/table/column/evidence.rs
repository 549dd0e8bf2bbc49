//! A first pass over a column, which gathers the evidence for how to read it.

use super::raw::RawColumn;
use crate::table::number::{self, Number};
use crate::table::options::GUESSED;

/// More units than this in one column make it text anyway.
const MOST_UNITS: usize = 8;

/// What one pass over a column's cells found, from which its kind is decided.
#[derive(Default)]
pub struct Evidence<'a> {
    /// Each cell's value with a decimal point, which most columns turn out to have.
    pub with_point: Vec<f64>,
    /// Cells that are not missing.
    pub present: usize,
    /// Numbers with no unit, or with a percent or currency sign.
    pub numbers: usize,
    pub units: Vec<(&'a str, usize)>,
    pub only_point: usize,
    pub only_comma: usize,
    /// Numbers such as 1,234, which either decimal mark can explain.
    pub ambiguous: usize,
    pub first_ambiguous: &'a str,
}

impl<'a> Evidence<'a> {
    /// Counts what a column's cells could be, in one pass that also keeps their numbers.
    pub fn of(raw: &RawColumn<'a>) -> Self {
        let mut evidence = Self::default();
        if matches!(raw.kind, Some("text" | "exact")) {
            return evidence;
        }
        evidence.with_point.reserve_exact(raw.layout.rows.len());
        for (text, number) in raw.parsed() {
            evidence.with_point.push(number.map_or(f64::NAN, |number| number.point));
            match number {
                _ if raw.codes.has(text, number) => {}
                Some(number) => evidence.count(text, number),
                None => evidence.present += usize::from(!raw.is_missing(text)),
            }
        }
        if !evidence.is_numeric(raw) {
            evidence.with_point = Vec::new();
        }
        evidence
    }

    fn count(&mut self, text: &'a str, number: Number<'a>) {
        self.present += 1;
        self.numbers += usize::from(number.unit.is_empty() || number::is_sign(number.unit));
        if !number.unit.is_empty() {
            if let Some((_, count)) = self.units.iter_mut().find(|(unit, _)| *unit == number.unit) {
                *count += 1;
            } else if self.units.len() < MOST_UNITS {
                self.units.push((number.unit, 1));
            }
        }
        if number.comma.is_nan() {
            self.only_point += 1;
        } else if number.point.is_nan() {
            self.only_comma += 1;
        } else if number.point != number.comma {
            if self.ambiguous == 0 {
                self.first_ambiguous = text;
            }
            self.ambiguous += 1;
        }
    }

    /// A word such as "kg" that follows most of the values.
    pub fn usual_word(&self) -> Option<&'a str> {
        let usual =
            self.units.iter().find(|&&(unit, count)| count * 2 > self.present && !number::is_sign(unit));
        usual.map(|&(unit, _)| unit)
    }

    /// Whether to read the column as numbers: as the user said, or if at least half of it is.
    pub fn is_numeric(&self, raw: &RawColumn) -> bool {
        let guess = self.numbers > 0 && self.numbers * 2 >= self.present || self.usual_word().is_some();
        let recorded = raw.option(GUESSED).map(|guessed| guessed != "text");
        raw.kind.map(|kind| kind == "number").or(recorded).unwrap_or(guess)
    }

    /// Whether any number in the column has a point or comma in it.
    pub fn has_marks(&self) -> bool {
        self.only_point + self.only_comma + self.ambiguous > 0
    }
}
