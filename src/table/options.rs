//! The user's overrides of the reader's guesses.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::delimiter::DELIMITERS;
use super::findings::{Menu, ReadError, quoted};
use super::key::position_by_name;

pub const YES_NO: Menu = &[("yes", "Yes"), ("no", "No")];
pub const DECIMALS: Menu = &[("point", "Point (1,234.5)"), ("comma", "Comma (1.234,5)")];
pub const LONG_ROWS: Menu = &[("keep", "Keep, with unnamed columns at the end"), ("drop", "Leave out")];
pub const KINDS: Menu = &[("number", "Numbers"), ("text", "Text"), ("exact", "Text, exactly as spelled")];

/// An absent key means "guess".
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct ReadOptions(BTreeMap<String, String>);

impl ReadOptions {
    /// An empty value restores the guess.
    pub fn set(&mut self, key: &str, value: &str) {
        if value.is_empty() {
            self.0.remove(key);
        } else {
            self.0.insert(key.into(), value.into());
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = (&str, &str)> {
        self.0.iter().map(|(key, value)| (key.as_str(), value.as_str()))
    }

    pub(super) fn get(&self, key: &str) -> Option<&str> {
        self.0.get(key).map(String::as_str)
    }

    pub(super) fn count(&self, key: &str) -> Option<usize> {
        self.get(key)?.trim().parse().ok()
    }

    /// The value of `setting:COLUMN` for each column. Fails on an option for a column that is not there.
    pub(super) fn by_column(&self, setting: &str, names: &[&str]) -> Result<Vec<Option<&str>>, ReadError> {
        let mut values = vec![None; names.len()];
        for (key, value) in self.iter() {
            let Some((_, column)) = key.split_once(':').filter(|&(start, _)| start == setting) else {
                continue;
            };
            let Some(index) = position_by_name(names, column) else {
                let cause = format!("it has no column {}, which the option {key} names.", quoted(column));
                return Err(unusable(key, cause));
            };
            values[index] = Some(value);
        }
        Ok(values)
    }

    pub(super) fn check(&self) -> Result<(), ReadError> {
        self.iter().try_for_each(|(key, value)| {
            let one_of = |menu: Menu| {
                let values: Vec<_> = menu.iter().map(|option| option.0).collect();
                (!values.contains(&value)).then(|| format!("one of {}", values.join(", ")))
            };
            let expected = match key.split_once(':').map_or((key, false), |(setting, _)| (setting, true)) {
                ("sheet", false) | ("missing", _) => None,
                ("encoding", false) => encoding_rs::Encoding::for_label_no_replacement(value.as_bytes())
                    .is_none()
                    .then(|| "an encoding such as UTF-8 or windows-1252".into()),
                ("skip" | "footer", false) => self.count(key).is_none().then(|| "a whole number".into()),
                ("delimiter", false) => one_of(DELIMITERS),
                ("decimal", false) => one_of(DECIMALS),
                ("header" | "quotes", false) => one_of(YES_NO),
                ("long", false) => one_of(LONG_ROWS),
                ("kind", true) => one_of(KINDS),
                _ => {
                    let known = "sheet, encoding, delimiter, quotes, decimal, header, skip, footer, long, \
                                 missing, missing:COLUMN and kind:COLUMN";
                    let cause = format!("there is no read option {}. The options are {known}.", quoted(key));
                    return Err(unusable(key, cause));
                }
            };
            expected.map_or(Ok(()), |expected| {
                Err(unusable(key, format!("the option {key} must be {expected}, not {}.", quoted(value))))
            })
        })
    }
}

fn unusable(key: &str, cause: String) -> ReadError {
    ReadError::new(cause).fix("Forget that option", key, "")
}
