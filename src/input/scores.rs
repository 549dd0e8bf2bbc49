//! The scores that a test for trend gives to a category's levels.

use super::columns::StudyColumns;
use super::doses::Order;
use super::formula::{Formula, StudySource};
use super::levels::order;
use super::sample::Sample;
use super::values::MAX_LABELS;
use super::variables::level_choices;
use crate::numeric::weighted::RowWeights;
use crate::settings::Data;

/// A score for each level of the study's category.
#[derive(Clone)]
pub struct Scores {
    pub values: Vec<f64>,
    /// Where they are the medians of a measurement that the levels were cut from, that part of its formula.
    pub medians_of: Option<String>,
    pub order: Order,
}

/// None unless the `variable` has three or more levels, in an order that means something.
pub fn scores(columns: &StudyColumns, data: &Data, sample: &Sample, variable: usize) -> Option<Scores> {
    let category = sample.study.category(variable).filter(|category| category.levels.len() > 2)?;
    let labels = columns.labels(&category.name, MAX_LABELS).ok()??;
    let order = order(&labels, &level_choices(columns, data, &category.name))?;
    let (source, levels) = (StudySource::new(columns), 0..category.levels.len());
    let definition = data.new_columns.iter().find(|column| column.name == category.name);
    let cut = definition.and_then(|column| Formula::parse(&column.formula, &source).ok()?.cut_measurement());
    let Some((name, numbers)) = cut else {
        return Some(Scores {
            values: levels.map(|level| level as f64 + 1.0).collect(),
            medians_of: None,
            order,
        });
    };
    let median = |level: usize| {
        let rows = (0..category.codes.len()).filter(|&row| usize::from(category.codes[row]) == level);
        let (values, subjects): (Vec<f64>, Vec<f64>) = rows
            .map(|row| (numbers[sample.stacked_rows[row] as usize], sample.study.weights.copies(row)))
            .unzip();
        RowWeights::counts(&subjects).quantiles(&values, [0.5])[0]
    };
    Some(Scores { values: levels.map(median).collect(), medians_of: Some(name), order: Order::Amounts })
}
