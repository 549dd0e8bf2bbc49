//! Subjects who have several rows. The model takes rows to be independent, so its p-values are then too small.

use std::collections::{HashMap, HashSet};

use super::scope::DoubtScope;
use crate::input::read_file::ReadFile;
use crate::settings::{DesignKind, DesignPart, Edit, Message, StudyDesign};
use crate::table::{Column, Content};
use crate::text::{counted, listed, quoted};

/// A column with fewer values than this holds sites or batches.
const FEWEST_SUBJECTS: usize = 5;
/// A column that is not named as an id is looked at only among the first few.
const LEADING_COLUMNS: usize = 3;
const COMPARED_COLUMNS: usize = 20;

/// The files whose ids recur among the rows in use, with the ways to allow for it.
pub fn evidence(scope: &DoubtScope) -> Option<Message> {
    let (design, groups) = (&scope.data.design, &scope.grouping?.labels.codes);
    let takes_clusters = matches!(design.kind, DesignKind::Independent | DesignKind::Survey);
    if !takes_clusters || design.column(DesignPart::Clusters).is_some() {
        return None;
    }
    let in_file = |(index, file)| {
        let is_free = |column: &Column| !scope.columns.holds_ids(&column.name);
        Some((
            file,
            subject_ids(file, &scope.used_rows(index), &groups[scope.columns.rows_of(index)], &is_free)?,
        ))
    };
    let mut found: Vec<(&ReadFile, Recurrence)> =
        scope.columns.files.iter().enumerate().filter_map(in_file).collect();
    let name = &found.first()?.1.column.name;
    // A smaller file can have too few subjects for their column to look like ids.
    for (place, file) in scope.columns.files.iter().enumerate() {
        let column = scope.columns.in_files(name).find(|(own, _)| own.index == file.index);
        if let Some((_, column)) = column.filter(|_| found.iter().all(|(known, _)| known.index != file.index))
        {
            let ids = Recurrence::of(column, &scope.used_rows(place));
            found.extend((!ids.repeats.is_empty()).then_some((file, ids)));
        }
    }
    let sentence = |(file, ids): &(&ReadFile, Recurrence)| {
        let rows = counted(ids.subjects + ids.repeats.len(), "row");
        format!(
            "{rows} of {} have only {} of {}",
            file.file.name,
            counted(ids.subjects, "value"),
            quoted(&ids.column.name)
        )
    };
    let first_rows = found.iter().map(|(file, ids)| Edit::read(file.index, "subject", &ids.column.name));
    let clusters =
        StudyDesign { kind: DesignKind::Survey, columns: [(DesignPart::Clusters, name.clone())].into() };
    Some(
        Message::new(format!("Subjects seem to have several rows: {}.", listed(found.iter().map(sentence))))
            .offer(format!("Keep the first row for each {}", quoted(name)), Edit::All(first_rows.collect()))
            // Two files may each number their subjects from 1.
            .offer_if(
                scope.columns.files.len() == 1,
                format!("Keep all rows, with each {} as a cluster", quoted(name)),
                Edit::AddToDesign(clusters),
            ),
    )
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
    fn of(column: &'a Column, rows: &[usize]) -> Self {
        if column.numbers().is_some_and(|numbers| numbers.is_sorted_by(|a, b| a < b)) {
            return Self { column, subjects: rows.len(), repeats: Vec::new() };
        }
        let mut last_rows = HashMap::new();
        let repeats =
            rows.iter().filter_map(|&row| Some((row, last_rows.insert(column.key_at(row)?, row)?))).collect();
        Self { column, subjects: last_rows.len(), repeats }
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

/// The column whose recurring values are subjects' ids. `groups` has each of the file's rows' group.
fn subject_ids<'a>(
    file: &'a ReadFile,
    rows: &[usize],
    groups: &[Option<u32>],
    is_free: &dyn Fn(&Column) -> bool,
) -> Option<Recurrence<'a>> {
    let could_be_id = |&(place, column): &(usize, &Column)| match column.content {
        _ if !is_free(column) => false,
        Content::Identifier => true,
        Content::Text => place < LEADING_COLUMNS && column.levels(FEWEST_SUBJECTS).is_none(),
        // Ids that are plain numbers come first, and in order.
        Content::Measurement => place == 0 && column.numbers().is_some_and(<[f64]>::is_sorted),
        Content::Code | Content::Date => false,
    };
    let candidates = file.table.columns.iter().enumerate().filter(could_be_id);
    let candidates: Vec<_> = candidates.map(|(_, column)| Recurrence::of(column, rows)).collect();
    let is_named = |candidate: &Recurrence| candidate.column.content == Content::Identifier;
    // Beside an id that never recurs, one that does is a site's or a postcode, unless the values say otherwise.
    let has_unique_id = candidates.iter().any(|candidate| {
        is_named(candidate) && !candidate.column.is_row_names && candidate.repeats.is_empty()
    });
    let holds_subjects = |candidate: &Recurrence| {
        !candidate.repeats.is_empty()
            && candidate.subjects >= FEWEST_SUBJECTS
            // A matched set has rows in different groups.
            && candidate.mostly(|row, earlier| groups[row] == groups[earlier])
            && (is_named(candidate) && !has_unique_id || candidate.carries_a_measurement(file))
    };
    candidates.into_iter().filter(holds_subjects).max_by_key(|candidate| candidate.subjects)
}
