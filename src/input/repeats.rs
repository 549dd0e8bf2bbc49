//! Subjects who have several rows. The model takes rows to be independent, so its p-values are then too small.

use std::collections::{HashMap, HashSet};

use super::columns::StudyColumns;
use super::read_file::{ReadFile, offer_fixes};
use crate::settings::Message;
use crate::table::{Column, Content, Fix};
use crate::text::counted;

/// A column with fewer values than this holds sites or batches.
const FEWEST_SUBJECTS: usize = 5;
/// A column that is not named as an id is looked at only among the first few.
const LEADING_COLUMNS: usize = 3;
const COMPARED_COLUMNS: usize = 20;

/// A warning for each file whose ids recur among the study's `rows`. `groups` has every row's group.
pub fn warnings(columns: &StudyColumns, rows: &[u32], groups: &[Option<u32>]) -> Vec<Message> {
    let mut warnings = Vec::new();
    for (index, file) in columns.files.iter().enumerate() {
        let range = columns.rows_of(index);
        let in_file = rows.iter().map(|&row| row as usize).filter(|row| range.contains(row));
        let mut used: Vec<usize> = in_file.map(|row| row - range.start).collect();
        used.sort_unstable();
        warnings.extend(warning(file, &used, &groups[range]));
    }
    warnings
}

/// How the values of one column recur.
struct Recurrence<'a> {
    column: &'a Column,
    /// The number of different values.
    subjects: usize,
    /// Each row whose value came before, with the last row that had it.
    repeats: Vec<(usize, usize)>,
}

impl<'a> Recurrence<'a> {
    fn of(column: &'a Column, rows: &[usize]) -> Option<Self> {
        let ids: Vec<Option<u64>> = match column.numbers() {
            Some(numbers) if numbers.is_sorted_by(|a, b| a < b) => {
                return Some(Self { column, subjects: rows.len(), repeats: Vec::new() });
            }
            Some(numbers) => numbers.iter().map(|id| (!id.is_nan()).then(|| id.to_bits())).collect(),
            None => column.levels(u16::MAX.into())?.codes.iter().map(|code| code.map(u64::from)).collect(),
        };
        let mut last_rows = HashMap::new();
        let repeats = rows.iter().filter_map(|&row| Some((row, last_rows.insert(ids[row]?, row)?))).collect();
        Some(Self { column, subjects: last_rows.len(), repeats })
    }

    /// Whether nine in ten of the repeats agree with their earlier row.
    fn mostly(&self, agree: impl Fn(usize, usize) -> bool) -> bool {
        self.repeats.iter().filter(|&&(row, earlier)| agree(row, earlier)).count() * 10
            >= self.repeats.len() * 9
    }

    /// Whether some measurement that varies between subjects stays the same within each, as height does.
    fn carries_a_measurement(&self, file: &ReadFile) -> bool {
        let others = file.table.columns.iter().filter(|other| other.name != self.column.name);
        let measured = others.filter(|other| other.content == Content::Measurement);
        measured.filter_map(Column::numbers).take(COMPARED_COLUMNS).any(|numbers| {
            self.mostly(|row, earlier| numbers[row] == numbers[earlier]) && {
                let values: HashSet<_> =
                    self.repeats.iter().map(|&(row, _)| numbers[row].to_bits()).collect();
                values.len() >= FEWEST_SUBJECTS
            }
        })
    }
}

fn warning(file: &ReadFile, rows: &[usize], groups: &[Option<u32>]) -> Option<Message> {
    let could_be_id = |&(place, column): &(usize, &Column)| match column.content {
        Content::Identifier => true,
        Content::Text => place < LEADING_COLUMNS && column.levels(FEWEST_SUBJECTS).is_none(),
        // Ids that are plain numbers come first, and in order.
        Content::Measurement => place == 0 && column.numbers().is_some_and(<[f64]>::is_sorted),
        Content::Code | Content::Date => false,
    };
    let candidates = file.table.columns.iter().enumerate().filter(could_be_id);
    let candidates: Vec<_> = candidates.filter_map(|(_, column)| Recurrence::of(column, rows)).collect();
    let is_named = |candidate: &Recurrence| candidate.column.content == Content::Identifier;
    // Beside an id that never recurs, one that does is a site's or a postcode, unless the values say otherwise.
    let has_unique_id =
        candidates.iter().any(|candidate| is_named(candidate) && candidate.repeats.is_empty());
    let holds_subjects = |candidate: &&Recurrence| {
        !candidate.repeats.is_empty()
            && candidate.subjects >= FEWEST_SUBJECTS
            // A matched set has rows in different groups.
            && candidate.mostly(|row, earlier| groups[row] == groups[earlier])
            && (is_named(candidate) && !has_unique_id || candidate.carries_a_measurement(file))
    };
    let found = candidates.iter().filter(holds_subjects).max_by_key(|candidate| candidate.subjects)?;
    let name = &found.column.name;
    let text = format!(
        "In {}, “{name}” repeats: {} have only {}. If a subject has several rows, they are not independent, \
         and the p-values and intervals are too small.",
        file.file.name,
        counted(found.subjects + found.repeats.len(), "row"),
        counted(found.subjects, "different value"),
    );
    let fix = Fix {
        label: format!("Keep the first row for each {name}"),
        key: "subject".into(),
        value: name.clone(),
    };
    Some(offer_fixes(Message::new(text), file.index, [&fix]))
}
