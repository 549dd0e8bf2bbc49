//! The reader's doubts, where they bear on the analysis.

use super::scope::DoubtScope;
use crate::input::doubt::Doubt;
use crate::input::filter::Filter;
use crate::input::formula::{Use, ambiguous_date};
use crate::input::read_file::{ReadFile, offer_fixes};
use crate::input::usage::{ColumnUse, Reach};
use crate::settings::{Edit, Message, Role};
use crate::table::{Bearing, Column, ReadDoubt};
use crate::text::quoted;

pub fn from_reader(file: &ReadFile, doubt: &ReadDoubt) -> Doubt {
    let evidence = Message::new(format!("{}: {}", file.file.name, doubt.evidence));
    Doubt {
        evidence: offer_fixes(evidence, file.index, &doubt.answers),
        question: doubt.question.clone(),
        as_read: Edit::read(file.index, &doubt.as_read.key, &doubt.as_read.value),
    }
}

/// Those about which rows are data, and which cells are in which column.
pub fn about_layout(scope: &DoubtScope) -> Vec<Doubt> {
    let mut doubts = Vec::new();
    for file in scope.columns.files.iter().chain(&scope.new_rows) {
        let own = file.table.doubts.iter().filter(|doubt| doubt.column.is_none());
        doubts.extend(own.map(|doubt| from_reader(file, doubt)));
    }
    doubts
}

fn bears_on(doubt: &ReadDoubt, column: &Column, read_as: Use) -> bool {
    doubt.column.as_ref().is_some_and(|(name, bearing)| {
        *name == column.name
            && matches!(
                (bearing, read_as),
                (Bearing::AnyUse, _) | (Bearing::Numbers, Use::Numbers) | (Bearing::Labels, Use::Labels)
            )
    })
}

/// Those about the cells of the columns in use, at rows that could take part.
pub fn about_cells(scope: &DoubtScope, uses: &[ColumnUse]) -> Vec<Doubt> {
    let columns = scope.columns;
    let filter = std::cell::LazyCell::new(|| Filter::new(columns, &scope.data.keep).ok());
    let is_kept = |row: usize| filter.as_ref().is_none_or(|filter| filter.kept[row]);
    let included = scope.grouping.map(|grouping| (grouping, grouping.included(scope.data)));
    let has_group = |row| {
        included
            .as_ref()
            .is_none_or(|(grouping, groups)| groups.iter().any(|&group| grouping.holds(Some(group), row)))
    };

    let mut doubts = Vec::new();
    for (index, file) in columns.files.iter().enumerate() {
        let start = columns.rows_of(index).start;
        let matters = |doubt: &ReadDoubt, used: &ColumnUse| {
            let Some(column) = file.find(&used.name).filter(|column| bears_on(doubt, column, used.read_as))
            else {
                return false;
            };
            let could_take_part = |row: usize| match used.reach {
                Reach::AllRows => true,
                // A row that fails the filter with its code would fail it without.
                Reach::Filter if column.numbers().is_none_or(|numbers| numbers[row].is_nan()) => {
                    has_group(start + row)
                }
                Reach::Filter | Reach::KeptRows => has_group(start + row) && is_kept(start + row),
            };
            doubt.rows.is_empty() || doubt.rows.iter().any(|&row| could_take_part(row as usize))
        };
        let own = file.table.doubts.iter().filter(|doubt| uses.iter().any(|used| matters(doubt, used)));
        doubts.extend(own.map(|doubt| from_reader(file, doubt)));
        let mut dates =
            Vec::from_iter(uses.iter().filter(|used| used.read_as == Use::Dates).map(|used| &used.name));
        dates.dedup();
        doubts.extend(dates.into_iter().filter_map(|name| about_dates(file, name)));
    }
    if let Some(file) = &scope.new_rows {
        let covariates = || scope.variables.iter().filter(|variable| variable.role == Role::Covariate);
        let matters = |doubt: &&ReadDoubt| {
            covariates()
                .filter_map(|variable| file.find(&variable.name))
                .any(|column| bears_on(doubt, column, Use::Numbers))
        };
        doubts.extend(file.table.doubts.iter().filter(matters).map(|doubt| from_reader(file, doubt)));
    }
    doubts
}

fn about_dates(file: &ReadFile, name: &str) -> Option<Doubt> {
    let column = file.find(name).filter(|column| column.option("dates").is_none())?;
    let example = ambiguous_date(file, name)?;
    let order = |value| Edit::read(file.index, &column.key("dates"), value);
    let evidence = Message::new(format!(
        "{}: {} has dates like {}.",
        file.file.name,
        quoted(&column.name),
        quoted(example)
    ))
    .offer("The day", order("day-first"))
    .offer("The month", order("month-first"));
    Some(Doubt::ask(evidence, "Which comes first?", order("day-first")))
}
