//! The choices about one column that most studies leave alone.

use super::read_options::choice_control;
use crate::input::columns::StudyColumns;
use crate::input::inputs::Inputs;
use crate::input::labels::Labels;
use crate::input::levels::NamedLevels;
use crate::input::variables::ChosenVariable;
use crate::model::terms::basis::VariableForm;
use crate::report::{Control, Fieldset, Input};
use crate::settings::{Edit, Field, LevelChoices, Role, Settings};

/// A category with more labels than this is too long to edit by hand. A new column can merge them.
const MOST_LABELS_LISTED: usize = 100;

/// One column, as the first file spells it.
pub struct ColumnDetails<'a> {
    pub settings: &'a Settings,
    pub inputs: &'a Inputs,
    pub columns: &'a StudyColumns,
    pub name: &'a str,
}

impl ColumnDetails<'_> {
    /// The controls that open under a column.
    pub fn fieldsets(&self) -> Vec<Fieldset> {
        let mut fieldsets = Vec::new();
        if let Some(variable) = self.variable() {
            let in_model = match variable.levels {
                Some(_) => Vec::from_iter(
                    reference_level_menu(self.columns, variable, "Reference level")
                        .map(|menu| self.of_column(menu)),
                ),
                None => [self.form_menu(), self.step_box()]
                    .into_iter()
                    .chain(self.covariate_switch(variable))
                    .collect(),
            };
            fieldsets.push(Fieldset::named("In the model", in_model));
            fieldsets.push(Fieldset::named("In figures and tables", self.naming(variable)));
            fieldsets.push(Fieldset::named("Interaction with", self.products()));
        }
        fieldsets.extend(self.reading());
        fieldsets.retain(|fieldset| !fieldset.controls.is_empty());
        fieldsets
    }

    /// For each label of a category in the model: its name, and a button that moves its level up.
    pub fn levels(&self) -> Option<Fieldset> {
        let (labels, choices) = self.labels()?;
        let (column, levels) = (self.name, NamedLevels::new(&labels, choices));
        let mut in_order: Vec<(usize, &String)> =
            levels.of_label.iter().copied().zip(&labels.names).collect();
        in_order.sort();
        let mut controls = Vec::new();
        for (level, label) in in_order {
            let given = Some(&levels.names[level]).filter(|name| *name != label).map_or("", String::as_str);
            let field = Field::LevelName { column: column.into(), label: label.clone() };
            controls.push(
                Control::text(label, field, given, label).named(format!("Name of {label} in {column}")),
            );
            let moved = level.checked_sub(1).map(|above| {
                let mut order = levels.names.clone();
                order.swap(above, level);
                Edit::LevelOrder(column.into(), order)
            });
            controls
                .push(Control::new("↑", Input::Button(moved)).named(format!("Move {label} up in {column}")));
        }
        Some(Fieldset::named("Levels, in order. Give two the same name to merge them", controls))
    }

    fn variable(&self) -> Option<&ChosenVariable> {
        self.inputs.variables.iter().find(|variable| variable.name == self.name)
    }

    /// Those of a category in the model.
    fn labels(&self) -> Option<(Labels, &LevelChoices)> {
        let choices = self.variable()?.levels.as_ref()?;
        Some((self.columns.labels(self.name, MOST_LABELS_LISTED).ok()??, choices))
    }

    /// Names a control for a screen reader, as in "Unit of age".
    fn of_column(&self, control: Control) -> Control {
        let name = format!("{} of {}", control.label, self.name);
        control.named(name)
    }

    /// For a measurement that a measured exposure is adjusted for.
    fn covariate_switch(&self, variable: &ChosenVariable) -> Option<Control> {
        let with_role =
            |role| self.inputs.variables.iter().filter(move |own| own.role == role).map(|own| &own.name);
        let response = with_role(Role::Response).next().filter(|_| variable.role != Role::Response)?;
        self.inputs
            .data
            .exposures
            .first()
            .is_none_or(|first| self.columns.spelled(first) == *response)
            .then_some(())?;
        let edit = |on: bool| {
            let others = with_role(Role::Covariate).filter(|&other| other != self.name);
            Edit::Covariates(others.chain(on.then_some(&variable.name)).cloned().collect())
        };
        let switch =
            Control::toggle("Use as a covariate of the curves", variable.role == Role::Covariate, edit);
        Some(switch.named(format!("Use {} as a covariate of the curves", self.name)))
    }

    fn form_menu(&self) -> Control {
        let chosen = self.settings.forms.get(self.name).copied();
        let option = |form: Option<VariableForm>| {
            let label = match form {
                None => "Automatic",
                Some(VariableForm::Linear) => "Linear",
                Some(VariableForm::Log) => "Log",
                Some(VariableForm::Quadratic) => "Quadratic",
                Some(VariableForm::Spline) => "Spline",
            };
            (label, form == chosen, Edit::Form(self.name.into(), form))
        };
        self.of_column(Control::select(
            "Form",
            [None].into_iter().chain(VariableForm::ALL.map(Some)).map(option),
        ))
    }

    fn step_box(&self) -> Control {
        let step = self.settings.steps.get(self.name).map(|step| step.text()).unwrap_or_default();
        Control::text("Odds ratio per", Field::Step(self.name.into()), &step, "1, 10 or SD")
            .named(format!("Odds ratio per step of {}", self.name))
    }

    fn naming(&self, variable: &ChosenVariable) -> Vec<Control> {
        let name = self.name;
        let label = self.settings.view.labels.get(name).map_or("", String::as_str);
        let mut boxes = vec![self.of_column(Control::text("Label", Field::Label(name.into()), label, name))];
        if variable.levels.is_none() {
            let unit = self.inputs.data.units.get(name).map_or("", String::as_str);
            boxes.push(self.of_column(Control::text("Unit", Field::Unit(name.into()), unit, "")));
        }
        boxes
    }

    fn products(&self) -> Vec<Control> {
        let toggle = |other: &ChosenVariable| {
            let pair = [self.name.to_owned(), other.name.clone()];
            let is_on =
                self.settings.products.iter().any(|known| pair.iter().all(|name| known.contains(name)));
            Control::toggle(&other.name, is_on, |on| Edit::Product(pair.clone(), on))
                .named(format!("Interaction of {} with {}", self.name, other.name))
        };
        self.inputs.variables.iter().filter(|other| other.name != self.name).map(toggle).collect()
    }

    /// The reader's guesses about the column, in each file that has it.
    fn reading(&self) -> Vec<Fieldset> {
        let mut fieldsets = Vec::new();
        for read in &self.columns.files {
            let Some(column) = read.find(self.name) else { continue };
            let control = |choice| {
                let control = choice_control(read.index, &choice);
                let name = format!("{}: {} in {}", control.label, self.name, read.file.name);
                control.named(name)
            };
            fieldsets.push(Fieldset::named(
                format!("In {}", read.file.name),
                column.choices().into_iter().map(control),
            ));
        }
        fieldsets
    }
}

/// None for a measurement, or a category with too many labels.
pub fn reference_level_menu(
    columns: &StudyColumns,
    variable: &ChosenVariable,
    label: &str,
) -> Option<Control> {
    let (choices, labels) =
        (variable.levels.as_ref()?, columns.labels(&variable.name, MOST_LABELS_LISTED).ok()??);
    let levels = NamedLevels::new(&labels, choices);
    let chosen = choices.baseline.as_ref().and_then(|name| levels.find(&labels, name));
    let baseline = chosen.unwrap_or_else(|| levels.usual_baseline());
    let option = |(level, name): (usize, &String)| {
        (
            name.clone(),
            level == baseline,
            Edit::Baseline { column: variable.name.clone(), level: name.clone() },
        )
    };
    Some(Control::select(label, levels.names.iter().enumerate().map(option)))
}
