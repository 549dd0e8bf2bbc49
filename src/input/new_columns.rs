//! Columns that the user defines by a formula.

use super::columns::{NewValues, StudyColumns};
use super::controls::ControlChoices;
use super::formula::{Formula, StudySource, Values};
use super::labels::{Labels, position};
use super::undefined::undefined_note;
use crate::settings::{Edit, Field, Message, NewColumn};

/// What became of the user's formulas.
#[derive(Clone, Default)]
pub struct FormulaNotes {
    /// The first that could not be computed. Those after it were not tried.
    pub failure: Option<Message>,
    /// Rows at which one has no value although its inputs have.
    pub warnings: Vec<Message>,
}

/// Adds each column in turn, so that a formula can use the ones before it.
pub fn add_all(
    columns: &mut StudyColumns,
    definitions: &[NewColumn],
    controls: Option<&ControlChoices>,
) -> FormulaNotes {
    let mut notes = FormulaNotes::default();
    for (index, definition) in definitions.iter().enumerate() {
        if let Err(cause) = add(columns, definition, controls, &mut notes.warnings) {
            let text = format!("The new column “{}”: {cause}", definition.name);
            notes.failure = Some(
                Message::new(text).offer("Remove it", Edit::Enter(Field::NewColumn(index), String::new())),
            );
            break;
        }
    }
    notes
}

fn add(
    columns: &mut StudyColumns,
    definition: &NewColumn,
    controls: Option<&ControlChoices>,
    warnings: &mut Vec<Message>,
) -> Result<(), String> {
    let names = columns.names();
    if let Some(taken) = position(&names, &definition.name) {
        return Err(format!("there is already a column “{}”. Choose another name.", names[taken]));
    }
    let control_rows = || controls.map_or(Ok(Vec::new()), |controls| controls.rows(columns));
    let source = StudySource::new(columns).with_controls(&control_rows);
    let computed = Formula::parse(&definition.formula, &source)?.evaluate()?;
    let earlier_warnings = warnings.len();
    let subject = format!("“{}”", definition.name);
    warnings.extend(computed.undefined.iter().map(|undefined| undefined_note(columns, &subject, undefined)));
    let values = match computed.values {
        Values::Numbers(numbers) => NewValues::Numbers(numbers),
        Values::Labels { labels, codes, ordered } => {
            NewValues::Labels(Labels { names: labels, codes, ordered, written_as: Vec::new() })
        }
    };
    columns.add(definition.name.clone(), values, &warnings[earlier_warnings..]);
    Ok(())
}
