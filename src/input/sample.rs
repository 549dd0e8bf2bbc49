//! The rows that take part, and an account of those that do not.

use std::borrow::Cow;
use std::sync::Arc;

use serde::Serialize;

use super::columns::{Labels, StudyColumns};
use super::filter::Filter;
use super::grouping::Grouping;
use super::levels::category;
use super::remembered::Made;
use super::repeats;
use super::variables::ChosenVariable;
use crate::model::study::{Groups, Measurement, Sampling, Study, Variable, Weights};
use crate::settings::{Edit, LevelChoices, Message, Role};
use crate::simulation::scenario::Scenario;
use crate::text::listed;

/// A category's column may have this many labels, so long as merging or a filter leaves few enough.
pub const MAX_LABELS: usize = 1_000;
pub const MAX_LEVELS: usize = 50;

/// What became of one group's rows.
#[derive(Clone, Default)]
pub struct GroupAccount {
    pub key: String,
    /// Rows that the filter removed.
    pub filtered: usize,
    /// Rows that passed it and lack a variable.
    pub incomplete: usize,
    /// For each variable, the rows that passed the filter and lack it.
    pub missing: Vec<usize>,
}

/// All that a sample is made from.
#[derive(Serialize)]
pub struct SampleRecipe<'a> {
    pub columns: &'a Made<StudyColumns>,
    pub grouping: &'a Made<Grouping>,
    /// The groups that take part, with the reference last.
    pub order: Vec<usize>,
    pub reference_doubt: Option<Message>,
    pub variables: &'a [ChosenVariable],
    pub keep: &'a str,
    pub is_grouped_by_column: bool,
}

/// A study, and where its rows came from.
pub struct Sample {
    pub study: Arc<Study>,
    pub groups: Vec<GroupAccount>,
    /// Each pooled row's number among its file's data rows, from 1.
    pub file_rows: Vec<u32>,
    /// For each variable, what the reader said about its column, which may explain its missing values.
    pub reader_notes: Vec<Vec<String>>,
    /// Rows with nothing in the group column.
    pub unlabelled: usize,
    /// Rows of the groups that were left out.
    pub left_out: usize,
    /// Ways in which the study may not be what the user meant.
    pub doubts: Vec<Message>,
}

/// A variable at every row of the files.
enum FileValues<'a> {
    Numbers(Cow<'a, [f64]>),
    Labels(Labels, &'a LevelChoices),
}

impl<'a> FileValues<'a> {
    fn read(columns: &'a StudyColumns, variable: &'a ChosenVariable) -> Result<Self, Message> {
        let name = &variable.name;
        let Some(choices) = &variable.levels else { return columns.numbers(name).map(Self::Numbers) };
        let labels = columns.labels(name, MAX_LABELS)?;
        let labels = labels.ok_or_else(|| too_many_levels(name, &format!("more than {MAX_LABELS}")))?;
        Ok(Self::Labels(labels, choices))
    }

    fn is_missing(&self, row: usize) -> bool {
        match self {
            Self::Numbers(numbers) => numbers[row].is_nan(),
            Self::Labels(labels, _) => labels.codes[row].is_none(),
        }
    }

    fn at_rows(&self, name: &str, rows: &[u32], doubts: &mut Vec<Message>) -> Result<Variable, Message> {
        match self {
            Self::Numbers(numbers) => {
                let values = rows.iter().map(|&row| numbers[row as usize]).collect();
                Ok(Variable::Measurement(Measurement { name: name.into(), values }))
            }
            Self::Labels(labels, choices) => match category(name, labels, choices, rows, doubts)? {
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

impl Sample {
    pub fn simulated(scenario: &Scenario, seed: u64) -> Self {
        let study = Arc::new(scenario.draw(seed, 0));
        let missing = vec![0; study.variables().len()];
        let account =
            |key: &str| GroupAccount { key: key.into(), missing: missing.clone(), ..GroupAccount::default() };
        Self {
            groups: vec![account("Cases"), account("Controls")],
            file_rows: study.groups().flat_map(|group| 1..=study.size(group) as u32).collect(),
            study,
            reader_notes: vec![Vec::new(); missing.len()],
            unlabelled: 0,
            left_out: 0,
            doubts: Vec::new(),
        }
    }

    pub fn new(recipe: SampleRecipe) -> Result<Self, Message> {
        let SampleRecipe { columns, grouping, order, variables, .. } = &recipe;
        let mut doubts = Vec::from_iter(recipe.reference_doubt.clone());
        if recipe.is_grouped_by_column && columns.files.len() > 1 {
            let files = listed(columns.files.iter().map(|file| &file.file.name));
            doubts.push(Message::new(format!(
                "The rows of {files} are put together, and then split by the group column."
            )));
        }
        let filter = Filter::new(columns, recipe.keep)?;
        doubts.extend(filter.doubts);
        let values = variables
            .iter()
            .map(|variable| FileValues::read(columns, variable))
            .collect::<Result<Vec<_>, _>>()?;

        let (mut groups, mut rows, mut sizes) = (Vec::new(), Vec::new(), Vec::new());
        for &group in order {
            let members = (0..columns.rows()).filter(|&row| grouping.labels.codes[row] == Some(group as u32));
            let (account, complete) = complete_rows(&grouping.keys()[group], members, &filter.kept, &values);
            groups.push(account);
            sizes.push(complete.len());
            rows.extend(complete);
        }

        let mut study = Study::of_measurements(Vec::new(), Groups::of_sizes(sizes));
        study.weights = Weights::Equal;
        for (chosen, values) in variables.iter().zip(&values) {
            match (values.at_rows(&chosen.name, &rows, &mut doubts)?, chosen.role) {
                (Variable::Measurement(covariate), Role::Covariate) => study.covariates.push(covariate),
                (Variable::Measurement(response), Role::Response) => study.response = Some(response),
                (adjustment, _) => study.adjustments.push(adjustment),
            }
        }
        if matches!(study.sampling, Sampling::Independent) {
            doubts.extend(repeats::warnings(columns, &rows, &grouping.labels.codes));
        }
        let labelled: usize = grouping.sizes.iter().sum();
        Ok(Self {
            study: Arc::new(study),
            groups,
            file_rows: rows.iter().map(|&row| columns.origin(row as usize).1 as u32).collect(),
            reader_notes: variables.iter().map(|variable| columns.notes_on(&variable.name)).collect(),
            unlabelled: columns.rows() - labelled,
            left_out: labelled - order.iter().map(|&group| grouping.sizes[group]).sum::<usize>(),
            doubts,
        })
    }
}

/// Those of a group's `members` that are kept and have every value.
fn complete_rows(
    key: &str,
    members: impl Iterator<Item = usize>,
    kept: &[bool],
    values: &[FileValues],
) -> (GroupAccount, Vec<u32>) {
    let mut account =
        GroupAccount { key: key.into(), missing: vec![0; values.len()], ..GroupAccount::default() };
    let mut complete = Vec::new();
    for row in members {
        if !kept[row] {
            account.filtered += 1;
        } else if values.iter().any(|values| values.is_missing(row)) {
            account.incomplete += 1;
            for (missing, values) in account.missing.iter_mut().zip(values) {
                *missing += usize::from(values.is_missing(row));
            }
        } else {
            complete.push(row as u32);
        }
    }
    (account, complete)
}
