//! The pooled rows, their groups, and the role of each variable.

use std::borrow::Cow;
use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::sampling::{Sampling, Survey};
use super::variable::{Category, Measurement, Variable};
use super::weights::{GroupWeights, Weights};
use crate::numeric::weighted::RowWeights;

/// The most variables that a Gauss sum can smooth over.
pub const MAX_SMOOTHED: usize = 12;

/// Which pooled rows belong to which group. Rows run group after group, and the last group is the reference.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Groups(Vec<Range<usize>>);

impl Groups {
    /// Groups of these sizes, whose rows follow one another.
    pub fn of_sizes(sizes: impl IntoIterator<Item = usize>) -> Self {
        let (mut ranges, mut start) = (Vec::new(), 0);
        for size in sizes {
            ranges.push(start..start + size);
            start += size;
        }
        Self(ranges)
    }
}

/// Complete rows, ready to fit.
///
/// Every variable is in the tilt. The covariates and the response are also *smoothed*: they have bandwidths,
/// densities and distribution functions. Variables are numbered in the order of the fields, so the number of a
/// smoothed variable is also the index of its bandwidth.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Study {
    /// The measurements along which curves run. There are none without a response.
    pub covariates: Vec<Measurement>,
    /// The measurement whose curve is drawn.
    pub response: Option<Measurement>,
    /// In the tilt only.
    pub adjustments: Vec<Variable>,
    pub groups: Groups,
    pub weights: Weights,
    /// A survey is `Sampling::Survey(Survey::new(..))` with `Weights::survey(..)`. Matched sets are
    /// `Sampling::Matched(Sets::new(..))`, and then [`Study::one_sided_sets`] are the rows to leave out.
    pub sampling: Sampling,
}

impl Study {
    /// The paper's kind of study: independent, equally weighted rows of `measurements`, with the response last.
    pub fn of_measurements(mut measurements: Vec<Measurement>, groups: Groups) -> Self {
        let response = measurements.pop();
        Self {
            covariates: measurements,
            response,
            adjustments: Vec::new(),
            groups,
            weights: Weights::Equal,
            sampling: Sampling::Independent,
        }
    }

    /// n: the number of pooled rows.
    pub fn len(&self) -> usize {
        self.groups.0.last().map_or(0, |rows| rows.end)
    }

    pub fn groups(&self) -> Range<usize> {
        0..self.groups.0.len()
    }

    /// The numbers of every group but the reference.
    pub fn cases(&self) -> Range<usize> {
        0..self.reference()
    }

    /// The group that the others are tilts of. It is always the last.
    pub fn reference(&self) -> usize {
        self.groups.0.len() - 1
    }

    /// The pooled rows of a group.
    pub fn rows(&self, group: usize) -> Range<usize> {
        self.groups.0[group].clone()
    }

    /// The number of rows in a group, whatever their weights.
    pub fn size(&self, group: usize) -> usize {
        self.groups.0[group].len()
    }

