//! What each edit does to the settings.

use std::collections::BTreeMap;

use super::bandwidths::Bandwidths;
use super::choices::{Settings, Step};
use super::data::{Data, NewColumn, VariableKind};
use super::edit::{Edit, Field, GroupParameter};
use super::lessons::Move;
use super::roles::Role;
use super::scalar::Scalar;
use super::typed;
use super::view::Tab;
use crate::model::terms::basis::Basis;
use crate::simulation::scenario::{Family, Population, Scenario, Truth};

fn set_entry(map: &mut BTreeMap<String, String>, key: String, value: &str) {
    match value.trim() {
        "" => map.remove(&key),
        value => map.insert(key, value.into()),
    };
}

fn toggle<T: PartialEq>(list: &mut Vec<T>, item: T, on: bool) {
    list.retain(|other| *other != item);
    list.extend(on.then_some(item));
}

/// Whether `edit` is made to the variables that were `shown`, and so must not leave them to a default.
fn keeps_variables(edit: &Edit, shown: &Data) -> bool {
    match edit {
        // Until the set-up has begun, the defaults are found afresh for the new groups.
        Edit::Role(_, Role::Group) => shown.draft && shown.group_column.is_some(),
        Edit::Role(..) | Edit::Kind(..) | Edit::Exposures(_) | Edit::Covariates(_) | Edit::Accept => true,
        Edit::All(edits) => edits.iter().any(|edit| keeps_variables(edit, shown)),
        _ => false,
    }
}

impl Settings {
    /// These settings after `edit`, or why it cannot be made.
    pub fn edited(&self, edit: Edit) -> Result<Self, String> {
        let mut next = self.clone();
        next.apply(edit)?;
        next.check().map(|()| next)
    }

    /// The same, for an edit made while looking at a report. A change of one role starts from the variables
    /// that were `shown`, where the settings left them to a default.
    pub fn edited_from(&self, shown: Option<&Data>, edit: Edit) -> Result<Self, String> {
        let mut start = self.clone();
        let is_same_study =
            |shown: &&Data| shown.files == self.data.files && shown.group_column == self.data.group_column;
        if let Some(shown) =
            shown.filter(is_same_study).filter(|_| !self.data.has_variables() && !self.data.draft)
            && keeps_variables(&edit, shown)
        {
            let Data { exposures, variables, adjust, draft, .. } = shown.clone();
            start.data = Data { exposures, variables, adjust, draft, ..start.data };
        }
        start.edited(edit)
    }

