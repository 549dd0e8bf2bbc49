//! A variable at every row of the files.

use std::borrow::Cow;

use super::columns::StudyColumns;
use super::labels::Labels;
use super::levels::{LostLevels, NamedLevels, category};
use super::profile::MAX_LEVELS;
use super::variables::ChosenVariable;
use crate::model::study::{Measurement, Variable};
use crate::settings::{Edit, LevelChoices, Message, Role};

/// A category's column may have this many labels, so long as merging or a filter leaves few enough.
pub const MAX_LABELS: usize = 1_000;

pub enum FileValues<'a> {
    Numbers(Cow<'a, [f64]>),
    Labels(Labels, &'a LevelChoices),
}

impl<'a> FileValues<'a> {
    pub fn read(columns: &'a StudyColumns, variable: &'a ChosenVariable) -> Result<Self, Message> {
        let name = &variable.name;
        let Some(choices) = &variable.levels else { return columns.numbers(name).map(Self::Numbers) };
        let labels = columns.labels(name, MAX_LABELS)?;
        let labels = labels.ok_or_else(|| too_many_levels(name, &format!("more than {MAX_LABELS}")))?;
        Ok(Self::Labels(labels, choices))
    }

    pub fn is_missing(&self, row: usize) -> bool {
        match self {
            Self::Numbers(numbers) => numbers[row].is_nan(),
            Self::Labels(labels, _) => labels.codes[row].is_none(),
        }
    }

    /// Each of these rows' values as text, where it has one.
    pub fn texts(
        &self,
        rows: &[u32],
        number: impl Fn(f64) -> String,
        level: impl Fn(&str) -> String,
    ) -> Vec<String> {
        let rows = rows.iter().map(|&row| Some(row as usize).filter(|&row| !self.is_missing(row)));
        match self {
            Self::Numbers(numbers) => {
                rows.map(|row| row.map(|row| number(numbers[row])).unwrap_or_default()).collect()
            }
            Self::Labels(labels, choices) => {
                let levels = NamedLevels::new(labels, choices);
                let name = |code: u32| level(&levels.names[levels.of_label[code as usize]]);
                rows.map(|row| row.and_then(|row| labels.codes[row]).map(name).unwrap_or_default()).collect()
            }
        }
    }

    pub fn at_rows(&self, name: &str, rows: &[u32], lost: &mut Vec<LostLevels>) -> Result<Variable, Message> {
        match self {
            Self::Numbers(numbers) => {
                let values = rows.iter().map(|&row| numbers[row as usize]).collect();
                Ok(Variable::Measurement(Measurement { name: name.into(), values }))
            }
            Self::Labels(labels, choices) => match category(name, labels, choices, rows, lost)? {
                large if large.levels.len() > MAX_LEVELS => {
                    Err(too_many_levels(name, &large.levels.len().to_string()))
                }
                category => Ok(Variable::Category(category)),
            },
        }
    }
}

fn too_many_levels(name: &str, levels: &str) -> Message {
    let text = format!(
        "“{name}” has {levels} levels, and a category may have {MAX_LEVELS}. Merge some, or leave it out. If it names matched sets or clusters, choose that design."
    );
    Message::new(text).offer(format!("Leave out {name}"), Edit::Role(name.into(), Role::Unused))
}
