//! The columns that the study's files have in common.

use std::cell::OnceCell;
use std::rc::Rc;

use super::roster::MAX_GROUPS;
use crate::report::{Message, number::listed};
use crate::settings::{Data, DataFile, Edit, Field, Tab};
use crate::table::{Column, Content, Fix, Table, match_key};

const MAX_VARIABLES: usize = 12;
const DEFAULT_VARIABLES: usize = 3;

pub struct Source {
    /// Its place in the settings' files.
    pub index: usize,
    pub file: DataFile,
    pub table: Rc<Table>,
}

pub fn fix_edit(file: usize, fix: &Fix) -> Edit {
    Edit::Enter(Field::Read { file, key: fix.key.clone() }, fix.value.clone())
}

/// A list short enough for a message.
pub fn some_of<'a>(names: impl ExactSizeIterator<Item = &'a String>) -> String {
    const SHOWN: usize = 12;
    let more = (names.len() > SHOWN).then(|| format!("{} more", names.len() - SHOWN));
    listed(names.take(SHOWN).map(|name| format!("“{name}”")).chain(more))
}

impl Source {
    pub fn find(&self, name: &str) -> Option<&Column> {
        let name = self.file.pairs.get(name).map_or(name, String::as_str);
        let columns = || self.table.columns.iter();
        let key = match_key(name);
        let mut alike = columns().filter(|column| match_key(&column.name) == key);
        // Of two columns that differ only by case, neither is a safe guess.
        columns()
            .find(|column| column.name == name)
            .or_else(|| alike.next().filter(|_| alike.next().is_none()))
    }

    fn column_names(&self) -> String {
        some_of(self.table.columns.iter().map(|column| &column.name))
    }

    pub fn column(&self, name: &str) -> Result<&Column, Message> {
        self.find(name).ok_or_else(|| {
            Message::new(format!(
                "{} has no column “{name}”. It has {}.",
                self.file.name,
                self.column_names()
            ))
        })
    }

    pub fn numbers(&self, name: &str) -> Result<&[f64], Message> {
        let column = self.column(name)?;
        column.numbers().ok_or_else(|| {
            let text = format!("{}: the column “{}” does not hold numbers.", self.file.name, column.name);
            self.with_notes(Message::new(text), |about| about == &column.name)
        })
    }

    /// Adds what the reader noticed in the columns that `relevant` accepts.
    fn with_notes(&self, mut message: Message, relevant: impl Fn(&String) -> bool) -> Message {
        for note in self
            .table
            .notes
            .iter()
            .filter(|note| note.warning && note.column.as_ref().is_some_and(&relevant))
            .take(3)
        {
            message.text = format!("{} {}", message.text, note.text);
            if let Some(fix) = &note.fix {
                message = message.offer(&fix.label, fix_edit(self.index, fix));
            }
        }
        message
    }

    pub fn require_numbers(&self) -> Result<(), Message> {
        if self.table.columns.iter().any(|column| column.numbers().is_some()) {
            return Ok(());
        }
        let text =
            format!("{} has no column of numbers. Its columns are {}.", self.file.name, self.column_names());
        Err(self.with_notes(Message::new(text), |_| true).offer("See what was read", Edit::Tab(Tab::Data)))
    }
}

pub struct Catalogue {
    pub sources: Vec<Source>,
    /// The columns that hold numbers in every file, as the first file names them.
    pub numeric: Vec<String>,
    categories: OnceCell<Vec<(String, Vec<String>)>>,
}

impl Catalogue {
    pub fn new(sources: Vec<Source>) -> Self {
        let everywhere = |name: &&String| {
            sources.iter().all(|source| source.find(name).is_some_and(|c| c.numbers().is_some()))
        };
        let numeric =
            sources[0].table.columns.iter().map(|column| &column.name).filter(everywhere).cloned().collect();
        Self { sources, numeric, categories: OnceCell::new() }
    }

    /// The shared columns with few enough labels to form groups, and the first file's labels in each.
    pub fn categories(&self) -> &[(String, Vec<String>)] {
        self.categories.get_or_init(|| {
            let columns = self.sources[0].table.columns.iter();
            let shared = columns
                .filter(|column| self.sources.iter().all(|source| source.find(&column.name).is_some()));
            let labelled =
                shared.filter_map(|column| Some((column.name.clone(), column.levels(MAX_GROUPS)?.labels)));
            labelled.filter(|(_, labels)| labels.len() > 1).collect()
        })
    }

    /// The chosen variables as the first file spells them, or the default ones.
    pub fn variables(&self, data: &Data) -> Vec<String> {
        let spelled = |name: &String| self.sources[0].find(name).map_or(name, |column| &column.name).clone();
        if !data.variables.is_empty() {
            return data.variables.iter().map(spelled).collect();
        }
        let grouping = data.group_column.as_ref().map(spelled);
        let measured = |name: &&String| {
            Some(*name) != grouping.as_ref()
                && self
                    .sources
                    .iter()
                    .filter_map(|source| source.find(name))
                    .all(|column| column.content == Content::Measurement)
        };
        self.numeric.iter().filter(measured).take(DEFAULT_VARIABLES).cloned().collect()
    }

    /// Names a measurement that the default `variables` had room for, but that some file lacks.
    pub fn unshared(&self, variables: &[String]) -> Option<Message> {
        let short = variables.len() < DEFAULT_VARIABLES;
        let columns = self.sources.iter().flat_map(|source| &source.table.columns);
        let mut measured =
            columns.filter(|column| column.content == Content::Measurement && column.numbers().is_some());
        measured.find_map(|Column { name, .. }| {
            let is_used =
                |source: &Source| variables.iter().any(|v| source.find(v).is_some_and(|c| c.name == *name));
            let lacking = self.sources.iter().find(|source| source.numbers(name).is_err())?;
            let text = format!(
                "“{name}” is not among the variables, as {} has no such column of numbers.",
                lacking.file.name
            );
            (short && !self.sources.iter().any(is_used))
                .then(|| Message::new(text).offer("Pair the columns", Edit::Tab(Tab::Data)))
        })
    }

    pub fn check(&self, variables: &[String]) -> Result<(), Message> {
        if variables.is_empty() {
            let files = self
                .sources
                .iter()
                .map(|source| format!("{} has {}.", source.file.name, source.column_names()));
            let text =
                format!("The files share no column of measurements. {}", files.collect::<Vec<_>>().join(" "));
            return Err(Message::new(text).offer("Pair the columns", Edit::Tab(Tab::Data)));
        }
        if variables.len() > MAX_VARIABLES {
            return Err(Message::new(format!(
                "{} variables are chosen, and the limit is {MAX_VARIABLES}.",
                variables.len()
            )));
        }
        for (index, name) in variables.iter().enumerate() {
            if variables[..index].contains(name) {
                return Err(Message::new(format!("“{name}” is chosen twice. Name each variable once.")));
            }
            let unusable = self.sources.iter().find_map(|source| source.numbers(name).err());
            if let Some(message) = unusable {
                return Err(message.offer("Choose the variables afresh", Edit::Variables(Vec::new())));
            }
        }
        Ok(())
    }
}
