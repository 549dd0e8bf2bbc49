//! Which columns are the variables, of what kind and in what role.

use serde::Serialize;

use super::columns::StudyColumns;
use super::proposal::DEFAULT_VARIABLES;
use crate::settings::{Data, Edit, LevelChoices, Message, Role, Tab, VariableKind};
use crate::sorting::Arrange;
use crate::table::Content;

/// The most variables that are smoothed: the covariates and the response together.
pub const MAX_SMOOTHED: usize = 12;
/// The most variables that can be adjusted for.
pub const MAX_ADJUSTMENTS: usize = 50;

/// One variable of the study.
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

/// The kind that the user has given a column.
pub fn stated_kind(columns: &StudyColumns, data: &Data, name: &str) -> Option<VariableKind> {
    entry_for(columns, &data.kinds, name).copied()
}

/// Unless the user says otherwise, numbers are a measurement and text is a category.
/// A column that is numbers in only some files is taken for a measurement, so that its refusal names the file.
pub fn kind_of(columns: &StudyColumns, data: &Data, name: &str) -> VariableKind {
    let has_numbers = columns.is_numeric(name)
        || columns.files.iter().any(|file| file.find(name).is_some_and(|column| column.numbers().is_some()));
    let natural = if has_numbers { VariableKind::Measurement } else { VariableKind::Category };
    stated_kind(columns, data, name).unwrap_or(natural)
}

/// What the user chose for this column's levels, or the defaults.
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
    variables.arrange_by_key(|variable| variable.role == Role::Adjustment);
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
        usable.map_err(|message| message.offer("Choose the variables afresh", Edit::ForgetVariables))?;
    }
    Ok(())
}

/// Numbers that stray text has turned into labels must not be fitted as a category unasked.
fn refuse_spoilt_numbers(columns: &StudyColumns, name: &str) -> Result<(), Message> {
    const FEW_LEVELS: usize = 12;
    for file in &columns.files {
        let Some(column) = file.find(name) else { continue };
        let is_about_numbers =
            |fix: &crate::table::Fix| fix.key == format!("kind:{}", column.name) && fix.value == "number";
        let looks_numeric =
            file.table.notes.iter().any(|note| note.fix.as_ref().is_some_and(is_about_numbers));
        if looks_numeric && column.levels(FEW_LEVELS).is_none() {
            return file.numbers(name).map(drop);
        }
    }
    Ok(())
}

/// Names a measurement that the default `variables` had room for, but that some file lacks.
pub fn unshared(columns: &StudyColumns, variables: &[String]) -> Option<Message> {
    if variables.len() >= DEFAULT_VARIABLES {
        return None;
    }
    for column in columns.files.iter().flat_map(|file| &file.table.columns) {
        let name = &column.name;
        let is_used = columns
            .files
            .iter()
            .any(|file| variables.iter().any(|v| file.find(v).is_some_and(|c| c.name == *name)));
        if is_used || column.content != Content::Measurement || column.numbers().is_none() {
            continue;
        }
        if let Some(lacking) = columns.files.iter().find(|file| file.numbers(name).is_err()) {
            let text = format!(
                "“{name}” is not among the variables, as {} has no such column of numbers.",
                lacking.file.name
            );
            return Some(Message::new(text).offer("Pair the columns", Edit::Tab(Tab::Data)));
        }
    }
    None
}
