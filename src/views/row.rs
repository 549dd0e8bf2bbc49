//! One row, for the user who points at it.

use super::common::names::{ink, label, unit, value_text};
use crate::analysis::Analysis;
use crate::report::RowDetails;
use crate::results::row::{RowValue, value_at};
use crate::text::{count, significant};

const MOST_VARIABLES: usize = 8;

/// With the `wanted` values that it has. None if there is no such row.
pub fn row_details(analysis: &Analysis, row: u32, wanted: &[RowValue]) -> Option<RowDetails> {
    let (study, place) = (analysis.study(), row as usize);
    let group = (place < study.len()).then(|| study.group_of(place))?;
    let mut lines = vec![format!("{}, {}", analysis.group_label(group), origin(analysis, place))];
    lines.extend(
        study.variables().take(MOST_VARIABLES).map(|variable| variable_line(analysis, place, variable)),
    );
    let values = wanted.iter().filter_map(|&value| Some((value, value_at(analysis, place, value)?)));
    Some(RowDetails { row, ink: ink(analysis, group), text: lines.join("\n"), values: values.collect() })
}

/// "line 14 of cases.csv"
fn origin(analysis: &Analysis, row: usize) -> String {
    let Some(columns) = &analysis.inputs.columns else {
        return format!("row {}", count(analysis.sample().file_rows[row] as usize));
    };
    let (read, number) = columns.origin(analysis.sample().stacked_rows[row] as usize);
    let noun = if read.table.is_text { "line" } else { "row" };
    format!("{noun} {} of {}", read.table.lines[number - 1], read.file.base_name())
}

fn variable_line(analysis: &Analysis, row: usize, variable: usize) -> String {
    /// A longer number was computed or simulated, and not measured.
    const LONGEST: usize = 12;
    let study = analysis.study();
    let value = match study.category(variable) {
        Some(category) => category.levels[usize::from(category.codes[row])].clone(),
        None => {
            let number = study.column(variable)[row];
            let text = Some(value_text(number)).filter(|text| text.len() <= LONGEST);
            format!("{} {}", text.unwrap_or_else(|| significant(number, 4)), unit(analysis, variable))
        }
    };
    format!("{}: {}", label(analysis, variable), value.trim_end())
}
