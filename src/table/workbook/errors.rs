//! Why a workbook cannot be read.

use crate::table::findings::{ReadError, brief};

pub fn damaged(cause: impl std::fmt::Display) -> ReadError {
    let cause = brief(cause);
    ReadError::new(format!(
        "the workbook is damaged or incomplete ({cause}). Open it in a spreadsheet, and save it again as xlsx or CSV."
    ))
}

/// The error for an encrypted workbook.
pub fn locked() -> ReadError {
    ReadError::new("the workbook is protected by a password. Save a copy without one.")
}
