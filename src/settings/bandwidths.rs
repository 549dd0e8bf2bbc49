//! How bandwidths are chosen.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::model::estimate::bandwidth::Criterion;

/// A way to choose bandwidths from the data.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Selector {
    #[default]
    Amise,
    Cv,
    CvSimple,
    HeldOut,
}

impl Selector {
    /// In the order of the menu.
    pub const ALL: [Self; 4] = [Self::Amise, Self::Cv, Self::CvSimple, Self::HeldOut];

    /// Its name in menus and tables.
    pub fn label(self) -> &'static str {
        match self {
            Self::Amise => "AMISE",
            Self::Cv => "Leave-one-out CV",
            Self::CvSimple => "Simplified CV",
            Self::HeldOut => "Held-out error",
        }
    }

    /// What it minimises, when that concerns the density.
    pub fn criterion(self) -> Option<Criterion> {
        match self {
            Self::Amise => Some(Criterion::Amise),
            Self::Cv => Some(Criterion::LeaveOneOut),
            Self::CvSimple => Some(Criterion::Simplified),
            Self::HeldOut => None,
        }
    }
}

/// A selector, and whether all variables share one h.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Rule {
    pub selector: Selector,
    /// One h for all variables, in their raw units, as in the paper.
    pub common: bool,
}

impl Rule {
    /// The selector's name, and whether all variables share one bandwidth.
    pub fn label(self) -> String {
        format!("{}{}", self.selector.label(), if self.common { ", one h" } else { "" })
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Bandwidths {
    pub rule: Rule,
    pub rule_by_group: BTreeMap<String, Rule>,
    /// All groups use the geometric mean of their own bandwidths.
    pub linked: bool,
    /// Set by hand for every group, by variable.
    pub fixed: BTreeMap<String, f64>,
    /// Set by hand, by group and then variable. These come first.
    pub fixed_by_group: BTreeMap<String, BTreeMap<String, f64>>,
}

impl Bandwidths {
    pub fn rule_of(&self, group: &str) -> Rule {
        self.rule_by_group.get(group).copied().unwrap_or(self.rule)
    }

    /// A bandwidth set by hand: for this group, or else for all.
    pub fn fixed_at(&self, group: &str, variable: &str) -> Option<f64> {
        self.fixed_by_group.get(group).and_then(|own| own.get(variable)).or(self.fixed.get(variable)).copied()
    }

    pub fn is_by_hand(&self) -> bool {
        !self.fixed.is_empty() || !self.fixed_by_group.is_empty()
    }

    /// Fixes a bandwidth, or with no value hands it back to the rule. No group means every group.
    pub fn fix(&mut self, group: Option<&str>, variable: &str, value: Option<f64>) {
        if group.is_none() {
            self.fixed_by_group.values_mut().for_each(|own| _ = own.remove(variable));
        }
        if value.is_none() {
            self.fixed.remove(variable);
        }
        let fixed = match group {
            Some(group) => self.fixed_by_group.entry(group.into()).or_default(),
            None => &mut self.fixed,
        };
        match value {
            Some(value) => fixed.insert(variable.into(), value),
            None => fixed.remove(variable),
        };
        self.fixed_by_group.retain(|_, own| !own.is_empty());
    }
}
