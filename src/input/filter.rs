//! Which rows meet the user's conditions.

use std::cmp::Ordering;

use super::columns::StudyColumns;
use super::condition::{self, Condition};
use crate::settings::{Edit, Field, Message};
use crate::text::some_of;

const MAX_LABELS: usize = 10_000;

/// For each row of all the files, whether it is kept.
pub struct Filter {
    pub kept: Vec<bool>,
    /// Ways in which the rows may not be those that the user meant.
    pub doubts: Vec<Message>,
}

impl Filter {
    /// Finds the rows that meet the conditions. An error offers to keep them all.
    pub fn new(columns: &StudyColumns, conditions: &str) -> Result<Self, Message> {
        let mut filter = Self { kept: vec![true; columns.rows()], doubts: Vec::new() };
        filter.apply(columns, conditions).map_err(|Message { text, .. }| {
            Message::new(format!("The rows to keep: {text}"))
                .offer("Keep all rows", Edit::Enter(Field::Keep, String::new()))
        })?;
        Ok(filter)
    }

    fn apply(&mut self, columns: &StudyColumns, conditions: &str) -> Result<(), Message> {
        let names = columns.names();
        for condition in condition::parse(conditions, &names).map_err(Message::new)? {
            let name = &names[condition.column];
            if columns.is_numeric(name) {
                let passes = condition.on_numbers().map_err(Message::new)?;
                self.kept
                    .iter_mut()
                    .zip(columns.numbers(name)?.iter())
                    .for_each(|(kept, &value)| *kept &= passes(value));
            } else {
                self.apply_to_labels(columns, name, &condition)?;
            }
        }
        Ok(())
    }

    fn apply_to_labels(
        &mut self,
        columns: &StudyColumns,
        name: &str,
        condition: &Condition,
    ) -> Result<(), Message> {
        let too_many = || Message::new(format!("“{name}” has too many different labels to filter on."));
        let labels = columns.labels(name, MAX_LABELS)?.ok_or_else(too_many)?;
        let accepts = |ordering| condition.accepts.contains(&ordering);
        if accepts(Ordering::Less) != accepts(Ordering::Greater) {
            return Err(Message::new(format!("“{name}” holds text, so it takes only = or ≠.")));
        }
        let bound = &condition.bound;
        let Some(wanted) = labels.find(bound).map(|place| place as u32) else {
            let known =
                if labels.names.is_empty() { "all missing".into() } else { some_of(labels.names.iter()) };
            return Err(Message::new(format!("“{name}” is never “{bound}”. Its values are {known}.")));
        };
        for (index, file) in columns.files.iter().enumerate() {
            let mut occurs = vec![false; labels.names.len()];
            labels.codes[columns.rows_of(index)]
                .iter()
                .flatten()
                .for_each(|&code| occurs[code as usize] = true);
            if !occurs[wanted as usize] && occurs.contains(&true) {
                let own = labels.names.iter().zip(occurs).filter_map(|(name, occurs)| occurs.then_some(name));
                let values = some_of(Vec::from_iter(own).into_iter());
                let never = format!("In {}, “{name}” is never “{bound}”", file.file.name);
                self.doubts.push(
                    Message::new(format!("{never}: its values are {values}.")).or_anonymously(never + "."),
                );
            }
        }
        for (kept, code) in self.kept.iter_mut().zip(labels.codes) {
            *kept &= code.is_some_and(|code| (code == wanted) == accepts(Ordering::Equal));
        }
        Ok(())
    }
}
