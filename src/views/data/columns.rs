//! Every column, with its kind and what the study does with it.

use super::details::ColumnDetails;
use super::groups::part_label;
use crate::input::inputs::Inputs;
use crate::input::losses::rows_lost;
use crate::input::profile::{ColumnGuess, ColumnProfile};
use crate::input::proposal::Candidates;
use crate::input::variables::kind_of;
use crate::report::{Card, ColumnEntry, Control, Topic};
use crate::settings::{Edit, Role, Settings, VariableKind};
use crate::text::counted;

const KINDS: [(VariableKind, &str); 2] =
    [(VariableKind::Measurement, "Measurement"), (VariableKind::Category, "Category")];

/// The list of all columns, each with its details.
pub fn card(settings: &Settings, inputs: &Inputs, candidates: Candidates) -> Card {
    let (list, columns) = (ColumnList::new(settings, inputs, candidates), candidates.columns);
    let mut card = Card { columns: list.entries(), ..Card::new(Topic::Columns, "Columns").wide() };
    for entry in &mut card.columns {
        let (name, details) = (&entry.name, ColumnDetails { settings, inputs, columns, name: &entry.name });
        let has_choice = list.part_in_design(name).is_none() && columns.is_numeric(name);
        entry.kind_menu = has_choice.then(|| kind_menu(name, kind_of(columns, &inputs.data, name)));
        (entry.details, entry.levels) = (details.fieldsets(), details.levels());
    }
    let has_unshared = columns.names().len() > columns.shared.len();
    card.note_if(has_unshared, "Only the columns that every file has are listed. Pair the others below.")
}

pub struct ColumnList<'a> {
    settings: &'a Settings,
    inputs: &'a Inputs,
    candidates: Candidates<'a>,
    exposures: Vec<String>,
}

impl<'a> ColumnList<'a> {
    pub fn new(settings: &'a Settings, inputs: &'a Inputs, candidates: Candidates<'a>) -> Self {
        Self { settings, inputs, candidates, exposures: inputs.resolved().stated_exposures() }
    }

    /// Each column at a glance, without any control.
    pub fn entries(&self) -> Vec<ColumnEntry> {
        let (losses, profiles) = (rows_lost(self.inputs), self.candidates.profiles.iter().enumerate());
        profiles
            .map(|(index, profile)| self.entry(profile, losses.get(index).copied().unwrap_or(0)))
            .collect()
    }

    fn entry(&self, profile: &ColumnProfile, rows_lost: usize) -> ColumnEntry {
        let (name, columns) = (&profile.name, self.candidates.columns);
        let is_variable = self.inputs.variables.iter().any(|variable| variable.name == *name);
        let is_status = self.is(self.inputs.data.group_column.as_ref(), name);
        let kind = if is_status { VariableKind::Category } else { kind_of(columns, &self.inputs.data, name) };
        ColumnEntry {
            name: name.clone(),
            about: self.about(name),
            kind: kind_label(profile, kind).into(),
            picture: profile.picture.clone(),
            values: profile.values.clone(),
            missing: profile.missing.len(),
            cost: match (rows_lost, is_variable) {
                (0, _) => String::new(),
                (_, false) => {
                    format!("would lose {}", counted(rows_lost, self.settings.data.design.row_noun()))
                }
                (_, true) => format!("loses {}", counted(rows_lost, self.settings.data.design.row_noun())),
            },
            role: self.role(name).unwrap_or_default().into(),
            is_new: columns.is_new(name),
            ..ColumnEntry::default()
        }
    }

    fn is(&self, chosen: Option<&String>, name: &str) -> bool {
        chosen.is_some_and(|chosen| self.candidates.columns.spelled(chosen) == name)
    }

    fn part_in_design(&self, name: &str) -> Option<&'static str> {
        let data = &self.inputs.data;
        let part = data
            .design
            .used()
            .find(|&(_, column)| self.is(Some(column), name))
            .map(|(part, _)| part_label(part));
        part.or(self.is(data.group_column.as_ref(), name).then_some("Case status"))
    }

    fn role(&self, name: &str) -> Option<&'static str> {
        let variable = self.inputs.variables.iter().find(|variable| variable.name == name);
        match variable.map(|variable| variable.role) {
            _ if self.exposures.iter().any(|exposure| self.is(Some(exposure), name)) => Some("Exposure"),
            Some(Role::Response) => Some("Response"),
            Some(Role::Covariate) => Some("Covariate"),
            Some(_) => Some("Adjusted for"),
            None => {
                self.part_in_design(name).or(self.is(self.inputs.data.by.as_ref(), name).then_some("Strata"))
            }
        }
    }

    fn about(&self, name: &str) -> String {
        let own_label = self.settings.view.labels.get(name).map(String::as_str);
        let label = own_label.or(self.candidates.columns.label(name));
        match (label, self.inputs.unit(name)) {
            (Some(label), Some(unit)) => format!("{label} ({unit})"),
            (label, unit) => label.or(unit).unwrap_or_default().into(),
        }
    }
}

fn kind_label(profile: &ColumnProfile, kind: VariableKind) -> &'static str {
    match (profile.look, kind) {
        (ColumnGuess::Date, _) => "Date",
        (ColumnGuess::Identifier, _) => "Identifier",
        (_, VariableKind::Measurement) => "Numbers",
        (ColumnGuess::FreeText, _) => "Text",
        (_, VariableKind::Category) => "Category",
    }
}

fn kind_menu(name: &str, current: VariableKind) -> Control {
    let options = KINDS.map(|(kind, label)| (label, kind == current, Edit::Kind(name.into(), kind)));
    Control::select("Kind", options).named(format!("Kind of {name}"))
}
