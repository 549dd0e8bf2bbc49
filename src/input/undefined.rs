//! Rows at which a formula or a condition has no value.

use super::columns::StudyColumns;
use super::formula::Undefined;
use crate::settings::Message;
use crate::text::counted;

/// Says where and why the `subject` has no value, although its inputs have.
pub fn undefined_note(columns: &StudyColumns, subject: &str, undefined: &Undefined) -> Message {
    let (file, row) = columns.origin(undefined.first_row);
    let rows = counted(undefined.count, "row");
    let missing = format!("{subject} is missing in {rows} because of {}", undefined.cause);
    Message::new(format!("{missing}, first in data row {row} of {}.", file.file.name))
        .or_anonymously(missing + ".")
}
