//! One file with its table, and its columns by name.

use std::rc::Rc;

use serde::Serialize;

use crate::numeric::summary::{extent, mean};
use crate::settings::{DataFile, Edit, Message, Tab};
use crate::table::{Column, Fix, Note, Table, match_key};
use crate::text::some_of;

/// A file that could be read.
#[derive(Clone, Serialize)]
pub struct ReadFile {
    /// Its place in the settings' files.
    pub index: usize,
    pub file: DataFile,
    /// It follows from `file`.
    #[serde(skip)]
    pub table: Rc<Table>,
}

impl PartialEq for ReadFile {
    fn eq(&self, other: &Self) -> bool {
        self.file == other.file
    }
}

pub struct NumberSummary {
    pub least: f64,
    pub mean: f64,
    pub greatest: f64,
}

impl NumberSummary {
    /// None when every value is missing.
    pub fn of(numbers: &[f64]) -> Option<Self> {
        let present: Vec<f64> = numbers.iter().copied().filter(|value| !value.is_nan()).collect();
        let [least, greatest] = extent(present.iter().copied());
        (!present.is_empty()).then(|| Self { least, mean: mean(&present), greatest })
    }
}

/// Adds the reader's `fixes` for the `file`-th file to a message, as buttons.
pub fn offer_fixes<'a>(
    mut message: Message,
    file: usize,
    fixes: impl IntoIterator<Item = &'a Fix>,
) -> Message {
    for fix in fixes {
        message = message.offer(&fix.label, Edit::read(file, &fix.key, &fix.value));
    }
    message
}

impl ReadFile {
    /// The column that holds what the first file calls `name`.
    pub fn find(&self, name: &str) -> Option<&Column> {
        let name = self.file.pairs.get(name).map_or(name, String::as_str);
        if let Some(exact) = self.table.columns.iter().find(|column| column.name == name) {
            return Some(exact);
        }
        // Of two columns that differ only by case, neither is a safe guess.
        let key = match_key(name);
        let mut alike = self.table.columns.iter().filter(|column| match_key(&column.name) == key);
        match alike.next() {
            Some(column) => alike.next().is_none().then_some(column),
            None => self.table.columns.iter().find(|column| column.is_also_called(name)),
        }
    }

    /// Some of them, for a message.
    pub fn column_names(&self) -> String {
        some_of(self.table.columns.iter().map(|column| &column.name))
    }

    /// The column of this name, or an error that lists those the file has.
    pub fn column(&self, name: &str) -> Result<&Column, Message> {
        let absent = || format!("{} has no column “{name}”. It has {}.", self.file.name, self.column_names());
        self.find(name).ok_or_else(|| Message::new(absent()))
    }

    /// NaN where a value is missing.
    pub fn numbers(&self, name: &str) -> Result<&[f64], Message> {
        let column = self.column(name)?;
        column.numbers().ok_or_else(|| {
            let text = format!("{}: the column “{}” does not hold numbers.", self.file.name, column.name);
            let as_numbers = Edit::read(self.index, &column.key("kind"), "number");
            let message =
                Message::new(text).offer_if(column.has_value_labels(), "Read its codes", as_numbers);
            self.with_notes(message, |note| note.column.as_ref() == Some(&column.name))
        })
    }

    /// Adds the first few of the reader's notes that `relevant` accepts.
    fn with_notes(&self, mut message: Message, relevant: impl Fn(&Note) -> bool) -> Message {
        for note in self.table.notes.iter().filter(|note| relevant(note)).take(3) {
            message.text = format!("{} {}", message.text, note.text);
            message = offer_fixes(message, self.index, &note.fix);
        }
        message
    }

    /// The reader's note on the rows that it took for means or totals, and left out.
    pub fn summaries_left_out(&self) -> Option<&Note> {
        self.table.notes.iter().find(|note| note.fix.as_ref().is_some_and(|fix| fix.key == "summaries"))
    }

    /// The reader's note on a column that has too many values for a category, and was nearly read as numbers.
    pub fn spoilt_numbers(&self, column: &Column) -> Option<&Note> {
        const FEW_LEVELS: usize = 12;
        let offers_numbers = |fix: &Fix| fix.key == column.key("kind") && fix.value == "number";
        let note = self.table.notes.iter().find(|note| note.fix.as_ref().is_some_and(offers_numbers))?;
        column.levels(FEW_LEVELS).is_none().then_some(note)
    }

    /// Fails unless the file holds something to fit: numbers, or labels that repeat.
    pub fn require_data(&self) -> Result<(), Message> {
        let repeats = |column: &Column| {
            column.levels(self.table.rows / 2).is_some_and(|levels| levels.labels.len() > 1)
        };
        let columns = || self.table.columns.iter();
        if columns().any(|column| column.numbers().is_some()) || columns().any(repeats) {
            return Ok(());
        }
        let text =
            format!("{} has no column of numbers. Its columns are {}.", self.file.name, self.column_names());
        Err(Message::new(text).offer("See what was read", Edit::Tab(Tab::Data)))
    }
}
