//! The rows that take part, and an account of those that do not.

use std::collections::BTreeMap;
use std::sync::Arc;

use serde::Serialize;

use super::columns::StudyColumns;
use super::design::DesignColumns;
use super::filter::Filter;
use super::grouping::Grouping;
use super::levels::LostLevels;
use super::values::FileValues;
use super::variables::ChosenVariable;
use crate::cache::Fingerprinted;
use crate::model::study::{Groups, Study, Variable, Weights};
use crate::settings::{DesignPart, Message, Role, StudyDesign};
use crate::simulation::scenario::Scenario;
use crate::text::counted;

/// What became of one group's rows. Where rows have counts, these are numbers of subjects.
#[derive(Clone, Default)]
pub struct GroupAccount {
    pub key: String,
    pub used: usize,
    /// Complete rows that have no weight, or no place in the design.
    pub unusable: usize,
    /// Rows that the filter removed.
    pub filtered: usize,
    /// Rows that passed it and lack a variable.
    pub incomplete: usize,
    /// For each variable, the rows that passed the filter and lack it.
    pub missing: Vec<usize>,
}

/// All that a sample is made from.
#[derive(Serialize)]
pub struct SampleRecipe<'a> {
    pub columns: &'a Fingerprinted<StudyColumns>,
    pub grouping: &'a Fingerprinted<Grouping>,
    /// The groups that take part, with the reference last.
    pub order: Vec<usize>,
    pub variables: &'a [ChosenVariable],
    pub keep: &'a str,
    pub design: &'a StudyDesign,
}

/// A row that meets the conditions, and is left out for a missing value: its own, or that of the rest of its set.
#[derive(Clone, Copy)]
pub struct LostRow {
    /// Among the rows of all the files.
    pub row: u32,
    pub group: usize,
    pub subjects: usize,
}

/// A study, and where its rows came from.
pub struct Sample {
    pub study: Arc<Study>,
    pub groups: Vec<GroupAccount>,
    /// Each pooled row's number among its file's data rows, from 1.
    pub file_rows: Vec<u32>,
    /// For each variable, what the reader said about its column, which may explain its missing values.
    pub reader_notes: Vec<Vec<String>>,
    /// The same among the rows of all the files, from 0.
    pub stacked_rows: Vec<u32>,
    pub lost_rows: Vec<LostRow>,
    /// The names of the matched sets or the strata, by their numbers in the study.
    pub design_names: Vec<String>,
    /// Rows with nothing in the group column.
    pub unlabelled: usize,
    /// Rows of the groups that were left out.
    pub left_out: usize,
    /// About rows that the filter or the design cannot use.
    pub warnings: Vec<Message>,
    /// Not yet in words, since a new label must not make a new sample.
    pub lost_levels: Vec<LostLevels>,
}

impl Sample {
    /// One draw from a scenario, which loses no rows.
    pub fn simulated(scenario: &Scenario, seed: u64) -> Self {
        let study = Arc::new(scenario.draw(seed, 0));
        let missing = vec![0; study.variables().len()];
        let account = |key: &str, group| GroupAccount {
            used: study.size(group),
            key: key.into(),
            missing: missing.clone(),
            ..GroupAccount::default()
        };
        Self {
            groups: vec![account("Cases", 0), account("Controls", 1)],
            file_rows: study.groups().flat_map(|group| 1..=study.size(group) as u32).collect(),
            study,
            reader_notes: vec![Vec::new(); missing.len()],
            stacked_rows: Vec::new(),
            lost_rows: Vec::new(),
            design_names: Vec::new(),
            unlabelled: 0,
            left_out: 0,
            warnings: Vec::new(),
            lost_levels: Vec::new(),
        }
    }

    /// Picks the usable rows and builds the study, with an account of those that were lost.
    pub fn new(recipe: SampleRecipe) -> Result<Self, Message> {
        let SampleRecipe { columns, grouping, order, variables, .. } = &recipe;
        let filter = Filter::new(columns, recipe.keep)?;
        let values = variables
            .iter()
            .map(|variable| FileValues::read(columns, variable))
            .collect::<Result<Vec<_>, _>>()?;
        let design = DesignColumns::read(columns, recipe.design)?;
        let mut picker = RowPicker {
            grouping,
            kept: &filter.kept,
            values: &values,
            design: &design,
            objections: BTreeMap::new(),
            lost: Vec::new(),
        };
        let (mut groups, mut members): (Vec<_>, Vec<_>) =
            order.iter().enumerate().map(|(place, &group)| picker.pick(group, place)).unzip();

        let complete = members.clone();
        let one_sided = design.drop_one_sided_sets(&mut members)?;
        for (group, mut dropped) in complete.into_iter().enumerate().filter(|_| one_sided > 0) {
            dropped.retain(|row| members[group].binary_search(row).is_err());
            groups[group].unusable += dropped.len();
            groups[group].used -= dropped.len();
            picker.lost.extend(dropped.into_iter().map(|row| LostRow { row, group, subjects: 1 }));
        }
        let mut warnings = filter.warnings.clone();
        warnings.extend(
            picker.objections.iter().map(|(&objection, &rows)| design.objection_note(objection, rows)),
        );
        if one_sided > 0 {
            warnings.push(Message::new(format!(
                "Left out for lacking a case or a control: {}.",
                counted(one_sided, "matched set")
            )));
        }

        let is_smoothed = variables.iter().any(|variable| variable.role == Role::Response);
        let is_controls: Vec<bool> = order.iter().map(|&group| group == Grouping::TABLE_CONTROLS).collect();
        let weights = design.weights(&mut members, &is_controls, is_smoothed)?;
        let rows = members.concat();
        let mut study = Study::of_measurements(Vec::new(), Groups::of_sizes(members.iter().map(Vec::len)));
        (study.weights, study.sampling) = (weights, design.sampling(&rows, columns.rows()));
        let mut lost_levels = Vec::new();
        for (chosen, values) in variables.iter().zip(&values) {
            match (values.at_rows(&chosen.name, &rows, &mut lost_levels)?, chosen.role) {
                (Variable::Measurement(covariate), Role::Covariate) => study.covariates.push(covariate),
                (Variable::Measurement(response), Role::Response) => study.response = Some(response),
                (adjustment, _) => study.adjustments.push(adjustment),
            }
        }
        let left_out = (0..grouping.keys().len()).filter(|group| !order.contains(group));
        Ok(Self {
            study: Arc::new(study),
            groups,
            file_rows: rows.iter().map(|&row| columns.origin(row as usize).1 as u32).collect(),
            reader_notes: variables.iter().map(|variable| columns.notes_on(&variable.name)).collect(),
            stacked_rows: rows,
            unlabelled: picker.subjects_in(None),
            left_out: left_out.map(|group| picker.subjects_in(Some(group))).sum(),
            lost_rows: picker.lost,
            design_names: design.into_names(),
            warnings,
            lost_levels,
        })
    }

