//! Every column, with its kind and its role.

use super::details::ColumnDetails;
use super::groups::part_label;
use crate::input::inputs::Inputs;
use crate::input::losses::rows_lost;
use crate::input::profile::{ColumnGuess, ColumnProfile};
use crate::input::proposal::Candidates;
use crate::input::variables::kind_of;
use crate::report::{Card, ColumnEntry, Control, Topic};
use crate::settings::{DesignPart, Edit, Role, Settings, VariableKind};
use crate::text::counted;

const ROLES: [(Role, &str); 5] = [
    (Role::Unused, "Not used"),
    (Role::Group, "Group"),
    (Role::Response, "Response"),
    (Role::Covariate, "Covariate"),
    (Role::Adjustment, "Adjustment"),
];
const KINDS: [(VariableKind, &str); 2] =
    [(VariableKind::Measurement, "Measurement"), (VariableKind::Category, "Category")];

/// The list of columns, in which each is given its role.
pub fn card(settings: &Settings, inputs: &Inputs, candidates: Candidates) -> Card {
    let list = ColumnList { settings, inputs, candidates };
    let losses = rows_lost(inputs);
    let mut card = Card::new(Topic::Columns, "Columns").wide();
    for (index, profile) in candidates.profiles.iter().enumerate() {
        card.columns.push(list.entry(profile, losses.get(index).copied().unwrap_or(0)));
    }
    let columns = candidates.columns;
    let has_unshared = columns.names().len() > columns.shared.len();
    card.note_if(has_unshared, "Only the columns that every file has are listed. Pair the others below.")
}

struct ColumnList<'a> {
    settings: &'a Settings,
    inputs: &'a Inputs,
    candidates: Candidates<'a>,
}

impl ColumnList<'_> {
    fn entry(&self, profile: &ColumnProfile, rows_lost: usize) -> ColumnEntry {
        let (name, columns) = (&profile.name, self.candidates.columns);
        let (role, part) = (self.role(name), self.design_part(name));
        let kind = kind_of(columns, &self.inputs.data, name);
        let is_free = role != Role::Group && part.is_none();
        let details = ColumnDetails { settings: self.settings, inputs: self.inputs, columns, name };
        ColumnEntry {
            name: name.clone(),
            about: self.about(name),
            kind: kind_label(profile, role, kind).into(),
            kind_menu: (is_free && columns.is_numeric(name)).then(|| kind_menu(name, kind)),
            picture: profile.picture.clone(),
            values: profile.values.clone(),
            missing: profile.missing.len(),
            cost: match role {
                _ if rows_lost == 0 => String::new(),
                Role::Unused => format!("would lose {}", counted(rows_lost, "row")),
                _ => format!("loses {}", counted(rows_lost, "row")),
            },
            role_menu: self.role_menu(name, role, kind, part),
            reason: match (role, part) {
                (_, Some(part)) => format!("Holds the {}", part.noun()),
                (Role::Group, _) => "Tells cases from controls".into(),
                _ => self.candidates.reason(profile),
            },
            has_role: role != Role::Unused || part.is_some(),
            is_new: columns.is_new(name),
            details: details.fieldsets(),
            levels: details.levels(),
        }
    }

    fn role(&self, name: &str) -> Role {
        let group_column = self.inputs.data.group_column.as_ref();
        if group_column.is_some_and(|column| self.candidates.columns.spelled(column) == name) {
            return Role::Group;
        }
        let variable = self.inputs.variables.iter().find(|variable| variable.name == name);
        variable.map_or(Role::Unused, |variable| variable.role)
    }

    fn design_part(&self, name: &str) -> Option<DesignPart> {
        let mut used = self.inputs.data.design.used();
        used.find(|(_, column)| self.candidates.columns.spelled(column) == name).map(|(part, _)| part)
    }

    fn about(&self, name: &str) -> String {
        let own_label = self.settings.view.labels.get(name).map(String::as_str);
        let label = own_label.or(self.candidates.columns.label(name));
        match (label, self.inputs.unit(name)) {
            (Some(label), Some(unit)) => format!("{label} ({unit})"),
            (label, unit) => label.or(unit).unwrap_or_default().into(),
        }
    }

    fn role_menu(&self, name: &str, current: Role, kind: VariableKind, part: Option<DesignPart>) -> Control {
        let design = &self.inputs.data.design;
        let mut options = Vec::new();
        for (role, label) in ROLES {
            let is_smoothed = matches!(role, Role::Response | Role::Covariate);
            if kind == VariableKind::Measurement || !is_smoothed {
                options.push((label, role == current && part.is_none(), Edit::Role(name.into(), role)));
            }
        }
        if let Some(part) = part {
            let mut without = design.clone();
            without.columns.remove(&part);
            options[0].2 = Edit::Design(without);
            options.push((part_label(part), true, Edit::Design(design.clone())));
        }
        Control::select("Role", options).named(format!("Role of {name}"))
    }
}

fn kind_label(profile: &ColumnProfile, role: Role, kind: VariableKind) -> &'static str {
    match (profile.look, kind) {
        _ if role == Role::Group => "Category",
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