    fn apply(&mut self, edit: Edit) -> Result<(), String> {
        let Self { data, view, bandwidths, .. } = self;
        match edit {
            Edit::Enter(field, text) => return self.enter(field, &text),
            Edit::All(edits) => return edits.into_iter().try_for_each(|edit| self.apply(edit)),
            Edit::Read { file, key, value } => data.change_reading(file, |options| options.add(&key, &value)),
            Edit::ControlsFile(file, _) => data.take_as_controls(file),
            Edit::RemoveFile(file) if file < data.files.len() => {
                data.files.remove(file);
                if data.group_column.is_none() {
                    // The groups' keys depend on which files there are.
                    (data.reference, data.left_out) = (None, Vec::new());
                }
            }
            Edit::RemoveFile(_) => {}
            Edit::Pair { file, variable, column } => {
                if let Some(file) = data.files.get_mut(file) {
                    set_entry(&mut file.pairs, variable, &column.unwrap_or_default());
                }
            }
            Edit::Reference(group) => data.reference = Some(group),
            Edit::Include(group, on) => {
                data.reference.take_if(|reference| !on && *reference == group);
                toggle(&mut data.left_out, group, !on);
            }
            Edit::Role(name, role) => {
                data.change_role(&name, role);
                (self.cutoff, view.sort) = (None, None);
            }
            Edit::Variables(names) => {
                (data.variables, data.adjust, data.exposures, data.by) =
                    (names, Vec::new(), Vec::new(), None);
            }
            Edit::Exposures(names) => {
                data.set_exposures(names);
                (self.cutoff, view.sort, view.comparison) = (None, None, None);
            }
            Edit::Covariates(names) => data.set_covariates(names),
            Edit::Confounders { variables, adjust } => (data.variables, data.adjust) = (variables, adjust),
            Edit::By(column) => data.by = column,
            Edit::ForgetKind(name) => _ = data.kinds.remove(&name),
            Edit::Kind(name, kind) => {
                if kind == VariableKind::Category && data.variables.last() == Some(&name) {
                    data.set_exposures(data.stated_exposures());
                } else if kind == VariableKind::Category && data.variables.contains(&name) {
                    data.assign(&name, Role::Adjustment);
                }
                data.kinds.insert(name, kind);
            }
            Edit::Baseline { column, level } => data.levels.entry(column).or_default().baseline = Some(level),
            Edit::LevelOrder(column, order) => data.levels.entry(column).or_default().order = order,
            Edit::Design(design) => data.set_design(design),
            Edit::AddToDesign(mut design) => {
                design.columns.extend(data.design.used().map(|(part, name)| (part, name.clone())));
                data.set_design(design);
            }
            Edit::Independent(on) => data.independent = on,
            Edit::SetUp => data.draft = true,
            Edit::Accept => (data.draft, view.tab) = (false, Tab::Overview),
            Edit::Form(name, Some(form)) => _ = self.forms.insert(name, form),
            Edit::Form(name, None) => _ = self.forms.remove(&name),
            Edit::Product([first, second], on) => {
                toggle(&mut self.products, [second.clone(), first.clone()], false);
                toggle(&mut self.products, [first, second], on);
            }
            Edit::Level(level) => self.level = level,
            Edit::Averages(averages) => view.averages = averages,
            Edit::PooledCurves(on) => view.pooled_curves = on,
            Edit::Basis(basis) => (self.basis, self.forms) = (basis, BTreeMap::new()),
            Edit::Term { term, on, current } => {
                let is_own_list = self.forms.is_empty() && self.products.is_empty();
                let mut terms = match &self.basis {
                    Basis::Terms(terms) if is_own_list => terms.clone(),
                    _ => current,
                };
                terms.retain(|other| !other.is_same(&term));
                terms.extend(on.then_some(term));
                (self.basis, self.forms, self.products) = (Basis::Terms(terms), BTreeMap::new(), Vec::new());
            }
            Edit::Rule { group: None, rule } => {
                *bandwidths = Bandwidths { rule, linked: bandwidths.linked, ..Bandwidths::default() };
            }
            Edit::Rule { group: Some(group), rule } => {
                (bandwidths.linked, bandwidths.fixed) = (false, BTreeMap::new());
                bandwidths.fixed_by_group.remove(&group);
                bandwidths.rule_by_group.insert(group, rule);
            }
            Edit::Linked(on) => bandwidths.linked = on,
            Edit::ResetBandwidth { group, variable } => bandwidths.fix(group.as_deref(), &variable, None),
            Edit::Family(group, family) => self.population(group)?.family = family,
            Edit::AdjustSimulation(on) => {
                if let Some(Scenario { truth: Truth::Confounded(confounded), .. }) = &mut data.simulation {
                    confounded.unadjusted = !on;
                }
            }
            Edit::DrawAgain => self.simulation_seed = Some(self.seed_of_simulation().wrapping_add(1)),
            Edit::Dial(dial, movement) => {
                let place = self.lesson.as_ref().and_then(|place| place.moved(dial, movement));
                *self = place.ok_or("That control belongs to another step of a lesson.")?.settings();
            }
            Edit::Axis(name) => self.axis = Some(name),
            Edit::AddTyped => {
                let last = self.last_typed().clone();
                self.typed.push(last);
            }
            Edit::ClearTyped => (self.typed, self.typed_left_out) = (Vec::new(), false),
            Edit::Tab(tab) => view.tab = tab,
            Edit::Curves(shown) => view.curves = Some(shown),
            Edit::Unadjusted(on) => view.unadjusted = on,
            Edit::OnlyGroup(group) => view.only_group = group,
            Edit::Points { points, all_rows } => (view.points, view.all_rows) = (points, all_rows),
            Edit::Departures(on) => view.departures = on,
            Edit::Estimator(estimator) => view.estimator = Some(estimator),
            Edit::Against(against) => view.against = against,
            Edit::Contour(axis, name) => view.contours[axis] = Some(name),
            Edit::CriterionGroup(group) => view.criterion_group = Some(group),
            Edit::PredictAt(rows) => (view.predict_at, view.sort, view.page) = (rows, None, 0),
            Edit::Sort(sort) => (view.sort, view.page) = (Some(sort), 0),
            Edit::SortExposures(sort) => view.exposure_sort = Some(sort),
            Edit::Comparison(place) => view.comparison = Some(place),
            Edit::Page(page) => view.page = page,
        }
        Ok(())
    }

