//! The subjects who were left out for a missing value, beside those who were used.

use std::rc::Rc;

use crate::analysis::Analysis;
use crate::model::estimate::describe::{VariableSummary, describe};
use crate::model::study::{Category, Groups, Study, Variable, Weights};

/// Case status or one variable, in two groups: the lost subjects who have it, and the used ones.
pub struct LostAndUsed {
    /// None for case status.
    pub variable: Option<usize>,
    /// How many lost subjects have it.
    pub lost: usize,
    /// A category's.
    pub levels: Vec<String>,
    pub summary: VariableSummary,
}

/// Empty when no row is lost.
pub fn lost_and_used(analysis: &Analysis) -> Rc<Vec<LostAndUsed>> {
    let (sample, inputs) = (analysis.sample(), &analysis.inputs);
    analysis.fitted.cache.entry::<LostAndUsed, _>((), ()).or_make(|| {
        let Some(columns) = inputs.columns.as_ref().filter(|_| !sample.lost_rows.is_empty()) else {
            return Vec::new();
        };
        let variables = inputs.variables.iter().enumerate();
        let studies = variables
            .filter_map(|(number, variable)| Some((Some(number), sample.lost_and_used(columns, variable)?)));
        let compare = |(variable, study): (Option<usize>, Study)| LostAndUsed {
            variable,
            lost: study.subjects(0) as usize,
            levels: study.category(0).map(|category| category.levels.clone()).unwrap_or_default(),
            summary: describe(&study, 0),
        };
        [(None, case_status(analysis))].into_iter().chain(studies).map(compare).collect()
    })
}

/// A table with a row for each group's lost subjects, and then one for each group's used subjects.
fn case_status(analysis: &Analysis) -> Study {
    let (sample, groups) = (analysis.sample(), analysis.groups());
    let mut counts = vec![0.0; groups.len()];
    sample.lost_rows.iter().for_each(|lost| counts[lost.group] += lost.subjects as f64);
    counts.extend(sample.groups.iter().map(|group| group.used as f64));
    let status = Category {
        name: String::new(),
        levels: sample.groups.iter().map(|group| group.key.clone()).collect(),
        baseline: analysis.study().reference() as u16,
        codes: groups.clone().chain(groups.clone()).map(|group| group as u16).collect(),
    };
    Study {
        adjustments: vec![Variable::Category(status)],
        weights: Weights::Counts(counts),
        ..Study::of_measurements(Vec::new(), Groups::of_sizes([groups.len(); 2]))
    }
}
