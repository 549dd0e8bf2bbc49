//! The study's files as one long table, each file's rows after the last's.

use std::borrow::Cow;
use std::cell::OnceCell;
use std::collections::BTreeMap;
use std::ops::Range;

use serde::Serialize;

use super::labels::Labels;
use super::read_file::ReadFile;
use crate::settings::{Data, Message, VariableKind};
use crate::table::{Column, Content, match_key, shifted};

/// A column with more labels than this is not suggested as the groups.
pub const MAX_GROUPS: usize = 12;

/// A column that a formula made.
pub enum NewValues {
    Numbers(Vec<f64>),
    Labels(Labels),
}

/// What the user has said about labels, by column. Filters and formulas go by it too.
#[derive(Clone, Default, Serialize)]
pub struct LabelChoices {
    /// New names, by the label in the file.
    names: Vec<(String, BTreeMap<String, String>)>,
    /// The columns whose numbers stand for groups or levels.
    coded: Vec<String>,
    /// Those that name sets, strata or clusters.
    ids: Vec<String>,
}

impl LabelChoices {
    pub fn of(data: &Data) -> Self {
        let renamed = data.levels.iter().filter(|(_, choices)| !choices.names.is_empty());
        let categories = data.kinds.iter().filter(|(_, kind)| **kind == VariableKind::Category);
        let of_design = data.design.used().filter(|(part, _)| !part.is_amount()).map(|(_, column)| column);
        let coded = categories.map(|(column, _)| column).chain(&data.group_column);
        Self {
            names: renamed.map(|(column, choices)| (column.clone(), choices.names.clone())).collect(),
            coded: coded.cloned().collect(),
            ids: of_design.cloned().collect(),
        }
    }
}

/// The columns of the study's files, named as the first file names them.
pub struct StudyColumns {
    pub files: Vec<ReadFile>,
    label_choices: LabelChoices,
    /// The columns that every file has, and then the new ones.
    pub shared: Vec<String>,
    new: Vec<(String, NewValues)>,
    /// Why a new column lacks values, with its name.
    new_notes: Vec<(String, String)>,
    possible_groups: OnceCell<Vec<(String, Vec<String>)>>,
}

impl StudyColumns {
    /// There must be a file.
    pub fn new(files: Vec<ReadFile>, label_choices: LabelChoices) -> Result<Self, Message> {
        files.iter().try_for_each(ReadFile::require_data)?;
        let names = files[0].table.columns.iter().map(|column| &column.name);
        let shared =
            names.filter(|name| files[1..].iter().all(|file| file.find(name).is_some())).cloned().collect();
        Ok(Self {
            files,
            label_choices,
            shared,
            new: Vec::new(),
            new_notes: Vec::new(),
            possible_groups: OnceCell::new(),
        })
    }

    /// Adds a column that a formula made, with the notes that making it gave.
    pub(super) fn add(&mut self, name: String, values: NewValues, notes: &[Message]) {
        self.new_notes.extend(notes.iter().map(|note| (name.clone(), note.text.clone())));
        self.shared.push(name.clone());
        self.new.push((name, values));
    }

    fn find_new(&self, name: &str) -> Option<&(String, NewValues)> {
        self.new.iter().find(|(own, _)| match_key(own) == match_key(name))
    }

    /// Whether a formula made this column, and no file holds it.
    pub fn is_new(&self, name: &str) -> bool {
        self.find_new(name).is_some()
    }

    /// What the first file's reader took the column for.
    pub fn content(&self, name: &str) -> Option<Content> {
        Some(self.files[0].find(name)?.content)
    }

    /// The description that a file stores with the column.
    pub fn label(&self, name: &str) -> Option<&str> {
        self.files.iter().find_map(|file| file.find(name)?.label.as_deref())
    }

    /// The same, if it can stand for the name. A longer one is often a questionnaire's whole question.
    pub fn short_label(&self, name: &str) -> Option<&str> {
        const MOST_LETTERS: usize = 40;
        self.label(name).filter(|label| label.chars().count() <= MOST_LETTERS)
    }