    fn enter(&mut self, field: Field, text: &str) -> Result<(), String> {
        let number = || typed::number(text);
        match field {
            Field::Keep => self.data.keep = text.trim().into(),
            Field::GroupName(group) => set_entry(&mut self.data.names, group, text),
            Field::Label(variable) => set_entry(&mut self.view.labels, variable, text),
            Field::Unit(variable) => set_entry(&mut self.data.units, variable, text),
            Field::Read { file, key } => self.data.change_reading(file, |options| options.set(&key, text)),
            Field::NewColumn(index) => self.set_new_column(index, text)?,
            Field::LevelName { column, label } => {
                let levels = self.data.levels.entry(column).or_default();
                // The baseline and the order follow a level to its new name.
                let old = levels.names.get(&label).unwrap_or(&label).clone();
                levels
                    .baseline
                    .iter_mut()
                    .chain(&mut levels.order)
                    .filter(|name| **name == old)
                    .for_each(|name| name.clone_from(&label));
                set_entry(&mut levels.names, label, text);
            }
            Field::Step(name) if text.trim().is_empty() => _ = self.steps.remove(&name),
            Field::Step(name) => _ = self.steps.insert(name, Step::parse(text)?),
            Field::Gap | Field::Confounding => {
                match &mut self.data.simulation.as_mut().ok_or(NO_SIMULATION)?.truth {
                    Truth::Confounded(truth) if field == Field::Confounding => truth.confounding = number()?,
                    Truth::Confounded(truth) => truth.gap = number()?,
                    Truth::Growth(truth) if field == Field::Gap => truth.gap = number()?,
                    _ => return Err(NO_SIMULATION.into()),
                }
            }
            Field::Boxes => {
                let lines: Vec<String> =
                    text.lines().map(str::trim).filter(|line| !line.is_empty()).map(Into::into).collect();
                self.boxes = (!lines.is_empty()).then_some(lines);
            }
            Field::Bandwidth { group, variable } => {
                self.bandwidths.fix(group.as_deref(), &variable, Some(number()?))
            }
            Field::Scalar(scalar) => {
                if scalar == Scalar::Seed && self.data.simulation.is_some() {
                    self.simulation_seed = Some(self.seed_of_simulation());
                }
                scalar.set(self, text)?
            }
            Field::SimulationSeed => self.simulation_seed = Some(typed::whole(text)?),
            Field::Held(variable) => _ = self.held.insert(variable, number()?),
            Field::Typed(variable) => _ = self.last_typed().insert(variable, number()?),
            Field::Dial(dial) => return self.apply(Edit::Dial(dial, Move::To(number()?))),
            Field::Bend => self.data.simulation.as_mut().ok_or(NO_SIMULATION)?.bend = number()?,
            Field::GroupParameter(group, parameter) => {
                let population = self.population(group)?;
                match parameter {
                    GroupParameter::Size => population.size = typed::count(text)?,
                    GroupParameter::Mean(variable) => population.mean[variable] = number()?,
                    GroupParameter::Variance(variable) => population.variance[variable] = number()?,
                    GroupParameter::Correlation => population.correlation = number()?,
                    GroupParameter::Degrees => population.family = Family::Student(number()?),
                }
            }
        }
        Ok(())
    }

    /// Sets the `index`-th new column from text such as `bmi = weight / height^2`. No text removes it.
    fn set_new_column(&mut self, index: usize, text: &str) -> Result<(), String> {
        let old_name = self.data.new_columns.get(index).map(|column| column.name.clone());
        match (old_name, NewColumn::parse(text)?) {
            (None, defined) => self.data.new_columns.extend(defined),
            (Some(old_name), Some(defined)) => {
                self.rename_column(&old_name, &defined.name)?;
                self.data.new_columns[index] = defined;
            }
            (Some(old_name), None) => {
                self.data.new_columns.remove(index);
                if self.data.new_columns.iter().all(|column| column.name != old_name) {
                    self.data.change_role(&old_name, Role::Unused);
                    self.data.by.take_if(|by| *by == old_name);
                }
            }
        }
        Ok(())
    }

    /// An empty list stands for one row at the medians.
    fn last_typed(&mut self) -> &mut BTreeMap<String, f64> {
        self.typed_left_out = false;
        let last = self.typed.pop().unwrap_or_default();
        self.typed.push_mut(last)
    }

    fn population(&mut self, group: usize) -> Result<&mut Population, String> {
        Ok(&mut self.data.simulation.as_mut().ok_or(NO_SIMULATION)?.groups[group])
    }
}

const NO_SIMULATION: &str = "That control belongs to a simulation, and none is open.";
