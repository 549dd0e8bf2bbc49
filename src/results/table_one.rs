//! Table 1: each variable in each group, and the flow from the rows read to the rows used.

use std::rc::Rc;

use serde::Serialize;

use crate::analysis::Analysis;
use crate::model::estimate::describe::{VariableSummary, describe};

/// One variable, on the rows that are used.
pub fn description(analysis: &Analysis, variable: usize) -> Rc<VariableSummary> {
    analysis.fitted.once(variable, |fitted, variable| describe(fitted.study(), variable))
}

/// For each group, its rows that meet the conditions and lack this variable.
pub fn missing(analysis: &Analysis, variable: usize) -> Vec<usize> {
    analysis.sample().groups.iter().map(|group| group.missing[variable]).collect()
}

/// What became of the rows. Where rows have counts, these are numbers of subjects.
#[derive(Serialize)]
pub struct Flow {
    pub read: usize,
    pub without_group: usize,
    pub in_other_groups: usize,
    pub groups: Vec<GroupFlow>,
}

/// The same within one group, in the order in which rows are lost.
#[derive(Serialize)]
pub struct GroupFlow {
    pub name: String,
    pub read: usize,
    pub filtered: usize,
    pub incomplete: usize,
    /// With no weight, or in no matched set that has both a case and a control.
    pub outside_design: usize,
    pub used: usize,
}

/// How many rows were read, lost at each step and used, by group.
pub fn flow(analysis: &Analysis) -> Flow {
    let sample = analysis.sample();
    let mut groups = Vec::new();
    for (group, account) in sample.groups.iter().enumerate() {
        groups.push(GroupFlow {
            name: analysis.group_name(group),
            read: account.filtered + account.incomplete + account.unusable + account.used,
            filtered: account.filtered,
            incomplete: account.incomplete,
            outside_design: account.unusable,
            used: account.used,
        });
    }
    let in_groups: usize = groups.iter().map(|group| group.read).sum();
    Flow {
        read: in_groups + sample.unlabelled + sample.left_out,
        without_group: sample.unlabelled,
        in_other_groups: sample.left_out,
        groups,
    }
}
