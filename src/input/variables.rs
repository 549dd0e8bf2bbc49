//! Which columns are the variables, of what kind and in what role.

use serde::Serialize;

use super::columns::StudyColumns;
use crate::model::study::MAX_SMOOTHED;
use crate::settings::{Data, Edit, LevelChoices, Message, Role, Tab, VariableKind};

/// The most variables that can be adjusted for.
pub const MAX_ADJUSTMENTS: usize = 50;
/// How many measurements the curves of a measured exposure run along, unless the user names them.
pub const DEFAULT_COVARIATES: usize = 2;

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
    // Without a named exposure, zeros and ones keep the name that a measurement's term has.
    let is_indicator = || !data.exposures.is_empty() && columns.is_indicator(name);
    let natural = if has_numbers && !is_labelled && !is_indicator() {
        VariableKind::Measurement
    } else {
        VariableKind::Category
    };
    stated_kind(columns, data, name).unwrap_or(natural)
}

pub fn level_choices(columns: &StudyColumns, data: &Data, name: &str) -> LevelChoices {
    entry_for(columns, &data.levels, name).cloned().unwrap_or_default()
}

impl ChosenVariable {
    /// An adjustment variable of its own kind.
    pub fn new(columns: &StudyColumns, data: &Data, name: &str) -> Self {
        let name = columns.spelled(name);
        match kind_of(columns, data, &name) {
            VariableKind::Category => Self::category(columns, data, &name),
            VariableKind::Measurement => Self { name, role: Role::Adjustment, levels: None },
        }
    }

    /// The same with each value as a level, whatever its kind.
    pub fn category(columns: &StudyColumns, data: &Data, name: &str) -> Self {
        let name = columns.spelled(name);
        Self { levels: Some(level_choices(columns, data, &name)), name, role: Role::Adjustment }
    }
}

/// The variables of an `exposure`'s model, in the study's order: covariates, the response, and then the others.
pub fn chosen(columns: &StudyColumns, data: &Data, exposure: Option<&String>) -> Vec<ChosenVariable> {
    let variable = |name: &String| ChosenVariable::new(columns, data, name);
    let (mut smoothed, mut others): (Vec<_>, Vec<_>) =
        data.variables.iter().map(variable).partition(|variable| variable.levels.is_none());
    others.extend(data.adjust.iter().map(variable));
    if let Some(exposure) = exposure.map(variable) {
        let is_exposure =
            |own: &ChosenVariable| data.exposures.iter().any(|name| columns.spelled(name) == own.name);
        let were_named = !smoothed.is_empty();
        let were_for_an_exposure = smoothed.extract_if(.., |own| is_exposure(own)).count() > 0;
        others.retain(|other| other.name != exposure.name);
        if exposure.levels.is_some() {
            let unsmoothed = if were_for_an_exposure { std::mem::take(&mut smoothed) } else { Vec::new() };
            others.splice(..0, [exposure].into_iter().chain(unsmoothed));
        } else {
            let wanted = if were_named { 0 } else { DEFAULT_COVARIATES };
            smoothed.extend(others.extract_if(.., |other| other.levels.is_none()).take(wanted));
            smoothed.push(exposure);
        }
    }
    smoothed.iter_mut().for_each(|variable| variable.role = Role::Covariate);
    smoothed.last_mut().into_iter().for_each(|last| last.role = Role::Response);
    [smoothed, others].concat()
}

/// The exposures that are not among the `variables`.
pub fn other_exposures(
    columns: &StudyColumns,
    data: &Data,
    variables: &[ChosenVariable],
) -> Vec<ChosenVariable> {
    let exposures = data.exposures.iter().map(|name| ChosenVariable::new(columns, data, name));
    exposures.filter(|exposure| variables.iter().all(|own| own.name != exposure.name)).collect()
}

/// Those, and then the column of strata if it is not among them as a category.
pub fn outside_model(
    columns: &StudyColumns,
    data: &Data,
    variables: &[ChosenVariable],
) -> Vec<ChosenVariable> {
    let mut outside = other_exposures(columns, data, variables);
    let strata = data.by.as_ref().map(|name| ChosenVariable::category(columns, data, name));
    outside.extend(strata.filter(|strata| !variables.contains(strata) && !outside.contains(strata)));
    outside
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
            "{smoothed} variables are chosen, and the limit is {MAX_SMOOTHED}. Draw the curves along fewer."
        );
        return Err(Message::new(text));
    }
    if adjustments > MAX_ADJUSTMENTS {
        let text =
            format!("{adjustments} adjustment variables are chosen, and the limit is {MAX_ADJUSTMENTS}.");
        return Err(Message::new(text));
    }
    if let Some(by) = &data.by {
        columns.require(by).map_err(|message| message.offer("Remove the strata", Edit::By(None)))?;
    }
    let variables = [variables, &other_exposures(columns, data, variables)].concat();
    for (index, ChosenVariable { name, levels, .. }) in variables.iter().enumerate() {
        if variables[..index].iter().any(|earlier| earlier.name == *name) {
            return Err(Message::new(format!("“{name}” is chosen twice. Name each variable once.")));
        }
        if let Some((part, _)) = data
            .design
            .used()
            .find(|(part, column)| !part.can_be_variable() && columns.spelled(column) == *name)
        {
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
        usable.map_err(|message| message.offer("Choose the variables again", Edit::Variables(Vec::new())))?;
    }
    Ok(())
}

/// Numbers that stray text has turned into labels must not be fitted as a category unasked.
fn refuse_spoilt_numbers(columns: &StudyColumns, name: &str) -> Result<(), Message> {
    let spoilt = columns.in_files(name).find(|(file, column)| file.spoilt_numbers(column).is_some());
    spoilt.map_or(Ok(()), |(file, _)| file.numbers(name).map(drop))
}
