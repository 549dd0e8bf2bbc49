//! A measurement that the default variables lack, because the files name it or write it differently.

use super::scope::DoubtScope;
use crate::input::doubt::Doubt;
use crate::input::proposal::DEFAULT_VARIABLES;
use crate::input::read_file::ReadFile;
use crate::settings::{Edit, Message};
use crate::table::{Column, Content};
use crate::text::{listed, quoted};

const MOST_OFFERED: usize = 4;

/// None where the user chose the variables, or the defaults have no room for another.
pub fn about_defaults(scope: &DoubtScope) -> Option<Doubt> {
    let (data, files) = (scope.data, &scope.columns.files);
    if !scope.has_default_variables
        || data.draft
        || !data.exposures.is_empty()
        || data.variables.len() >= DEFAULT_VARIABLES
    {
        return None;
    }
    let (evidence, question) = match files[1..].iter().find_map(|file| renamed(&files[0], file)) {
        Some(evidence) => (evidence, "Is it there under another name?"),
        None => {
            let spoilt_in =
                |file: &ReadFile| file.table.columns.iter().find_map(|column| spoilt(file, column));
            (files.iter().find_map(spoilt_in)?, "Should it be a variable?")
        }
    };
    let without = Edit::Variables(data.variables.clone());
    let label = format!("Go on with only {}", listed(&data.variables));
    Some(Doubt::ask(evidence.offer_if(data.has_variables(), label, without.clone()), question, without))
}

/// Each file has a measurement that the other lacks.
fn renamed(first: &ReadFile, file: &ReadFile) -> Option<Message> {
    let is_measured = |column: &&Column| column.content == Content::Measurement;
    let lacking =
        first.table.columns.iter().filter(is_measured).find(|column| file.find(&column.name).is_none())?;
    let is_free = |column: &&Column| {
        !first
            .table
            .columns
            .iter()
            .filter_map(|own| file.find(&own.name))
            .any(|found| found.name == column.name)
    };
    let free: Vec<&String> = file
        .table
        .columns
        .iter()
        .filter(is_measured)
        .filter(is_free)
        .map(|column| &column.name)
        .take(MOST_OFFERED)
        .collect();
    let name = quoted(&lacking.name);
    let evidence = Message::new(format!(
        "{} has {name}. {} does not, but has {}.",
        first.file.name,
        file.file.name,
        listed(free.iter().map(quoted))
    ));
    let offer = |evidence: Message, &column: &&String| {
        let pair =
            Edit::Pair { file: file.index, variable: lacking.name.clone(), column: Some(column.clone()) };
        evidence.offer(format!("Yes: {} is {name}", quoted(column)), pair)
    };
    (!free.is_empty()).then(|| free.iter().fold(evidence, offer))
}

/// Stray text has kept a column of measurements from being numbers.
fn spoilt(file: &ReadFile, column: &Column) -> Option<Message> {
    let note = file.spoilt_numbers(column)?;
    let as_numbers = Edit::read(file.index, &column.key("kind"), "number");
    Some(
        Message::new(format!("{}: {}", file.file.name, note.text))
            .offer("Yes: read it as numbers", as_numbers),
    )
}
