//! Which of the files' columns the analysis uses, directly or through a filter, a formula or the design.

use super::columns::StudyColumns;
use super::formula::{Use, uses};
use super::variables::{ChosenVariable, outside_model};
use crate::settings::Data;

/// The rows at which a column's cells can change the result.
#[derive(Clone, Copy, PartialEq)]
pub enum Reach {
    /// Those that the filter keeps, in the groups that take part.
    KeptRows,
    /// Those in the groups that take part.
    Filter,
    AllRows,
}

#[derive(Clone, PartialEq)]
pub struct ColumnUse {
    /// As the first file spells it.
    pub name: String,
    pub read_as: Use,
    pub reach: Reach,
}

/// Every use of a column that a file holds. A new column that nothing uses counts for nothing.
pub fn of(columns: &StudyColumns, data: &Data, variables: &[ChosenVariable]) -> Vec<ColumnUse> {
    let mut found = with_new_columns(columns, data, variables);
    found.retain(|known| !columns.is_new(&known.name));
    found
}

/// Those, and every use of a column that a formula made.
pub fn with_new_columns(columns: &StudyColumns, data: &Data, variables: &[ChosenVariable]) -> Vec<ColumnUse> {
    let use_of = |name: &str, read_as, reach| ColumnUse { name: columns.spelled(name), read_as, reach };
    let as_numbers_if = |are_numbers| if are_numbers { Use::Numbers } else { Use::Labels };
    let in_formula =
        |text: &str, reach| uses(text, columns).into_iter().map(move |(name, how)| use_of(&name, how, reach));

    let mut found: Vec<ColumnUse> = (variables.iter())
        .chain(&outside_model(columns, data, variables))
        .map(|variable| use_of(&variable.name, as_numbers_if(variable.levels.is_none()), Reach::KeptRows))
        .collect();
    found.extend(data.group_column.iter().map(|name| use_of(name, Use::Labels, Reach::AllRows)));
    found.extend(
        data.design.used().map(|(part, name)| use_of(name, as_numbers_if(part.is_amount()), Reach::KeptRows)),
    );
    found.extend(in_formula(&data.keep, Reach::Filter));
    // A formula uses only the columns before it.
    for column in data.new_columns.iter().rev() {
        if found.iter().any(|known| known.name == column.name) {
            found.extend(in_formula(&column.formula, Reach::AllRows));
        }
    }
    found
}

/// The columns that the filter and the formulas name, whether or not the analysis uses those formulas.
pub fn in_formulas(columns: &StudyColumns, data: &Data) -> Vec<String> {
    let texts = data.new_columns.iter().map(|column| &column.formula).chain([&data.keep]);
    texts.flat_map(|text| uses(text, columns)).map(|(name, _)| name).collect()
}
