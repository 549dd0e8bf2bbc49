//! The user's overrides of the reader's guesses, and answers to its doubts.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::delimiter::DELIMITERS;
use super::findings::{Menu, ReadError, quoted};

const MOST_NAME_ROWS: usize = 10;

/// The values of an option that is on or off.
pub const YES_NO: Menu = &[("yes", "Yes"), ("no", "No")];
pub const DECIMALS: Menu = &[("point", "Point (1,234.5)"), ("comma", "Comma (1.234,5)")];
/// What to do with rows that have more cells than there are names.
pub const LONG_ROWS: Menu = &[
    ("keep", "Keep, with unnamed columns at the end"),
    ("row-names", "The first cell names the row"),
    ("drop", "Leave out"),
];
/// The words of a header that are beyond the number of columns.
pub const FIRST_NAME: Menu =
    &[("joined", "Belong to the first name"), ("split", "Name empty columns at the end")];
/// What to do with rows that may be no subjects.
pub const KEEP_OR_DROP: Menu = &[("drop", "Leave out"), ("keep", "Read as data")];
/// Where a table of counts, as books print it, has its cases and controls.
pub const PRINTED: Menu =
    &[("columns", "In its columns"), ("rows", "In its rows"), ("no", "It is not a table of counts")];
/// What a 4-byte float is.
pub const FLOATS: Menu = &[("typed", "The decimal that was typed"), ("stored", "Its exact binary value")];
/// What a column can be read as.
pub const KINDS: Menu = &[("number", "Numbers"), ("text", "Text"), ("exact", "Text, exactly as spelled")];

/// The values that an option takes.
#[derive(Clone, Copy)]
enum Takes {
    Text,
    Count,
    NameRows,
    Factor,
    Listed(Menu),
    OneOf(&'static [&'static str]),
}

const OF_FILE: [(&str, Takes); 24] = [
    ("sheet", Takes::Text),
    ("encoding", Takes::Text),
    ("strays", Takes::OneOf(&["western"])),
    ("names", Takes::OneOf(&["garbled"])),
    ("delimiter", Takes::Listed(DELIMITERS)),
    ("quotes", Takes::Listed(YES_NO)),
    ("decimal", Takes::Listed(DECIMALS)),
    ("floats", Takes::Listed(FLOATS)),
    ("printed", Takes::Listed(PRINTED)),
    ("header", Takes::Listed(YES_NO)),
    ("skip", Takes::Count),
    ("name-rows", Takes::NameRows),
    ("label-rows", Takes::Count),
    ("footer", Takes::Count),
    ("summaries", Takes::Listed(KEEP_OR_DROP)),
    ("totals", Takes::Listed(KEEP_OR_DROP)),
    ("hidden", Takes::Listed(KEEP_OR_DROP)),
    ("short", Takes::Listed(KEEP_OR_DROP)),
    ("long", Takes::Listed(LONG_ROWS)),
    ("first-name", Takes::Listed(FIRST_NAME)),
    ("split", Takes::Text),
    ("later-names", Takes::OneOf(&["keep"])),
    ("subject", Takes::Text),
    ("missing", Takes::Text),
];

/// Each is followed by a colon and a column's name.
const OF_COLUMN: [(&str, Takes); 14] = [
    ("kind", Takes::Listed(KINDS)),
    ("missing", Takes::Text),
    ("real", Takes::Text),
    ("decimal", Takes::Listed(DECIMALS)),
    ("limits", Takes::OneOf(&["half", "limit", "missing"])),
    ("brackets", Takes::OneOf(&["negative", "positive", "missing"])),
    ("marked", Takes::OneOf(&["number", "missing"])),
    ("words", Takes::OneOf(&["zero", "missing"])),
    ("formulas", Takes::OneOf(&["missing"])),
    ("percents", Takes::OneOf(&["shown", "stored"])),
    ("units", Takes::OneOf(&["same"])),
    ("factor", Takes::Factor),
    ("labels", Takes::OneOf(&["spelled", "merged", "numbers"])),
    ("dates", Takes::OneOf(&["day-first", "month-first"])),
];

/// In a saved analysis's record of the guesses: the lines of summary rows, separated by semicolons.
pub const SUMMARY_LINES: &str = "summary-lines";
/// The same for a column: `text`, or the decimal mark of its numbers.
pub const GUESSED: &str = "guessed";
/// Asks for the guesses of the release that wrote format 1.
const FORMAT_1: &str = "format-1";

/// An absent key means "guess, or ask".
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(transparent)]
pub struct ReadOptions(BTreeMap<String, String>);

/// One column's options, by what stands before the colon.
pub type ColumnOptions = BTreeMap<String, String>;

/// The items of an option that is a list.
pub fn items(list: &str) -> impl Iterator<Item = &str> {
    list.split(';').map(str::trim).filter(|item| !item.is_empty())
}

