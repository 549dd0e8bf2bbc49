//! The user's overrides of the reader's guesses.

use serde::{Deserialize, Serialize};

use super::delimiter::DELIMITERS;
use super::findings::{Menu, ReadError, quoted};
use crate::sorting::SortedMap;

const MOST_NAME_ROWS: usize = 10;

/// The values of an option that is on or off.
pub const YES_NO: Menu = &[("yes", "Yes"), ("no", "No")];
/// The values of `decimal`.
pub const DECIMALS: Menu = &[("point", "Point (1,234.5)"), ("comma", "Comma (1.234,5)")];
/// What to do with rows that have more cells than there are names.
pub const LONG_ROWS: Menu = &[("keep", "Keep, with unnamed columns at the end"), ("drop", "Leave out")];
/// What to do with rows that sum up the others.
pub const SUMMARIES: Menu = &[("drop", "Leave out"), ("keep", "Read as data")];
const BRACKETS: Menu = &[("negative", "Negative"), ("missing", "Missing")];
const PERCENTS: Menu = &[("shown", "25% is 25"), ("stored", "25% is 0.25")];
/// What a 4-byte float is.
pub const FLOATS: Menu = &[("typed", "The decimal that was typed"), ("stored", "Its exact binary value")];
const DATES: Menu = &[("day-first", "Day first"), ("month-first", "Month first")];
/// What a column can be read as.
pub const KINDS: Menu = &[("number", "Numbers"), ("text", "Text"), ("exact", "Text, exactly as spelled")];

/// An absent key means "guess".
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(transparent)]
pub struct ReadOptions(SortedMap<String, String>);

impl ReadOptions {
    /// An empty value restores the guess.
    pub fn set(&mut self, key: &str, value: &str) {
        if value.is_empty() {
            self.0.remove(key);
        } else {
            self.0.insert(key.into(), value.into());
        }
    }

    /// The keys and values that are set, in the keys' order.
    pub fn iter(&self) -> impl Iterator<Item = (&str, &str)> {
        self.0.iter().map(|(key, value)| (key.as_str(), value.as_str()))
    }

    /// An option's value. None leaves it to be guessed.
    pub fn get(&self, key: &str) -> Option<&str> {
        self.0.get(key).map(String::as_str)
    }

    /// An option's value as a whole number.
    pub(super) fn count(&self, key: &str) -> Option<usize> {
        self.get(key)?.trim().parse().ok()
    }

    /// The value of `setting:COLUMN` for each of `count` columns, among which `position` finds a name.
    /// Fails on an option for a column that is not there.
    pub(super) fn by_column(
        &self,
        setting: &str,
        count: usize,
        position: impl Fn(&str) -> Option<usize>,
    ) -> Result<Vec<Option<&str>>, ReadError> {
        let mut values = vec![None; count];
        for (key, value) in self.iter() {
            if let Some((_, column)) = key.split_once(':').filter(|&(start, _)| start == setting) {
                values[position(column).ok_or_else(|| no_such_column(key, column))?] = Some(value);
            }
        }
        Ok(values)
    }

    /// Refuses an unknown key or value, and says which there are.
    pub(super) fn check(&self) -> Result<(), ReadError> {
        self.iter().try_for_each(|(key, value)| {
            let one_of = |menu: Menu| {
                let values: Vec<_> = menu.iter().map(|option| option.0).collect();
                (!values.contains(&value)).then(|| format!("one of {}", values.join(", ")))
            };
            let expected = match key.split_once(':').map_or((key, false), |(setting, _)| (setting, true)) {
                ("sheet" | "encoding" | "subject", false) | ("missing", _) => None,
                ("name-rows", false) => self
                    .count(key)
                    .is_none_or(|count| !(1..=MOST_NAME_ROWS).contains(&count))
                    .then(|| format!("a whole number from 1 to {MOST_NAME_ROWS}")),
                ("skip" | "footer" | "label-rows", false) => {
                    self.count(key).is_none().then(|| "a whole number".into())
                }
                ("delimiter", false) => one_of(DELIMITERS),
                ("decimal", false) => one_of(DECIMALS),
                ("header" | "quotes", false) => one_of(YES_NO),
                ("long", false) => one_of(LONG_ROWS),
                ("summaries", false) => one_of(SUMMARIES),
                ("brackets", true) => one_of(BRACKETS),
                ("percents", true) => one_of(PERCENTS),
                ("floats", false) => one_of(FLOATS),
                ("dates", true) => one_of(DATES),
                ("kind", true) => one_of(KINDS),
                _ => {
                    let known = "sheet, encoding, delimiter, quotes, decimal, header, skip, name-rows, \
                                 label-rows, footer, summaries, long, subject, missing, missing:COLUMN, \
                                 kind:COLUMN, brackets:COLUMN and percents:COLUMN";
                    let cause = format!("there is no read option {}. The options are {known}.", quoted(key));
                    return Err(unusable(key, cause));
                }
            };
            expected.map_or(Ok(()), |expected| Err(wrong_value(key, &expected, value)))
        })
    }
}

/// The refusal of an option whose value is not what was `expected`.
pub(super) fn wrong_value(key: &str, expected: &str, value: &str) -> ReadError {
    unusable(key, format!("the option {key} must be {expected}, not {}.", quoted(value)))
}

/// The refusal of an option that names a column which is not there.
pub(super) fn no_such_column(key: &str, column: &str) -> ReadError {
    unusable(key, format!("it has no column {}, which the option {key} names.", quoted(column)))
}

fn unusable(key: &str, cause: String) -> ReadError {
    ReadError::new(cause).fix("Forget that option", key, "")
}
