//! The study's files as one long table, each file's rows after the last's.

use std::borrow::Cow;
use std::cell::OnceCell;
use std::collections::{HashMap, HashSet};
use std::ops::Range;

use super::read_file::ReadFile;
use crate::settings::Message;
use crate::table::{Content, Levels, match_key, position_by_name};

/// A column with more labels than this is not suggested as the groups.
pub const MAX_GROUPS: usize = 12;

/// A column as labels.
#[derive(Clone, Default)]
pub struct Labels {
    /// In order of first appearance, unless `ordered`.
    pub names: Vec<String>,
    /// Each row's place in `names`. None where it is missing.
    pub codes: Vec<Option<u32>>,
    /// Whether the order of `names` has a meaning.
    pub ordered: bool,
    /// For each name, the code that stands for it in a file with value labels.
    pub written_as: Vec<Option<String>>,
}

/// Where `name` stands among `names`: exactly, or else despite case and spaces.
pub fn position(names: &[String], name: &str) -> Option<usize> {
    position_by_name(&Vec::from_iter(names.iter().map(String::as_str)), name)
}

impl Labels {
    /// The label that the user means by `name`, which may be its code.
    pub fn find(&self, name: &str) -> Option<usize> {
        position(&self.names, name)
            .or_else(|| self.written_as.iter().position(|code| code.as_deref() == Some(name)))
    }

    /// Adds one more file's rows.
    fn append(&mut self, levels: &Levels) {
        let exact: HashMap<String, usize> = self.names.iter().cloned().zip(0..).collect();
        // Within one file the reader has already merged what belongs together.
        let own: HashSet<&String> = levels.labels.iter().collect();
        let others = self.names.iter().enumerate().rev().filter(|(_, name)| !own.contains(name));
        let alike: HashMap<String, usize> = others.map(|(place, name)| (match_key(name), place)).collect();
        let mut places = Vec::new();
        for (index, label) in levels.labels.iter().enumerate() {
            let known = exact.get(label).or_else(|| alike.get(&match_key(label))).copied();
            places.push(known.unwrap_or(self.names.len()) as u32);
            if known.is_none() {
                self.names.push(label.clone());
                self.written_as.push(levels.codes_as_written.get(index).cloned().flatten());
            }
        }
        self.ordered |= levels.stored_order;
        self.codes.extend(levels.codes.iter().map(|code| code.map(|code| places[usize::from(code)])));
    }
}

/// The columns of the study's files, named as the first file names them.
pub struct StudyColumns {
    pub files: Vec<ReadFile>,
    /// The columns that every file has.
    pub shared: Vec<String>,
    possible_groups: OnceCell<Vec<(String, Vec<String>)>>,
}

impl StudyColumns {
    /// There must be a file.
    pub fn new(files: Vec<ReadFile>) -> Result<Self, Message> {
        files.iter().try_for_each(ReadFile::require_data)?;
        let names = files[0].table.columns.iter().map(|column| &column.name);
        let shared =
            names.filter(|name| files[1..].iter().all(|file| file.find(name).is_some())).cloned().collect();
        Ok(Self { files, shared, possible_groups: OnceCell::new() })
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
        self.files[0].table.columns.iter().map(|column| column.name.clone()).collect()
    }

    /// `name` as the first file spells it.
    pub fn spelled(&self, name: &str) -> String {
        self.files[0].find(name).map_or(name, |column| &column.name).to_owned()
    }

    /// Fails with a file that lacks the column.
    pub fn require(&self, name: &str) -> Result<(), Message> {
        self.files.iter().try_for_each(|file| file.column(name).map(drop))
    }

    /// What the reader said about the column, in any file.
    pub fn notes_on(&self, name: &str) -> Vec<String> {
        let mut texts = Vec::new();
        for file in &self.files {
            let Some(column) = file.find(name) else { continue };
            let notes = file.table.notes.iter().filter(|note| note.column.as_ref() == Some(&column.name));
            texts.extend(notes.map(|note| format!("{}: {}", file.file.name, note.text)));
        }
        texts
    }

    /// Whether the column holds numbers in every file.
    pub fn is_numeric(&self, name: &str) -> bool {
        self.files.iter().all(|file| file.find(name).is_some_and(|column| column.numbers().is_some()))
    }

    /// Whether every file's reader took the column for a measurement, and not for an identifier or a date.
    pub fn is_measured(&self, name: &str) -> bool {
        let has_measurements =
            |file: &ReadFile| file.find(name).is_some_and(|c| c.content == Content::Measurement);
        self.is_numeric(name) && self.files.iter().all(has_measurements)
    }

    /// NaN where a value is missing.
    pub fn numbers(&self, name: &str) -> Result<Cow<'_, [f64]>, Message> {
        let parts = self.files.iter().map(|file| file.numbers(name)).collect::<Result<Vec<_>, _>>()?;
        Ok(if let [only] = parts[..] { only.into() } else { parts.concat().into() })
    }

    /// None when there are more than `most` labels.
    pub fn labels(&self, name: &str, most: usize) -> Result<Option<Labels>, Message> {
        let mut labels = Labels::default();
        for file in &self.files {
            let Some(levels) = file.column(name)?.levels(most) else { return Ok(None) };
            labels.append(&levels);
        }
        Ok((labels.names.len() <= most).then_some(labels))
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