    pub fn missing_rows(&self, name: &str) -> Vec<u32> {
        let is_complete = !self.is_new(name)
            && self.files.iter().all(|file| file.find(name).is_some_and(|column| column.missing() == 0));
        let is_missing: Vec<bool> = match self.numbers(name) {
            _ if is_complete => Vec::new(),
            Ok(numbers) => numbers.iter().map(|value| value.is_nan()).collect(),
            Err(_) => self
                .all_labels(name)
                .map(|labels| labels.codes.iter().map(Option::is_none).collect())
                .unwrap_or_default(),
        };
        (0..is_missing.len() as u32).filter(|&row| is_missing[row as usize]).collect()
    }

    /// The rows of all the files together.
    pub fn rows(&self) -> usize {
        self.files.iter().map(|file| file.table.rows).sum()
    }

    /// The rows that come from the `file`-th of the study's files.
    pub fn rows_of(&self, file: usize) -> Range<usize> {
        let start = self.files[..file].iter().map(|earlier| earlier.table.rows).sum();
        start..start + self.files[file].table.rows
    }

    /// A row's file, and its number among that file's data rows, from 1.
    pub fn origin(&self, mut row: usize) -> (&ReadFile, usize) {
        for file in &self.files {
            if row < file.table.rows {
                return (file, row + 1);
            }
            row -= file.table.rows;
        }
        unreachable!("every row comes from a file")
    }

    /// Every name that a condition may use.
    pub fn names(&self) -> Vec<String> {
        let own = self.files[0].table.columns.iter().map(|column| &column.name);
        own.chain(self.new.iter().map(|(name, _)| name)).cloned().collect()
    }

    /// `name` as the first file spells it.
    pub fn spelled(&self, name: &str) -> String {
        let own = self.files[0].find(name).map(|column| &column.name);
        own.or(self.find_new(name).map(|(name, _)| name)).map_or(name, String::as_str).to_owned()
    }

    /// Fails with a file that lacks the column.
    pub fn require(&self, name: &str) -> Result<(), Message> {
        self.files.iter().filter(|_| !self.is_new(name)).try_for_each(|file| file.column(name).map(drop))
    }

    /// What the reader said about the column, in any file.
    pub fn notes_on(&self, name: &str) -> Vec<String> {
        let of_formula = self.new_notes.iter().filter(|(column, _)| column == name);
        let mut texts: Vec<String> = of_formula.map(|(_, text)| text.clone()).collect();
        for file in &self.files {
            let Some(column) = file.find(name) else { continue };
            let notes = file.table.notes.iter().filter(|note| note.column.as_ref() == Some(&column.name));
            texts.extend(notes.map(|note| format!("{}: {}", file.file.name, note.text)));
        }
        texts
    }

    /// Whether the column holds numbers in every file.
    pub fn is_numeric(&self, name: &str) -> bool {
        if let Some((_, values)) = self.find_new(name) {
            return matches!(values, NewValues::Numbers(_));
        }
        self.files.iter().all(|file| file.find(name).is_some_and(|column| column.numbers().is_some()))
    }

    /// Whether every file's reader took the column for a measurement, and not for an identifier or a date.
    pub fn is_measured(&self, name: &str) -> bool {
        let has_measurements =
            |file: &ReadFile| file.find(name).is_some_and(|c| c.content == Content::Measurement);
        self.is_numeric(name) && self.files.iter().all(has_measurements)
    }

    /// Whether the column holds numbers, and every one passes the test.
    pub fn all_numbers(&self, name: &str, holds: impl Fn(f64) -> bool) -> bool {
        let own = |numbers: &[f64]| numbers.iter().all(|&value| value.is_nan() || holds(value));
        match self.find_new(name) {
            Some((_, NewValues::Numbers(numbers))) => own(numbers),
            _ => {
                self.is_numeric(name)
                    && self.in_files(name).filter_map(|(_, column)| column.numbers()).all(own)
            }
        }
    }

