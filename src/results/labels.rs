//! What titles, tables and sentences call an analysis's variables, terms and groups.

use crate::analysis::Analysis;
use crate::input::wording::{self, column_label};
use crate::model::terms::term::Term;

pub fn label<'a>(analysis: &'a Analysis, variable: usize) -> &'a str {
    column_label(analysis.settings, &analysis.inputs, analysis.study().name(variable))
}

/// Such as "log Age" or "Sex × Age".
pub fn term_label(analysis: &Analysis, term: Term) -> String {
    term.map(|&variable| label(analysis, variable).to_owned()).label()
}

pub fn group_in_prose(analysis: &Analysis, group: usize) -> String {
    wording::group_in_prose(analysis.settings, &analysis.inputs, analysis.group_key(group))
}

/// `text`, with any unit that the user or the files gave the variable.
pub fn with_unit(analysis: &Analysis, text: &str, variable: usize) -> String {
    let unit = analysis.inputs.unit(analysis.study().name(variable));
    unit.map_or(text.into(), |unit| format!("{text} ({unit})"))
}

/// The label, with that unit.
pub fn title(analysis: &Analysis, variable: usize) -> String {
    with_unit(analysis, label(analysis, variable), variable)
}

/// A `number` of that unit, such as "50 years".
pub fn amount(analysis: &Analysis, number: &str, variable: usize) -> String {
    let unit = analysis.inputs.unit(analysis.study().name(variable));
    unit.map_or(number.into(), |unit| format!("{number} {unit}"))
}
