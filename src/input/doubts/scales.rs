//! Whether a column's numbers are on one scale in all the files.

use crate::input::columns::StudyColumns;
use crate::input::doubt::Doubt;
use crate::input::formula::Use;
use crate::input::units::unit_in_name;
use crate::input::usage::ColumnUse;
use crate::settings::{Edit, Message};
use crate::table::{Column, is_hundredfold, match_key, usual_size};
use crate::text::{exact, quoted};

/// At most one for each column that is used as numbers.
pub fn between_files(columns: &StudyColumns, uses: &[ColumnUse]) -> Vec<Doubt> {
    let is_used =
        |name: &&String| uses.iter().any(|used| used.name == **name && used.read_as == Use::Numbers);
    let used = columns.shared.iter().filter(is_used);
    used.filter_map(|name| different_units(columns, name).or_else(|| percents_beside_plain(columns, name)))
        .collect()
}

/// Paired columns can have their units in their names.
fn unit_of(column: &Column) -> Option<&str> {
    let is_settled = column.option("units").or(column.option("factor")).is_some();
    column.unit.as_deref().or(unit_in_name(&column.name).filter(|_| !is_settled))
}

fn different_units(columns: &StudyColumns, name: &str) -> Option<Doubt> {
    let key = |unit: &str| match_key(unit).replace(['µ', 'μ'], "u");
    let mut with_units =
        columns.in_files(name).filter_map(|(file, column)| Some((file, column, unit_of(column)?)));
    let (first, _, usual) = with_units.next()?;
    let (file, column, unit) = with_units.find(|(_, _, unit)| key(unit) != key(usual))?;
    let same = Edit::read(file.index, &column.key("units"), "same");
    let cause = format!(
        "{} is in {usual} in {}, but in {unit} in {}. To convert the second, give the factor that turns {unit} into \
         {usual}: it is “Multiply by” under that column, or the read option {}.",
        quoted(name),
        first.file.name,
        file.file.name,
        column.key("factor"),
    );
    Some(Doubt::refuse(Message::new(cause).offer("They are the same unit", same.clone()), same))
}

/// One file has percentages, and another has plain numbers that would be a hundred times off.
fn percents_beside_plain(columns: &StudyColumns, name: &str) -> Option<Doubt> {
    let in_files = || columns.in_files(name);
    let has_percents = |column: &Column| column.is_fraction || column.unit.as_deref() == Some("%");
    let is_settled =
        in_files().any(|(_, column)| column.option("percents").or(column.option("factor")).is_some());
    let (file, percents) = in_files().find(|(_, column)| has_percents(column) && !is_settled)?;
    let (other, plain) = in_files().find(|(_, column)| !has_percents(column) && column.unit.is_none())?;
    let (size, plain_size) = (usual_size(percents.numbers()?)?, usual_size(plain.numbers()?)?);
    if !is_hundredfold(if percents.is_fraction { plain_size / size } else { size / plain_size }) {
        return None;
    }
    let read_as = |value| Edit::read(file.index, &percents.key("percents"), value);
    let evidence = Message::new(format!(
        "{} has percentages in {}, but plain numbers such as {} in {}.",
        quoted(name),
        file.file.name,
        exact(plain_size),
        other.file.name
    ));
    let evidence = evidence.offer("25", read_as("shown")).offer("0.25", read_as("stored"));
    Some(Doubt::ask(
        evidence,
        "Which plain number is 25%?",
        read_as(if percents.is_fraction { "stored" } else { "shown" }),
    ))
}
