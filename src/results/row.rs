//! What is known of a single row.

use serde::{Deserialize, Serialize};

use super::curves::{evaluated_row_numbers, evaluated_rows, row_fit};
use crate::analysis::Analysis;
use crate::numeric::probability::normal_quantile;

/// A number that each row has, and that a plot can have on an axis.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum RowValue {
    Variable(usize),
    /// G̃, Ĝ and Ĝ − G̃.
    Empirical,
    Model,
    Departure,
    /// Under the chosen estimator.
    Fitted,
    Residual,
    NormalScore,
}

/// R's `ppoints`, as normal quantiles.
pub fn normal_score(rank: usize, count: usize) -> f64 {
    let offset = if count <= 10 { 0.375 } else { 0.5 };
    normal_quantile((rank as f64 + 1.0 - offset) / (count as f64 + 1.0 - 2.0 * offset))
}

/// None for a row that is not in the subset at which the value is taken.
pub fn value_at(analysis: &Analysis, row: usize, value: RowValue) -> Option<f64> {
    match value {
        RowValue::Variable(variable) => Some(analysis.study().column(variable)[row]),
        RowValue::Empirical => distribution_at(analysis, row).map(|[empirical, _]| empirical),
        RowValue::Model => distribution_at(analysis, row).map(|[_, model]| model),
        RowValue::Departure => distribution_at(analysis, row).map(|[empirical, model]| model - empirical),
        RowValue::Fitted | RowValue::Residual | RowValue::NormalScore => regression_at(analysis, row, value),
    }
}

/// The row's place among its group's rows, or among a `subset` of them.
fn place(analysis: &Analysis, row: usize, subset: Option<&[u32]>) -> Option<usize> {
    match subset {
        Some(rows) => rows.binary_search(&(row as u32)).ok(),
        None => Some(row - analysis.study().rows(analysis.study().group_of(row)).start),
    }
}

fn distribution_at(analysis: &Analysis, row: usize) -> Option<[f64; 2]> {
    let agreement = &analysis.model().distributions().groups[analysis.study().group_of(row)];
    let place = place(analysis, row, agreement.rows.as_deref())?;
    Some([agreement.empirical[place], agreement.model[place]])
}

fn regression_at(analysis: &Analysis, row: usize, value: RowValue) -> Option<f64> {
    let (group, accuracy) = (analysis.study().group_of(row), analysis.settings.accuracy());
    let (rows, numbers) =
        (evaluated_rows(&analysis.fitted, accuracy), evaluated_row_numbers(&analysis.fitted, accuracy));
    let place = place(analysis, row, numbers.as_ref().map(|numbers| &numbers[rows.rows(group)]))?;
    let (fit, observed) =
        (row_fit(analysis, group, analysis.estimator())?, rows.response_at(rows.rows(group)));
    let residual = |place: usize| observed[place] - fit.values[place];
    Some(match value {
        RowValue::Fitted => fit.values[place],
        RowValue::Residual => residual(place),
        _ => {
            let is_lower = |&other: &usize| (residual(other), other) < (residual(place), place);
            normal_score((0..observed.len()).filter(is_lower).count(), observed.len())
        }
    })
}
