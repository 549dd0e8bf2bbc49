//! What a column does in the study.

use serde::{Deserialize, Serialize};

use super::data::Data;
use super::design::{DesignKind, StudyDesign};

/// A column has one role at a time.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Role {
    Unused,
    /// Says which group each row is in.
    Group,
    /// The measurement whose curve is drawn.
    Response,
    /// A measurement along which curves run.
    Covariate,
    /// In the tilt, and not smoothed.
    Adjustment,
}

impl Data {
    /// Whether the variables are chosen, and not left to a default.
    pub fn has_variables(&self) -> bool {
        !(self.exposures.is_empty() && self.variables.is_empty() && self.adjust.is_empty())
    }

    /// Every variable of any exposure's model.
    pub fn in_models(&self) -> impl Iterator<Item = &String> {
        let ticked = || self.variables.iter().chain(&self.adjust);
        self.exposures.iter().filter(move |name| ticked().all(|other| other != *name)).chain(ticked())
    }

    /// Those that are named, or else the response.
    pub fn stated_exposures(&self) -> Vec<String> {
        if self.exposures.is_empty() {
            Vec::from_iter(self.variables.last().cloned())
        } else {
            self.exposures.clone()
        }
    }

    /// The variables that are no exposure, whether they are smoothed or not.
    pub fn confounders(&self) -> Vec<String> {
        let exposures = self.stated_exposures();
        self.in_models().filter(|name| !exposures.contains(name)).cloned().collect()
    }

    /// The other variables' roles then follow from the exposure. One that takes another's place gives it its own.
    pub(super) fn set_exposures(&mut self, names: Vec<String>) {
        let earlier = self.stated_exposures();
        self.set_aside_smoothed(&earlier);
        let added = Vec::from_iter(names.iter().filter(|name| !earlier.contains(name)));
        let removed = Vec::from_iter(earlier.iter().filter(|name| !names.contains(name)));
        if let (&[new], &[old]) = (&added[..], &removed[..]) {
            self.adjust.iter_mut().filter(|name| *name == new).for_each(|name| name.clone_from(old));
        }
        self.adjust.retain(|name| !added.contains(&name));
        self.draft |= names.is_empty();
        self.exposures = names;
    }

    pub(super) fn set_covariates(&mut self, names: Vec<String>) {
        let exposures = self.stated_exposures();
        self.set_aside_smoothed(&exposures);
        self.adjust.retain(|name| !names.contains(name));
        self.variables = names.into_iter().chain(exposures.into_iter().take(1)).collect();
    }

    /// Makes the smoothed variables, but for the `exposures`, the first of the adjustment variables.
    fn set_aside_smoothed(&mut self, exposures: &[String]) {
        let smoothed = std::mem::take(&mut self.variables);
        self.adjust.splice(..0, smoothed.into_iter().filter(|name| !exposures.contains(name)));
    }

    /// Gives `name` a role by the user's wish. Taking away the last exposure or variable, or a lone file's groups,
    /// opens the set-up again, where a default would undo the change.
    pub(super) fn change_role(&mut self, name: &str, role: Role) {
        let (had_variables, was_grouped) = (self.has_variables(), self.group_column.is_some());
        if self.exposures == [name] {
            self.set_exposures(Vec::new());
        }
        self.assign(name, role);
        let lost_groups = was_grouped && self.group_column.is_none() && self.study_files().count() == 1;
        self.draft |= lost_groups || (had_variables && !self.has_variables());
    }

    /// Gives `name` its role. No other variable leaves the model: a response that is replaced becomes a
    /// covariate, and when the response goes, the last covariate takes its place.
    pub(super) fn assign(&mut self, name: &str, role: Role) {
        self.exposures.retain(|exposure| exposure != name);
        self.variables.retain(|variable| variable != name);
        self.adjust.retain(|variable| variable != name);
        if role != Role::Unused {
            self.design
                .columns
                .retain(|part, column| column != name || part.can_be_variable() && role != Role::Group);
        }
        if role == Role::Group && self.design.kind == DesignKind::Table {
            self.design = StudyDesign::default();
        }
        if self.group_column.as_deref() == Some(name) && role != Role::Group {
            self.group_by(None);
        }
        match role {
            Role::Unused => {}
            Role::Group => {
                self.by.take_if(|by| by == name);
                self.group_by(Some(name.into()));
            }
            Role::Response => self.variables.push(name.into()),
            Role::Covariate => self.variables.insert(self.variables.len().saturating_sub(1), name.into()),
            Role::Adjustment => self.adjust.push(name.into()),
        }
    }

    /// Its columns give up any role that they cannot keep.
    pub(super) fn set_design(&mut self, design: StudyDesign) {
        for (part, name) in design.used() {
            if !(part.can_be_variable() && self.in_models().any(|variable| variable == name)) {
                self.assign(name, Role::Unused);
            }
        }
        if (design.kind == DesignKind::Table) != (self.design.kind == DesignKind::Table) {
            (self.group_column, self.reference, self.left_out) = (None, None, Vec::new());
            // A lone file that is no longer a table has no groups until the user names them.
            self.draft |= design.kind != DesignKind::Table && self.study_files().count() == 1;
        }
        self.design = design;
    }

    fn group_by(&mut self, column: Option<String>) {
        if self.group_column != column {
            (self.group_column, self.reference, self.left_out) = (column, None, Vec::new());
        }
    }
}
