//! What a column does in the study.

use serde::{Deserialize, Serialize};

use super::data::Data;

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
        !self.variables.is_empty() || !self.adjust.is_empty()
    }

    /// Gives `name` its role. No other variable leaves the model: a response that is replaced becomes a
    /// covariate, and when the response goes, the last covariate takes its place.
    pub(super) fn assign(&mut self, name: &str, role: Role) {
        self.variables.retain(|variable| variable != name);
        self.adjust.retain(|variable| variable != name);
        if self.group_column.as_deref() == Some(name) && role != Role::Group {
            self.group_by(None);
        }
        match role {
            Role::Unused => {}
            Role::Group => self.group_by(Some(name.into())),
            Role::Response => self.variables.push(name.into()),
            Role::Covariate => self.variables.insert(self.variables.len().saturating_sub(1), name.into()),
            Role::Adjustment => self.adjust.push(name.into()),
        }
    }

    fn group_by(&mut self, column: Option<String>) {
        if self.group_column != column {
            (self.group_column, self.reference, self.left_out) = (column, None, Vec::new());
        }
    }
}
