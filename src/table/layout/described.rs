//! The layout of a file that names and describes its variables itself.

use super::find::TableLayout;
use super::names;
use crate::table::description::ColumnMetadata;
use crate::table::findings::{Findings, ReadError};
use crate::table::grid::Grid;

/// Every row of `grid` is data, and every column has a name and a description.
pub fn as_described(
    grid: &Grid,
    given: &[String],
    descriptions: Vec<ColumnMetadata>,
    findings: &mut Findings,
) -> Result<TableLayout, ReadError> {
    let rows: Vec<_> = (0..grid.len()).collect();
    let mut columns = names::assign(grid, Some(given), &rows, findings)?;
    let mut descriptions: Vec<_> = descriptions.into_iter().map(Some).collect();
    for column in &mut columns {
        column.description = descriptions[column.index].take().unwrap_or_default();
    }
    Ok(TableLayout { rows, columns, is_free_form: false, doubtful_footer: None })
}