    /// Whether the column holds only whole numbers from zero up.
    pub fn are_counts(&self, name: &str) -> bool {
        self.all_numbers(name, |value| value >= 0.0 && value.fract() == 0.0)
    }

    /// Whether it holds only zeros and ones.
    pub fn is_indicator(&self, name: &str) -> bool {
        self.all_numbers(name, |value| value == 0.0 || value == 1.0)
    }

    /// Whether the column's numbers only name things, and so are equal only if they are spelled alike.
    pub fn is_coded(&self, name: &str) -> bool {
        self.content(name) == Some(Content::Identifier)
            || self.holds_ids(name)
            || self.label_choices.coded.iter().any(|column| self.spelled(column) == name)
    }

    /// Whether hardly two rows share a value.
    pub fn is_nearly_unique(&self, name: &str) -> bool {
        self.labels(name, self.rows() / 2).is_ok_and(|few| few.is_none())
    }

    /// Whether the column names the design's sets, strata or clusters.
    pub fn holds_ids(&self, name: &str) -> bool {
        self.label_choices.ids.iter().any(|column| self.spelled(column) == self.spelled(name))
    }

    /// The new names that the user has given the column's levels, by the label in the file.
    pub fn level_names(&self, name: &str) -> Option<&BTreeMap<String, String>> {
        let found = self.label_choices.names.iter().find(|(column, _)| self.spelled(column) == name);
        found.map(|(_, names)| names)
    }

    /// NaN where a value is missing.
    pub fn numbers(&self, name: &str) -> Result<Cow<'_, [f64]>, Message> {
        match self.find_new(name) {
            Some((_, NewValues::Numbers(numbers))) => return Ok(numbers.into()),
            Some(_) => return Err(Message::new(format!("The new column “{name}” does not hold numbers."))),
            None => {}
        }
        let has_percents = self.unit(name) == Some("%");
        let mut numbers = Cow::Borrowed(&[][..]);
        for file in &self.files {
            let own = file.numbers(name)?;
            if has_percents && file.column(name)?.is_fraction {
                numbers.to_mut().extend(own.iter().map(|&fraction| shifted(fraction, 2)));
            } else if numbers.is_empty() {
                numbers = own.into();
            } else {
                numbers.to_mut().extend_from_slice(own);
            }
        }
        Ok(numbers)
    }

    pub fn in_files<'a>(&'a self, name: &'a str) -> impl Iterator<Item = (&'a ReadFile, &'a Column)> + Clone {
        self.files.iter().filter_map(move |file| Some((file, file.find(name)?)))
    }

    pub fn unit(&self, name: &str) -> Option<&str> {
        self.files.iter().find_map(|file| file.find(name)?.unit.as_deref())
    }

    /// None when there are more than `most` labels.
    pub fn labels(&self, name: &str, most: usize) -> Result<Option<Labels>, Message> {
        let labels = match self.find_new(name) {
            Some((_, NewValues::Labels(labels))) => Some(labels.clone()),
            Some((_, NewValues::Numbers(numbers))) => Labels::of_numbers(numbers, most),
            None => {
                let mut labels = Labels::default();
                for file in &self.files {
                    let column = file.column(name)?;
                    let levels = if self.holds_ids(name) { column.ids(most) } else { column.levels(most) };
                    let Some(levels) = levels else { return Ok(None) };
                    labels.append(levels);
                }
                Some(labels)
            }
        };
        Ok(labels.filter(|labels| labels.names.len() <= most))
    }

    /// The same, however many there are.
    pub fn all_labels(&self, name: &str) -> Result<Labels, Message> {
        Ok(self.labels(name, usize::MAX)?.expect("there is no limit"))
    }

    /// The shared columns with few enough labels to form groups, each with its labels.
    pub fn possible_groups(&self) -> &[(String, Vec<String>)] {
        self.possible_groups.get_or_init(|| {
            let with_labels =
                |name: &String| Some((name.clone(), self.labels(name, MAX_GROUPS).ok()??.names));
            self.shared.iter().filter_map(with_labels).filter(|(_, labels)| labels.len() > 1).collect()
        })
    }
}
