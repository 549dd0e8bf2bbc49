//! Which columns are the variables, of what kind and in what role.

use serde::Serialize;

use super::columns::StudyColumns;
use crate::model::study::MAX_SMOOTHED;
use crate::settings::{Data, Edit, LevelChoices, Message, Role, Tab, VariableKind};

/// The most variables that can be adjusted for.
pub const MAX_ADJUSTMENTS: usize = 50;

#[derive(Clone, PartialEq, Serialize)]
pub struct ChosenVariable {
    /// As the first file spells it.
    pub name: String,
    pub role: Role,
    /// None for a measurement.
    pub levels: Option<LevelChoices>,
}

/// The entry of `by_column` for `name`, however it is spelled there.
fn entry_for<'a, T>(
    columns: &StudyColumns,
    by_column: impl IntoIterator<Item = (&'a String, T)>,
    name: &str,
) -> Option<T> {
    by_column.into_iter().find(|(key, _)| columns.spelled(key) == name).map(|(_, entry)| entry)
}

pub fn stated_kind(columns: &StudyColumns, data: &Data, name: &str) -> Option<VariableKind> {
    entry_for(columns, &data.kinds, name).copied()
}

/// Unless the user says otherwise, numbers are a measurement, and text and labelled codes are a category.
/// Any other column that is numbers in only some files is taken for a measurement, so that its refusal names the file.
pub fn kind_of(columns: &StudyColumns, data: &Data, name: &str) -> VariableKind {
    let in_files = || columns.in_files(name).map(|(_, column)| column);
    let is_labelled = in_files().any(|column| column.numbers().is_none() && column.has_value_labels())
        && in_files().all(|column| column.option("kind") != Some("number"));
    let has_numbers = columns.is_numeric(name) || in_files().any(|column| column.numbers().is_some());
    let natural =
        if has_numbers && !is_labelled { VariableKind::Measurement } else { VariableKind::Category };
    stated_kind(columns, data, name).unwrap_or(natural)
}

pub fn level_choices(columns: &StudyColumns, data: &Data, name: &str) -> LevelChoices {
    entry_for(columns, &data.levels, name).cloned().unwrap_or_default()
}

/// The variables in the study's order: covariates, the response, and then adjustment variables.
pub fn chosen(columns: &StudyColumns, data: &Data) -> Vec<ChosenVariable> {
    let variable = |name: &String, role: Role| {
        let name = columns.spelled(name);
        let is_category = kind_of(columns, data, &name) == VariableKind::Category;
        let levels = is_category.then(|| level_choices(columns, data, &name));
        ChosenVariable { name, role: if is_category { Role::Adjustment } else { role }, levels }
    };
    let mut variables: Vec<_> = data.variables.iter().map(|name| variable(name, Role::Covariate)).collect();
    variables.extend(data.adjust.iter().map(|name| variable(name, Role::Adjustment)));
    variables.sort_by_key(|variable| variable.role == Role::Adjustment);
    if let Some(last) = variables.iter_mut().rfind(|variable| variable.role == Role::Covariate) {
        last.role = Role::Response;
    }
    variables
}

/// Fails unless the files have all these variables, and they are within the limits.
pub fn check(columns: &StudyColumns, data: &Data, variables: &[ChosenVariable]) -> Result<(), Message> {
    if variables.is_empty() {
        let files =
            columns.files.iter().map(|file| format!("{} has {}.", file.file.name, file.column_names()));
        let text = format!("The files share no column of measurements. {}", Vec::from_iter(files).join(" "));
        return Err(Message::new(text).offer("Pair the columns", Edit::Tab(Tab::Data)));
    }
    let adjustments = variables.iter().filter(|variable| variable.role == Role::Adjustment).count();
    let smoothed = variables.len() - adjustments;
    if smoothed > MAX_SMOOTHED {
        let text = format!(
            "{smoothed} variables are chosen, and the limit is {MAX_SMOOTHED}. Make the rest adjustment variables."
        );
        return Err(Message::new(text));
    }
    if adjustments > MAX_ADJUSTMENTS {
        let text =
            format!("{adjustments} adjustment variables are chosen, and the limit is {MAX_ADJUSTMENTS}.");
        return Err(Message::new(text));
    }
    for (index, ChosenVariable { name, levels, .. }) in variables.iter().enumerate() {
        if variables[..index].iter().any(|earlier| earlier.name == *name) {
            return Err(Message::new(format!("“{name}” is chosen twice. Name each variable once.")));
        }
        if let Some((part, _)) = data.design.used().find(|(_, column)| columns.spelled(column) == *name) {
            return Err(Message::new(format!(
                "“{name}” holds the {}, so it cannot be a variable too.",
                part.noun()
            )));
        }
        let usable = match levels {
            None if columns.is_numeric(name) => Ok(()),
            None => columns.numbers(name).map(drop),
            Some(_) if stated_kind(columns, data, name).is_some() => columns.require(name),
            Some(_) => columns.require(name).and_then(|()| refuse_spoilt_numbers(columns, name)),
        };
        usable
            .map_err(|message| message.offer("Choose the variables afresh", Edit::Variables(Vec::new())))?;
    }
    Ok(())
}

/// Numbers that stray text has turned into labels must not be fitted as a category unasked.
fn refuse_spoilt_numbers(columns: &StudyColumns, name: &str) -> Result<(), Message> {
    let spoilt = columns.in_files(name).find(|(file, column)| file.spoilt_numbers(column).is_some());
    spoilt.map_or(Ok(()), |(file, _)| file.numbers(name).map(drop))
}