    /// One variable as a study of two groups, without any sampling weights: the lost rows that have it, and the
    /// rows that are used. None if no lost row has it.
    pub fn lost_and_used(&self, columns: &StudyColumns, variable: &ChosenVariable) -> Option<Study> {
        let values = FileValues::read(columns, variable).ok()?;
        let lost = self.lost_rows.iter().filter(|lost| !values.is_missing(lost.row as usize));
        let (mut rows, mut subjects): (Vec<u32>, Vec<f64>) =
            lost.map(|lost| (lost.row, lost.subjects as f64)).unzip();
        let groups = Groups::of_sizes([Some(rows.len()).filter(|&lost| lost > 0)?, self.study.len()]);
        rows.extend(&self.stacked_rows);
        subjects.extend((0..self.study.len()).map(|row| self.study.weights.copies(row)));
        Some(Study {
            adjustments: vec![values.at_rows(&variable.name, &rows, &mut Vec::new()).ok()?],
            weights: Weights::Counts(subjects),
            ..Study::of_measurements(Vec::new(), groups)
        })
    }
}

/// Decides which rows take part.
struct RowPicker<'a> {
    grouping: &'a Grouping,
    kept: &'a [bool],
    values: &'a [FileValues<'a>],
    design: &'a DesignColumns<'a>,
    /// How many otherwise complete rows the design has left out, for each of its reasons.
    objections: BTreeMap<(DesignPart, &'static str), usize>,
    lost: Vec<LostRow>,
}

impl RowPicker<'_> {
    /// Each row of `group`, with the subjects that it stands for. A count of zero is no row at all.
    fn members(&self, group: Option<usize>) -> impl Iterator<Item = (usize, usize)> {
        let subjects = move |row| match self.design.amount(row, group == Some(Grouping::TABLE_CONTROLS)) {
            count if self.design.has_counts() && !count.is_nan() => count as usize,
            _ => 1,
        };
        let rows = (0..self.kept.len()).filter(move |&row| self.grouping.holds(group, row));
        rows.map(move |row| (row, subjects(row))).filter(|&(_, subjects)| subjects > 0)
    }

    fn subjects_in(&self, group: Option<usize>) -> usize {
        self.members(group).fold(0, |total, (_, subjects)| total.saturating_add(subjects))
    }

    /// Those of a group's rows that are kept and have every value. `place` is the group's in the study.
    fn pick(&mut self, group: usize, place: usize) -> (GroupAccount, Vec<u32>) {
        let key = self.grouping.keys()[group].clone();
        let mut account =
            GroupAccount { key, missing: vec![0; self.values.len()], ..GroupAccount::default() };
        let (mut complete, mut objections, mut lost) = (Vec::new(), Vec::new(), Vec::new());
        for (row, subjects) in self.members(Some(group)) {
            let add = |total: &mut usize| *total = total.saturating_add(subjects);
            if !self.kept[row] {
                add(&mut account.filtered);
            } else if self.values.iter().any(|values| values.is_missing(row)) {
                add(&mut account.incomplete);
                let lacking =
                    account.missing.iter_mut().zip(self.values).filter(|(_, values)| values.is_missing(row));
                lacking.for_each(|(missing, _)| add(missing));
                let is_in_design = self.design.objection(row, group == Grouping::TABLE_CONTROLS).is_none();
                lost.extend(is_in_design.then_some(LostRow { row: row as u32, group: place, subjects }));
            } else if let Some(objection) = self.design.objection(row, group == Grouping::TABLE_CONTROLS) {
                add(&mut account.unusable);
                objections.push(objection);
            } else {
                add(&mut account.used);
                complete.push(row as u32);
            }
        }
        objections.into_iter().for_each(|objection| *self.objections.entry(objection).or_default() += 1);
        self.lost.extend(lost);
        (account, complete)
    }
}
