//! Which rows meet the user's conditions.

use super::columns::StudyColumns;
use super::formula::{Formula, FormulaSource, Mention, Operator, StudySource, written_name};
use super::undefined::undefined_note;
use crate::settings::{Edit, Field, Message, parse_number};
use crate::table::Content;
use crate::text::some_of;

/// For each row of all the files, whether it is kept.
pub struct Filter {
    pub kept: Vec<bool>,
    /// About rows at which the conditions have no value, and files in which a label does not occur.
    pub warnings: Vec<Message>,
}

impl Filter {
    /// Finds the rows that meet the conditions. An error offers to keep them all.
    pub fn new(columns: &StudyColumns, conditions: &str) -> Result<Self, Message> {
        let filter = if conditions.trim().is_empty() {
            Self { kept: vec![true; columns.rows()], warnings: Vec::new() }
        } else {
            Self::meeting(columns, conditions).map_err(|cause| {
                Message::new(format!("In the filter: {cause}"))
                    .offer("Remove the filter", Edit::Enter(Field::Keep, String::new()))
            })?
        };
        let keeps_withheld = columns.files.iter().enumerate().any(|(place, file)| {
            file.table.withheld.iter().any(|&row| filter.kept[columns.rows_of(place)].get(row) == Some(&true))
        });
        if keeps_withheld {
            return Err(Message::new(
                "This hand-out lacks the data of the subjects that its filter leaves out, so the filter can only be narrowed.",
            ));
        }
        Ok(filter)
    }

    fn meeting(columns: &StudyColumns, conditions: &str) -> Result<Self, String> {
        let source = StudySource::new(columns);
        let formula = Formula::parse(conditions, &source)?;
        let (kept, undefined) = formula.holds()?;
        let note = |undefined| undefined_note(columns, "The filter", undefined);
        let mut filter = Self { kept, warnings: undefined.iter().map(note).collect() };
        let sought =
            Vec::from_iter(formula.operations().iter().filter_map(|operation| match &operation.operator {
                Operator::HasLabel(mention, label) => Some((mention, label.as_str())),
                _ => None,
            }));
        for &test in &sought {
            filter.check_label(columns, &source, test, &sought)?;
        }
        Ok(filter)
    }

    /// Looks for one of the `sought` labels in each file, since the files may spell it differently.
    fn check_label(
        &mut self,
        columns: &StudyColumns,
        source: &StudySource,
        (mention, label): (&Mention, &str),
        sought: &[(&Mention, &str)],
    ) -> Result<(), String> {
        let (name, labels) = (&source.names()[mention.column], source.labels(mention.column)?);
        let Some((names, place)) = labels.find(label, mention.original) else {
            // Only a number gets this far. To leave out one that is not there does no harm.
            return if self.kept.contains(&true) {
                Ok(())
            } else {
                Err(labels.never(name, label, mention.original))
            };
        };
        if columns.files.len() == 1 || columns.is_numeric(name) && parse_number(label).is_some() {
            return Ok(());
        }
        let names_in = |file: usize| {
            let mut occurs = vec![false; names.len()];
            labels.in_file.codes[columns.rows_of(file)]
                .iter()
                .flatten()
                .for_each(|&code| occurs[code as usize] = true);
            let mut own =
                Vec::from_iter(names.iter().zip(occurs).filter_map(|(name, occurs)| occurs.then_some(name)));
            own.sort();
            own.dedup();
            own
        };
        let of_files = Vec::from_iter(
            columns.files.iter().enumerate().map(|(index, file)| (&file.file.name, names_in(index))),
        );
        let (having, lacking): (Vec<_>, Vec<_>) =
            of_files.iter().partition(|(_, own)| own.contains(&&names[place]));
        let has_sought = |own: &[&String]| {
            let of_column = sought.iter().filter(|(other, _)| other.column == mention.column);
            let mut found = of_column.filter_map(|(other, label)| labels.find(label, other.original));
            found.any(|(names, place)| own.contains(&&names[place]))
        };
        let should_agree =
            !mention.original && !matches!(columns.content(name), Some(Content::Identifier | Content::Date));
        for (file, own) in lacking.into_iter().filter(|(_, own)| !own.is_empty()) {
            let values = some_of(own.iter());
            let is_apart =
                having.iter().all(|(_, theirs)| theirs.iter().all(|name| own.binary_search(name).is_err()));
            match having.first() {
                _ if is_apart && has_sought(own) => {}
                Some((other, theirs)) if is_apart && should_agree => {
                    return Err(format!(
                        "“{name}” is “{label}” only in {other}, where its values are {}. In {file} they are {values}. Give levels that mean the same one name, or name a label of each file. If the files do differ, write original({}).",
                        some_of(theirs.iter()),
                        written_name(name),
                    ));
                }
                _ => {
                    let never = format!("In {file}, “{name}” is never “{label}”");
                    self.warnings.push(
                        Message::new(format!("{never}: its values are {values}."))
                            .or_anonymously(never + "."),
                    );
                }
            }
        }
        Ok(())
    }
}
