//! The three questions that make files a study: who is a case, what is the exposure, and what to adjust for.

use super::columns::ColumnList;
use super::details::reference_level_menu;
use super::groups::part_menu;
use crate::input::grouping::{Grouping, group_name};
use crate::input::inputs::Inputs;
use crate::input::proposal::Candidates;
use crate::input::sample::Sample;
use crate::input::variables::{ChosenVariable, DEFAULT_COVARIATES};
use crate::input::wording::name_and_label;
use crate::report::{Card, ColumnEntry, Control, Fieldset, Topic};
use crate::settings::{DesignKind, Edit, Role, Settings};
use crate::text::{count, counted};

struct SetUp<'a> {
    settings: &'a Settings,
    inputs: &'a Inputs,
    candidates: Candidates<'a>,
    /// As the first file spells them.
    exposures: Vec<String>,
    /// The columns that can be the exposure or be adjusted for.
    usable: Vec<String>,
}

pub fn card(settings: &Settings, inputs: &Inputs, candidates: Candidates) -> Card {
    let (data, columns) = (&inputs.data, candidates.columns);
    let exposures =
        Vec::from_iter(inputs.resolved().stated_exposures().iter().map(|name| columns.spelled(name)));
    let mut usable = Vec::from_iter(candidates.usable(data).into_iter().map(|profile| profile.name.clone()));
    usable.extend(data.in_models().map(|name| columns.spelled(name)));
    let usable = columns.shared.iter().filter(|name| usable.contains(name)).cloned().collect();
    let set_up = SetUp { settings, inputs, candidates, exposures, usable };

    let mut card = Card::new(Topic::SetUp, "Set up the study").wide();
    card.controls.push(Fieldset::named("1. Who is a case?", set_up.status_menus()));
    card.controls.push(Fieldset::named("2. What is the exposure?", set_up.exposure_menus()));
    card.controls.extend(set_up.several_exposures());
    card.columns = set_up.ticks();
    card.notes.extend(inputs.sample.as_deref().map(subjects_used));
    card
}

fn subjects_used(sample: &Sample) -> String {
    let used: usize = sample.groups.iter().map(|group| group.used).sum();
    let lost: usize = sample.groups.iter().map(|group| group.incomplete + group.unusable).sum();
    format!("The model uses {} of {}.", count(used), counted(used + lost, "subject"))
}

impl SetUp<'_> {
    fn caption(&self, name: &str) -> String {
        name_and_label(self.settings, self.inputs, name)
    }

    fn status_menus(&self) -> Vec<Control> {
        let data = &self.inputs.data;
        if data.design.kind == DesignKind::Table {
            let menu = |&part| part_menu(self.settings, self.inputs, self.candidates, part);
            return DesignKind::Table.parts().iter().map(menu).collect();
        }
        let by_column = self.inputs.grouping.as_ref().map(|groups| self.controls_menu(groups));
        [self.status_menu()].into_iter().chain(by_column).collect()
    }

    /// It offers every column with few values.
    fn status_menu(&self) -> Control {
        let (data, columns) = (&self.inputs.data, self.candidates.columns);
        let chosen = data.group_column.as_ref().map(|name| columns.spelled(name));
        let mut names: Vec<&String> = columns.possible_groups().iter().map(|(name, _)| name).collect();
        names.extend(chosen.as_ref().filter(|chosen| !names.contains(chosen)));
        let no_column = (
            if columns.files.len() > 1 { "The file that it is in" } else { "Choose a column" }.to_owned(),
            chosen.is_none(),
            Edit::Role(data.group_column.clone().unwrap_or_default(), Role::Unused),
        );
        let option = |name: &String| {
            (self.caption(name), Some(name) == chosen.as_ref(), Edit::Role(name.clone(), Role::Group))
        };
        Control::select("Case status", [no_column].into_iter().chain(names.into_iter().map(option)))
    }

    fn controls_menu(&self, groups: &Grouping) -> Control {
        let data = &self.inputs.data;
        let reference = groups.order(data).ok().and_then(|order| order.last().copied());
        let option = |group| {
            let key: &String = &groups.keys()[group];
            let label = format!(
                "{} ({})",
                group_name(key, data),
                counted(groups.sizes[group], data.design.row_noun())
            );
            (label, Some(group) == reference, Edit::Reference(key.clone()))
        };
        Control::select("The controls are", groups.included(data).into_iter().map(option))
    }

    fn exposure_menus(&self) -> Vec<Control> {
        let option = |name: &String| {
            let mut exposures = self.exposures.clone();
            match exposures.iter().position(|known| known == name) {
                Some(place) => exposures[..=place].rotate_right(1),
                None => _ = exposures.splice(..exposures.len().min(1), [name.clone()]),
            }
            (self.caption(name), self.exposures.first() == Some(name), Edit::Exposures(exposures))
        };
        let none =
            self.exposures.is_empty().then(|| ("Choose a column".to_owned(), true, Edit::All(Vec::new())));
        let mut menus =
            vec![Control::select("Exposure", none.into_iter().chain(self.usable.iter().map(option)))];
        let shown =
            self.inputs.variables.iter().find(|variable| Some(&variable.name) == self.exposures.first());
        let levels =
            shown.and_then(|exposure| reference_level_menu(self.candidates.columns, exposure, "Against"));
        menus.extend(levels.map(|menu| menu.named("Reference level of the exposure")));
        menus
    }

    fn several_exposures(&self) -> Option<Fieldset> {
        let toggle = |name: &String| {
            let with = |on: bool| {
                let others = self.exposures.iter().filter(|&other| other != name);
                Edit::Exposures(others.chain(on.then_some(name)).cloned().collect())
            };
            Control::toggle(name, self.exposures.contains(name), with).named(format!("{name} as an exposure"))
        };
        let toggles = self.usable.iter().map(toggle);
        (self.usable.len() > 1)
            .then(|| Fieldset::named("Several exposures, one at a time", toggles).folded(true))
    }

    fn ticks(&self) -> Vec<ColumnEntry> {
        let (data, columns) = (&self.inputs.data, self.candidates.columns);
        let ticked =
            Vec::from_iter(data.variables.iter().chain(&data.adjust).map(|name| columns.spelled(name)));
        // With no covariates named, the first measurements become them by themselves.
        let wants_covariate = (1..=DEFAULT_COVARIATES).contains(&data.variables.len());
        let mut entries = ColumnList::new(self.settings, self.inputs, self.candidates).entries();
        let is_adjusted_for = |name: &String| data.adjust.iter().any(|own| columns.spelled(own) == *name);
        entries.retain(|ColumnEntry { name, .. }| {
            self.usable.contains(name) && (!self.exposures.contains(name) || is_adjusted_for(name))
        });
        for entry in &mut entries {
            let name = &entry.name;
            let is_measured =
                || ChosenVariable::new(columns, data, name).levels.is_none() && !columns.is_indicator(name);
            let role = if wants_covariate && is_measured() { Role::Covariate } else { Role::Adjustment };
            let edit = |on| Edit::Role(name.clone(), if on { role } else { Role::Unused });
            entry.tick =
                Some(Control::toggle(name, ticked.contains(name), edit).named(format!("Adjust for {name}")));
        }
        entries
    }
}