    pub fn row_weights(&self, group: usize) -> RowWeights<'_> {
        self.weights.among(self.rows(group))
    }

    /// N_l: the total weight of a group. Survey weights have been scaled, so it is not a population's size.
    pub fn total_weight(&self, group: usize) -> f64 {
        self.row_weights(group).total
    }

    /// n_l: the number of subjects that a group stands for in the paper's formulas.
    /// Under survey weights it is (Σc)² / Σc².
    pub fn subjects(&self, group: usize) -> f64 {
        self.row_weights(group).size
    }

    /// How many subjects each row is. Survey weights make no more of them.
    pub fn subjects_by_row(&self) -> RowWeights<'_> {
        match &self.weights {
            Weights::Counts(counts) => RowWeights::counts(counts),
            Weights::Equal | Weights::Survey(_) => RowWeights::equal(self.len()),
        }
    }

    /// Those of the smallest group.
    pub fn fewest_subjects(&self) -> f64 {
        self.groups().map(|group| self.subjects(group)).fold(f64::INFINITY, f64::min)
    }

    /// Whether the rows are matched or from a survey, and so are not independent subjects of equal weight.
    pub fn has_design(&self) -> bool {
        !matches!(self.sampling, Sampling::Independent) || matches!(self.weights, Weights::Survey(_))
    }

    pub fn is_matched(&self) -> bool {
        matches!(self.sampling, Sampling::Matched(_))
    }

    /// The strata and clusters, if this is a survey.
    pub fn survey(&self) -> Option<Cow<'_, Survey>> {
        match (&self.sampling, &self.weights) {
            (Sampling::Survey(survey), _) => Some(Cow::Borrowed(survey)),
            (Sampling::Independent, Weights::Survey(_)) => {
                Some(Cow::Owned(Survey::of_single_rows(self.len())))
            }
            _ => None,
        }
    }

    /// The degrees of freedom of a variance from the design's draws: a survey's clusters less its strata, or the
    /// matched sets less one. None for independent rows.
    pub fn design_degrees(&self) -> Option<usize> {
        match self.survey() {
            Some(survey) => Some(survey.degrees()),
            None => self.usable_sets().count().checked_sub(1),
        }
    }

    /// The pooled rows of each matched set that has both a case and a control.
    pub fn usable_sets(&self) -> impl Iterator<Item = &[usize]> {
        self.sets().filter(|rows| self.has_both_sides(rows))
    }

    /// How many of these ascending pooled rows are not in the reference.
    pub fn cases_among(&self, rows: &[usize]) -> usize {
        rows.partition_point(|&row| row < self.rows(self.reference()).start)
    }

    fn sets(&self) -> impl Iterator<Item = &[usize]> {
        let members = if let Sampling::Matched(sets) = &self.sampling { sets.members() } else { &[] };
        members.iter().map(Vec::as_slice)
    }

    fn has_both_sides(&self, rows: &[usize]) -> bool {
        (1..rows.len()).contains(&self.cases_among(rows))
    }

    pub fn group_of(&self, row: usize) -> usize {
        self.groups.0.partition_point(|rows| rows.end <= row)
    }

    pub fn variables(&self) -> Range<usize> {
        0..self.smoothed().end + self.adjustments.len()
    }

    pub fn covariate_numbers(&self) -> Range<usize> {
        0..self.covariates.len()
    }

    /// The response's number among the variables: just after the covariates.
    pub fn response_number(&self) -> Option<usize> {
        self.response.as_ref().map(|_| self.covariates.len())
    }

    /// The numbers of the covariates and the response.
    pub fn smoothed(&self) -> Range<usize> {
        0..self.covariates.len() + usize::from(self.response.is_some())
    }

    pub fn adjustment_numbers(&self) -> Range<usize> {
        self.smoothed().end..self.variables().end
    }

    /// None for a category.
    pub fn measurement(&self, variable: usize) -> Option<&Measurement> {
        match variable.checked_sub(self.smoothed().end) {
            None => self.covariates.get(variable).or(self.response.as_ref()),
            Some(adjustment) => match &self.adjustments[adjustment] {
                Variable::Measurement(measurement) => Some(measurement),
                Variable::Category(_) => None,
            },
        }
    }

    /// None for a measurement.
    pub fn category(&self, variable: usize) -> Option<&Category> {
        match &self.adjustments[variable.checked_sub(self.smoothed().end)?] {
            Variable::Category(category) => Some(category),
            Variable::Measurement(_) => None,
        }
    }

    /// A category, or a measurement of only zeros and ones as the category that it is.
    pub fn as_levels(&self, variable: usize) -> Option<Cow<'_, Category>> {
        let Some(Measurement { name, values }) = self.measurement(variable) else {
            return self.category(variable).map(Cow::Borrowed);
        };
        let code = |&value: &f64| (value == 0.0 || value == 1.0).then_some(value as u16);
        let codes = values.iter().map(code).collect::<Option<_>>()?;
        Some(Cow::Owned(Category {
            name: name.clone(),
            levels: vec!["0".into(), "1".into()],
            baseline: 0,
            codes,
        }))
    }

    pub fn name(&self, variable: usize) -> &str {
        match self.category(variable) {
            Some(category) => &category.name,
            None => &self.measured(variable).name,
        }
    }

    pub fn names(&self, variables: Range<usize>) -> Vec<String> {
        variables.map(|variable| self.name(variable).to_owned()).collect()
    }

    pub fn variable_named(&self, name: &str) -> Option<usize> {
        self.variables().find(|&variable| self.name(variable) == name)
    }

    fn measured(&self, variable: usize) -> &Measurement {
        self.measurement(variable).expect("only a measurement has values")
    }

    /// A measurement at every pooled row.
    pub fn column(&self, variable: usize) -> &[f64] {
        &self.measured(variable).values
    }

    /// A measurement at one group's rows.
    pub fn values(&self, group: usize, variable: usize) -> &[f64] {
        &self.column(variable)[self.rows(group)]
    }

    /// Any variable at every pooled row, with a category's levels as their codes.
    pub fn numbers(&self, variable: usize) -> Cow<'_, [f64]> {
        match self.category(variable) {
            Some(category) => category.codes.iter().map(|&code| f64::from(code)).collect(),
            None => self.column(variable).into(),
        }
    }

    /// t_i: every variable at one pooled row, with a category's level as its code.
    pub fn point(&self, row: usize) -> Vec<f64> {
        let value = |variable| match self.category(variable) {
            Some(category) => f64::from(category.codes[row]),
            None => self.column(variable)[row],
        };
        self.variables().map(value).collect()
    }

    /// The smoothed variables at every pooled row.
    pub fn smoothed_columns(&self) -> Vec<&[f64]> {
        self.smoothed().map(|variable| self.column(variable)).collect()
    }

    /// x: the covariates at some pooled rows.
    pub fn covariates_at(&self, rows: Range<usize>) -> Vec<&[f64]> {
        self.covariates.iter().map(|covariate| &covariate.values[rows.clone()]).collect()
    }

    /// y: the response at some pooled rows. The study must have one.
    pub fn response_at(&self, rows: Range<usize>) -> &[f64] {
        &self.response.as_ref().expect("a regression has a response").values[rows]
    }

    /// c_i for each pooled row of `group`, and zero for the rest.
    pub fn own_weights(&self, group: usize) -> Vec<f64> {
        let mut own = vec![0.0; self.len()];
        for row in self.rows(group) {
            own[row] = self.weights.of(row);
        }
        own
    }

    /// The weights as they were observed.
    pub fn group_weights(&self) -> GroupWeights {
        GroupWeights::new(self.groups().map(|group| self.own_weights(group)).collect())
    }

    /// The study of the pooled rows that `keep` accepts. A survey keeps all of its clusters.
    pub fn filtered(&self, keep: impl Fn(usize) -> bool) -> Self {
        let rows: Vec<usize> = (0..self.len()).filter(|&row| keep(row)).collect();
        let kept_before = |end: usize| rows.partition_point(|&row| row < end);
        let sizes = self.groups.0.iter().map(|group| kept_before(group.end) - kept_before(group.start));
        Self {
            covariates: self.covariates.iter().map(|covariate| covariate.at_rows(&rows)).collect(),
            response: self.response.as_ref().map(|response| response.at_rows(&rows)),
            adjustments: self.adjustments.iter().map(|variable| variable.at_rows(&rows)).collect(),
            groups: Groups::of_sizes(sizes),
            weights: self.weights.at_rows(&rows),
            sampling: self.sampling.at_rows(&rows),
        }
    }
}
