//! Whether a variable's numbers are codes or amounts.

use super::of_files::from_reader;
use super::scope::DoubtScope;
use crate::input::doubt::Doubt;
use crate::input::labels::Labels;
use crate::input::levels::NamedLevels;
use crate::input::profile::MAX_LEVELS;
use crate::input::variables::{ChosenVariable, stated_kind};
use crate::settings::{Edit, LevelChoices, Message, VariableKind};
use crate::table::{Bearing, Content};
use crate::text::{listed, quoted};

/// With more values than this, numbers are amounts unless their file or their name says otherwise.
const MOST_CODES: usize = 12;
/// In fewer rows than this for each value, amounts look like codes too.
const ROWS_A_CODE: usize = 3;

/// Empty once the user has said which kind it is.
pub fn about_variable(scope: &DoubtScope, variable: &ChosenVariable) -> Vec<Doubt> {
    let name = &variable.name;
    if stated_kind(scope.columns, scope.data, name).is_some() {
        return Vec::new();
    }
    let mut doubts = Vec::new();
    for (file, column) in scope.columns.in_files(name) {
        let about = Some((column.name.clone(), Bearing::Kind));
        let own = file.table.doubts.iter().filter(|doubt| doubt.column == about);
        doubts.extend(own.map(|doubt| from_reader(file, doubt)));
    }
    if doubts.is_empty() && variable.levels.is_none() && !scope.columns.is_new(name) {
        doubts.extend(possible_codes(scope, name).map(|labels| ask(name, &labels)));
    }
    doubts
}

/// The column's labels, if its numbers may be codes.
fn possible_codes(scope: &DoubtScope, name: &str) -> Option<Labels> {
    let in_files = || scope.columns.in_files(name).map(|(_, column)| column);
    // Labels on a few of the values mark the exceptions among amounts. Calendar years are amounts too.
    if in_files().any(|column| {
        column.option("kind").is_some() || column.has_value_labels() || column.content == Content::Date
    }) {
        return None;
    }
    let is_said_to_be = in_files().any(|column| column.is_nominal || column.content == Content::Identifier);
    let labels = scope.columns.labels(name, if is_said_to_be { MAX_LEVELS } else { MOST_CODES }).ok()??;
    let mut values: Vec<f64> = Vec::new();
    for column in in_files() {
        values.extend(column.numbers().into_iter().flatten().filter(|value| !value.is_nan()));
    }
    values.sort_unstable_by(f64::total_cmp);
    let runs = Vec::from_iter(values.chunk_by(f64::eq).map(|run| (run[0], run.len())));
    let are_plain = runs.len() == labels.names.len();
    let is_indicator = runs.iter().all(|&(value, _)| value == 0.0 || value == 1.0);
    let are_amounts = are_plain
        && (runs.iter().any(|(value, _)| value.fract() != 0.0)
            || !is_said_to_be && (are_counts(&runs) || are_a_range(&runs)));
    let are_repeated = labels.counts().iter().sum::<usize>() >= ROWS_A_CODE * labels.names.len();
    (labels.names.len() > 1 && are_repeated && !is_indicator && !are_amounts).then_some(labels)
}

/// Counts of events start at zero and thin out to a row or two. Nobody designs a category so.
fn are_counts(runs: &[(f64, usize)]) -> bool {
    let [(0.0, none), .., (before, _), (most, rarest)] = *runs else { return false };
    runs.len() > 3 && rarest <= 2 && most - before <= 3.0 && runs.iter().all(|&(_, rows)| rows <= 2 * none)
}

/// Such as 34 to 42 weeks. Codes count from 0, from 1, or from a round number.
fn are_a_range(runs: &[(f64, usize)]) -> bool {
    let [(least, _), .., (most, _)] = *runs else { return false };
    let starts_as_codes_do = (0.0..=1.0).contains(&least) || least >= 100.0 && least % 100.0 <= 1.0;
    runs.len() >= 5 && !starts_as_codes_do && most - least < 2.0 * runs.len() as f64
}

fn ask(name: &str, labels: &Labels) -> Doubt {
    let mut levels = NamedLevels::new(labels, &LevelChoices::default()).names;
    let kind = |kind| Edit::Kind(name.into(), kind);
    if levels.len() > MOST_CODES {
        let more = format!("{} more", levels.split_off(MOST_CODES).len());
        levels.push(more);
    }
    let evidence = Message::new(format!("{} holds only {}.", quoted(name), listed(&levels)));
    let against = |evidence: Message, [level, baseline]: [&String; 2]| {
        let edits = vec![
            kind(VariableKind::Category),
            Edit::Baseline { column: name.into(), level: baseline.clone() },
        ];
        evidence.offer(format!("Codes: compare {level} with {baseline}"), Edit::All(edits))
    };
    let evidence = match &levels[..] {
        [low, high] => against(against(evidence, [low, high]), [high, low]),
        _ => evidence.offer("Codes of categories", kind(VariableKind::Category)),
    };
    let amounts = kind(VariableKind::Measurement);
    Doubt::ask(evidence.offer("Amounts", amounts.clone()), "Are they codes or amounts?", amounts)
}