impl ReadOptions {
    /// An empty value restores the guess.
    pub fn set(&mut self, key: &str, value: &str) {
        if value.is_empty() {
            self.0.remove(key);
        } else {
            self.0.insert(key.into(), value.into());
        }
    }

    /// The same, but a list of codes grows, so that one answer never undoes another about other codes.
    pub fn add(&mut self, key: &str, value: &str) {
        let opposite = match key.split_once(':') {
            Some(("missing", column)) if !value.is_empty() => format!("real:{column}"),
            Some(("real", column)) if !value.is_empty() => format!("missing:{column}"),
            _ => return self.set(key, value),
        };
        let others = |key: &str| {
            let is_other = |known: &&str| items(value).all(|code| code != *known);
            Vec::from_iter(items(self.get(key).unwrap_or("")).filter(is_other))
        };
        let (grown, shrunk) =
            ([others(key), items(value).collect()].concat().join(";"), others(&opposite).join(";"));
        self.set(key, &grown);
        self.set(&opposite, &shrunk);
    }

    /// These, with `others` wherever they are set.
    pub fn overlaid(&self, others: &Self) -> Self {
        let mut both = self.clone();
        others.iter().for_each(|(key, value)| both.set(key, value));
        both
    }

    /// These, for a trial that shows how the release of format 1 read a file.
    pub fn as_in_format_1(&self) -> Self {
        let mut options = self.clone();
        options.set(FORMAT_1, "yes");
        options
    }

    /// Whether they are for such a trial.
    pub(super) fn is_format_1(&self) -> bool {
        self.get(FORMAT_1).is_some()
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

    /// The options of each of `count` columns, among which `position` finds a name.
    /// Fails on an option for a column that is not there.
    pub(super) fn by_column(
        &self,
        count: usize,
        position: impl Fn(&str) -> Option<usize>,
    ) -> Result<Vec<ColumnOptions>, ReadError> {
        let mut columns = vec![ColumnOptions::new(); count];
        for (key, value) in self.iter() {
            let Some((setting, column)) = key.split_once(':') else { continue };
            let own = &mut columns[position(column).ok_or_else(|| no_such_column(key, column))?];
            // One column can be spelled in two ways, and neither list of codes may be lost.
            let earlier = own.get(setting).filter(|_| matches!(setting, "missing" | "real"));
            own.insert(setting.into(), earlier.map_or(value.into(), |earlier| format!("{earlier};{value}")));
        }
        Ok(columns)
    }

    /// Refuses an unknown key or value, and says which there are.
    pub(super) fn check(&self) -> Result<(), ReadError> {
        for (key, value) in self.iter() {
            let (setting, known) = match key.split_once(':') {
                Some((setting, _)) => (setting, &OF_COLUMN[..]),
                None => (key, &OF_FILE[..]),
            };
            match known.iter().find(|(name, _)| *name == setting) {
                Some((_, takes)) => {
                    takes.check(value).map_err(|expected| wrong_value(key, &expected, value))?
                }
                None if [SUMMARY_LINES, GUESSED, FORMAT_1].contains(&setting) => {}
                None => return Err(no_such_option(key)),
            }
        }
        Ok(())
    }
}

impl Takes {
    /// Fails with what was expected.
    fn check(self, value: &str) -> Result<(), String> {
        let count = value.trim().parse::<usize>();
        let one_of = |values: &[&str]| (values.contains(&value), format!("one of {}", values.join(", ")));
        let (is_valid, expected) = match self {
            Self::Text => return Ok(()),
            Self::Count => (count.is_ok(), "a whole number".into()),
            Self::NameRows => (
                count.is_ok_and(|count| (1..=MOST_NAME_ROWS).contains(&count)),
                format!("a whole number from 1 to {MOST_NAME_ROWS}"),
            ),
            Self::Factor => {
                (factor(value).is_some(), "a number from 1e-12 to 1e12, with a decimal point".into())
            }
            Self::Listed(menu) => one_of(&Vec::from_iter(menu.iter().map(|option| option.0))),
            Self::OneOf(values) => one_of(values),
        };
        if is_valid { Ok(()) } else { Err(expected) }
    }
}

/// The value of `factor:COLUMN`.
pub(super) fn factor(value: &str) -> Option<f64> {
    value.trim().parse().ok().filter(|factor| (1e-12..=1e12).contains(factor))
}

fn no_such_option(key: &str) -> ReadError {
    let of_column = OF_COLUMN.iter().map(|(setting, _)| format!("{setting}:COLUMN"));
    let known = Vec::from_iter(OF_FILE.iter().map(|(key, _)| key.to_string()).chain(of_column)).join(", ");
    unusable(key, format!("there is no read option {}. The options are {known}.", quoted(key)))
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
    ReadError::new(cause).fix("Remove that option", key, "")
}
