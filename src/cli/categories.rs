//! The flags that say which variables are categories, and what their levels are.
//!
//! Settings pass over a name that the study lacks, since files come and go in the page. In a command it is a mistake.

use super::arguments::CategoryFlags;
use super::values::{each, list, lists, no_variable, spelled};
use crate::engine::Engine;
use crate::input::columns::StudyColumns;
use crate::input::formula::uses;
use crate::input::labels::{Labels, position};
use crate::input::levels::NamedLevels;
use crate::input::usage;
use crate::input::values::MAX_LABELS;
use crate::input::variables::kind_of;
use crate::model::study::Study;
use crate::settings::{Data, Settings, VariableKind};
use crate::text::some_of;

/// Sets the kinds and the levels, under the names that the files use.
pub fn set(flags: &CategoryFlags, settings: &mut Settings, engine: &mut Engine) -> Result<(), String> {
    let (inputs, sample) = engine.input.run(settings, &mut |_, _| {});
    let mut variables = inputs.variable_names();
    // A filter or a formula may only make sense with the levels' new names, so those are tried first.
    let as_typed = with_flags_as_typed(flags, settings);
    let has_formulas = !settings.data.keep.is_empty() || !settings.data.new_columns.is_empty();
    let (inputs, sample) =
        if has_formulas { engine.input.run(&as_typed, &mut |_, _| {}) } else { (inputs, sample) };
    // Whatever keeps the files or a variable from being read is the better complaint, and the next run makes it.
    let Some(columns) = &inputs.columns else { return Ok(()) };
    let mut wanted = variables.iter().chain(settings.data.new_columns.iter().map(|column| &column.name));
    if wanted.any(|name| columns.require(name).is_err()) {
        *settings = as_typed;
        return Ok(());
    }
    variables.extend(usage::in_formulas(columns, &settings.data));
    if sample.is_err() && !settings.data.keep.is_empty() && uses(&settings.data.keep, columns).is_empty() {
        // A filter that cannot be read is the better complaint too.
        variables.extend(columns.names());
    }
    let known = KnownColumns { columns, variables };
    known.set_kinds(flags, &mut settings.data)?;
    known.set_levels(flags, &mut settings.data)
}

/// The settings with the categories and the levels' names, before any is checked.
fn with_flags_as_typed(flags: &CategoryFlags, settings: &Settings) -> Settings {
    let mut settings = settings.clone();
    settings
        .data
        .kinds
        .extend(lists(&flags.categorical).into_iter().map(|name| (name, VariableKind::Category)));
    for [name, label, new_name] in each(&flags.level) {
        settings
            .data
            .levels
            .entry(name.clone())
            .or_default()
            .names
            .insert(label.clone(), new_name.trim().into());
    }
    settings
}

/// The category and the level that `--at-level` names, as the study spells them.
pub fn level_of_curves(name: &str, level: &str, study: &Study) -> Result<[String; 2], String> {
    let flag = "at-level";
    let variable = position(&study.names(study.variables()), name).ok_or_else(|| no_variable(flag, name))?;
    let category = study.category(variable).ok_or_else(|| no_category(flag, name))?;
    if study.covariates.is_empty() {
        return Err("--at-level: there are no curves. Name a covariate and a response in --vars.".into());
    }
    let level =
        spelled(level, &category.levels).ok_or_else(|| no_level(flag, name, level, &category.levels))?;
    Ok([category.name.clone(), level])
}

fn no_category(flag: &str, name: &str) -> String {
    format!("--{flag}: “{name}” is a measurement. If its numbers are codes, name it in --categorical.")
}

fn no_level(flag: &str, name: &str, level: &str, levels: &[String]) -> String {
    format!("--{flag}: “{name}” has no level “{level}”. Its levels are {}.", some_of(levels.iter()))
}

/// What a flag may name.
struct KnownColumns<'a> {
    columns: &'a StudyColumns,
    /// Those of the model, and the columns that the filter and the formulas use.
    variables: Vec<String>,
}

impl KnownColumns<'_> {
    fn variable(&self, flag: &str, name: &str) -> Result<String, String> {
        spelled(&self.columns.spelled(name), &self.variables).ok_or_else(|| no_variable(flag, name))
    }

    /// Groups, sets, strata and clusters are labels already.
    fn holds_labels(&self, name: &str, data: &Data) -> bool {
        let of_design = data.design.used().filter(|(part, _)| !part.is_amount()).map(|(_, column)| column);
        let mut columns = data.group_column.iter().chain(of_design);
        columns.any(|column| self.columns.spelled(column) == self.columns.spelled(name))
    }

    fn set_kinds(&self, flags: &CategoryFlags, data: &mut Data) -> Result<(), String> {
        for name in lists(&flags.categorical) {
            if !self.holds_labels(&name, data) {
                data.kinds.insert(self.variable("categorical", &name)?, VariableKind::Category);
            }
        }
        for name in lists(&flags.numeric) {
            let kind =
                data.kinds.entry(self.variable("numeric", &name)?).or_insert(VariableKind::Measurement);
            if *kind == VariableKind::Category {
                return Err(format!("“{name}” is in both --categorical and --numeric."));
            }
        }
        Ok(())
    }

    /// A category's name and its labels.
    fn category(&self, flag: &str, name: &str, data: &Data) -> Result<(String, Labels), String> {
        let name = self.variable(flag, name)?;
        let is_strata = data.by.as_ref().is_some_and(|by| self.columns.spelled(by) == name);
        if kind_of(self.columns, data, &name) == VariableKind::Measurement
            && !self.holds_labels(&name, data)
            && !is_strata
        {
            return Err(no_category(flag, &name));
        }
        let labels = self.columns.labels(&name, MAX_LABELS).map_err(|message| message.text)?;
        let labels = labels.ok_or(format!("--{flag}: “{name}” has more than {MAX_LABELS} levels."))?;
        Ok((name, labels))
    }

    fn set_levels(&self, flags: &CategoryFlags, data: &mut Data) -> Result<(), String> {
        for [name, label, new_name] in each(&flags.level) {
            let (name, labels) = self.category("level", name, data)?;
            let place = labels.find(label).ok_or_else(|| no_level("level", &name, label, &labels.names))?;
            if new_name.trim().is_empty() {
                return Err(format!("--level: “{label}” needs a name."));
            }
            let choices = data.levels.entry(name).or_default();
            choices.names.insert(labels.names[place].clone(), new_name.trim().into());
        }
        for [name, order] in each(&flags.order) {
            let (name, labels) = self.category("order", name, data)?;
            let choices = data.levels.entry(name.clone()).or_default();
            choices.order = list(order);
            let levels = NamedLevels::new(&labels, choices);
            if let Some(unknown) = choices.order.iter().find(|level| levels.find(&labels, level).is_none()) {
                return Err(no_level("order", &name, unknown, &levels.names));
            }
        }
        for [name, level] in each(&flags.baseline) {
            let (name, _) = self.category("baseline", name, data)?;
            data.levels.entry(name).or_default().baseline = Some(level.clone());
        }
        Ok(())
    }
}
