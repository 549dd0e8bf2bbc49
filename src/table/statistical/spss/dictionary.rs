//! The records between the header and the cases.

use std::rc::Rc;

use encoding_rs::Encoding;

use super::extensions::{self, Extension};
use super::variable::{SLOT, SpssVariable};
use crate::table::findings::ReadError;
use crate::table::statistical::scanner::{ByteScanner, damaged, unpadded};

const VARIABLE: i32 = 2;
const VALUE_LABELS: i32 = 3;
const LABELLED_VARIABLES: i32 = 4;
const DOCUMENT: i32 = 6;
const EXTENSION: i32 = 7;
const END: i32 = 999;

/// The variables of a file, as yet without values.
pub struct Dictionary {
    pub variables: Vec<SpssVariable>,
    /// How many slots a case has.
    pub slots: usize,
    pub encoding: Option<&'static Encoding>,
}

/// Reads the records that describe the variables, up to the start of the data.
pub fn read(scanner: &mut ByteScanner) -> Result<Dictionary, ReadError> {
    let mut variables: Vec<SpssVariable> = Vec::new();
    let mut slots = 0;
    let mut found = Vec::new();
    loop {
        match scanner.integer()? {
            VARIABLE => {
                match (SpssVariable::read(scanner, slots)?, variables.last_mut()) {
                    (Some(variable), _) => variables.push(variable),
                    (None, Some(continued)) => continued.slots += 1,
                    (None, None) => return Err(damaged("it starts in the middle of a variable")),
                }
                slots += 1;
            }
            VALUE_LABELS => read_value_labels(scanner, &mut variables)?,
            DOCUMENT => {
                let lines = scanner.count(4)?;
                scanner.take(lines.saturating_mul(80))?;
            }
            EXTENSION => {
                let (kind, size, count) = (scanner.integer()?, scanner.count(4)?, scanner.count(4)?);
                found.push(Extension { kind, data: scanner.take(size.saturating_mul(count))? });
            }
            END => break,
            kind => {
                return Err(damaged(format!(
                    "a record of unknown kind {kind} ends at byte {}",
                    scanner.position()
                )));
            }
        }
    }
    scanner.take(4)?;
    if variables.is_empty() {
        return Err(damaged("it has no variables"));
    }
    extensions::apply(&found, scanner, &mut variables)?;
    Ok(Dictionary { variables, slots, encoding: extensions::encoding(&found, scanner) })
}

/// A list of labels, and then the variables that have them.
fn read_value_labels(scanner: &mut ByteScanner, variables: &mut [SpssVariable]) -> Result<(), ReadError> {
    let mut stored = Vec::new();
    for _ in 0..scanner.count(4)? {
        let (code, label) = (scanner.take(SLOT)?, scanner.counted_bytes(1)?);
        scanner.take((label.len() + 1).next_multiple_of(SLOT) - (label.len() + 1))?;
        stored.push((code, unpadded(label)));
    }
    if scanner.integer()? != LABELLED_VARIABLES {
        return Err(damaged("some value labels belong to no variable"));
    }
    let mut shared: Option<Rc<[_]>> = None;
    for _ in 0..scanner.count(4)? {
        let slot = scanner.count(4)?;
        let Ok(index) = variables.binary_search_by_key(&slot, |variable| variable.first_slot + 1) else {
            return Err(damaged("some value labels belong to no variable"));
        };
        let variable = &mut variables[index];
        if shared.is_none() {
            let mut labels = Vec::new();
            for &(code, label) in &stored {
                labels.push((variable.code(scanner.over(code))?, label.to_vec()));
            }
            shared = Some(labels.into());
        }
        variable.field.value_labels = shared.clone().unwrap_or_default();
    }
    Ok(())
}
